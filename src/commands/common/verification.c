#include "commands/common/verification.h"

#include "base/array.h"
#include "commands/common/phrases.h"
#include "commands/common/warning_list.h"
#include "results/json.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define FINER "with elements and steps of half the size"

static const double SMALL_CHANGE = 0.03;
// A figure below this share of the run's largest of its measure is as good as zero, and changes against that.
static const double NEAR_ZERO = 0.05;

// Half the steps on half the elements may take four times as many.
enum { MORE_STEPS = 4 };
enum { PREFIX_SIZE = 256 };

typedef enum { FORCE, LENGTH, ANGLE, PIECE_FORCE, SLIP, STRESS, SHARE, OTHER, MEASURE_COUNT } Measure;

// N, mm, rad and MPa: less is round-off, as at a monitor that does not move.
static const double negligible[MEASURE_COUNT] = {
    [FORCE] = 1e-3, [LENGTH] = 1e-4, [ANGLE] = 1e-7, [PIECE_FORCE] = 1,
    [SLIP] = 1e-5,  [STRESS] = 1e-3, [SHARE] = 0.05, [OTHER] = 1e-6};

typedef enum {
  ALWAYS,
  STATIC,
  DYNAMIC,
  WITHOUT_NET_LOAD, // static, with moments or opposed forces
  AT_A_TARGET,      // after a fall of load, where the stage ends is no property of the beam
  WHILE_SOUND, // once a bond or the timber gives way, a largest local value depends on where the steps fall
} Occasion;

typedef struct {
  const char *key;
  Measure measure;
  Occasion occasion;
} Headline;

static const Headline headlines[] = {
    {"stiffness_N_per_mm", OTHER, ALWAYS},
    {"peak_load_N", FORCE, STATIC},
    {"peak_load_factor", OTHER, WITHOUT_NET_LOAD},
    {"failure_load_N", FORCE, ALWAYS},
    {"deflection_at_peak_mm", LENGTH, STATIC},
    {"max_deflection_mm", LENGTH, AT_A_TARGET},
    {"final_deflection_mm", LENGTH, AT_A_TARGET},
    {"peak_resistance_N", FORCE, DYNAMIC},
    {"max_reaction_N", FORCE, DYNAMIC},
    {"max_shear_N", FORCE, DYNAMIC},
    {"max_strain_rate_per_s", OTHER, DYNAMIC},
    {"max_support_rotation_rad", ANGLE, AT_A_TARGET},
    {"ductility", OTHER, AT_A_TARGET},
};

static const Headline reinforcement_headlines[] = {
    {"max_force_N", PIECE_FORCE, ALWAYS},      {"prestress_after_release_N", PIECE_FORCE, ALWAYS},
    {"debonding_onset_load_N", FORCE, STATIC}, {"debonding_instability_load_N", FORCE, STATIC},
    {"max_slip_mm", SLIP, WHILE_SOUND},        {"max_shear_MPa", STRESS, WHILE_SOUND},
    {"max_peel_MPa", STRESS, WHILE_SOUND},
};

static const Headline end_headlines[] = {
    {"timber_shear_MPa", STRESS, WHILE_SOUND},
    {"timber_across_MPa", STRESS, WHILE_SOUND},
    {"tsai_wu", OTHER, WHILE_SOUND},
    {"maximum_stress", OTHER, WHILE_SOUND},
    {"stress_concentration_factor", OTHER, WHILE_SOUND},
    {"energy_release_rate_N_per_mm", OTHER, WHILE_SOUND},
    {"mode_II_share", SHARE, WHILE_SOUND},
};

// One stage of both runs.
typedef struct {
  const json_t *stage;
  bool sound; // nothing has failed or begun to debond in either run, up to the end of this stage
  double floors[MEASURE_COUNT];
  json_t *changes, *summary;
} Comparison;

// One headline's values. Its name is that of a study's column.
typedef struct {
  const char *name;
  Measure measure;
  double first, second;
} Pair;

typedef void PairVisit(Comparison *comparison, Pair pair);

bool verification_case(const Case *input, const json_t *summary, Arena *arena, Case *finer, Error *error) {
  *finer = *input;
  finer->stages = ARENA_NEW(arena, Stage, input->stage_count);
  if (!finer->stages)
    return fail_out_of_memory(error);
  finer->mesh.elements *= 2;
  finer->mesh.refinement *= 2;
  finer->output.fields = FIELDS_NONE;
  finer->output.fibres = false;
  for (int index = 0; index < input->stage_count; index++) {
    Stage *stage = &finer->stages[index];
    *stage = input->stages[index];
    stage->steps *= 2;
    stage->step_size /= 2;
    stage->max_steps *= MORE_STEPS;
    const double used =
        json_number_at(json_array_get(json_object_get(summary, "stages"), index), "time_step_s");
    stage->time_step = (isnan(used) ? stage->time_step : used) / 2;
  }
  return true;
}

static bool was_finished(const json_t *stage) {
  static const char *const unfinished[] = {"not_run", "interrupted", "step_budget", "no_convergence"};
  for (size_t i = 0; i < COUNT_OF(unfinished); i++)
    if (json_has_text(stage, "stop_reason", unfinished[i]))
      return false;
  return stage != NULL;
}

static bool applies(const Headline *headline, const Comparison *comparison) {
  const json_t *stage = comparison->stage;
  const bool dynamic = json_has_text(stage, "type", "dynamic");
  switch (headline->occasion) {
  case STATIC:
    return !dynamic;
  case DYNAMIC:
    return dynamic;
  case WITHOUT_NET_LOAD:
    return !dynamic && json_number_at(stage, "peak_load_N") == 0;
  case AT_A_TARGET:
    // A beam that still swings is at no particular place when the time is up.
    return !json_has_text(stage, "stop_reason", "collapse") &&
           !json_has_text(stage, "stop_reason", "load_drop") &&
           !json_has_text(stage, "stop_reason", "deflection_limit") &&
           !(dynamic && strcmp(headline->key, "final_deflection_mm") == 0);
  case WHILE_SOUND:
    return comparison->sound;
  default:
    return true;
  }
}

static void visit_table(Comparison *comparison, PairVisit *visit, const Headline *table, size_t count,
                        const char *prefix, const json_t *first, const json_t *second) {
  for (const Headline *headline = table; headline < table + count; headline++) {
    char name[2 * PREFIX_SIZE];
    snprintf(name, sizeof name, "%s%s", prefix, headline->key);
    if (applies(headline, comparison))
      visit(comparison, (Pair){name, headline->measure, json_number_at(first, headline->key),
                               json_number_at(second, headline->key)});
  }
}

static void visit_figures(Comparison *comparison, const json_t *finer, PairVisit *visit) {
  static const char *const ends[] = {"left_end", "right_end"};
  visit_table(comparison, visit, headlines, COUNT_OF(headlines), "", comparison->stage, finer);
  const char *name = NULL;
  json_t *piece = NULL;
  json_object_foreach(json_object_get(comparison->stage, "reinforcement"), name, piece) {
    const json_t *again = json_object_get(json_object_get(finer, "reinforcement"), name);
    char prefix[PREFIX_SIZE];
    snprintf(prefix, sizeof prefix, "reinforcement.%s.", name);
    visit_table(comparison, visit, reinforcement_headlines, COUNT_OF(reinforcement_headlines), prefix, piece,
                again);
    for (size_t end = 0; end < COUNT_OF(ends); end++) {
      snprintf(prefix, sizeof prefix, "reinforcement.%s.%s.", name, ends[end]);
      visit_table(comparison, visit, end_headlines, COUNT_OF(end_headlines), prefix,
                  json_object_get(piece, ends[end]), json_object_get(again, ends[end]));
    }
  }
}

// The least size that a change is measured against. Earlier stages count: what is left after an unloading
// is small beside what was there.
static void raise_floor(Comparison *comparison, Pair pair) {
  if (pair.measure != OTHER)
    comparison->floors[pair.measure] = fmax(comparison->floors[pair.measure], NEAR_ZERO * fabs(pair.first));
}

static void note_change(Comparison *comparison, Pair pair) {
  if (!isfinite(pair.first) || !isfinite(pair.second))
    return;
  const double change = (pair.second - pair.first) /
                        copysign(fmax(fabs(pair.first), comparison->floors[pair.measure]), pair.first);
  json_add_number(comparison->changes, pair.name, change);
  if (fabs(change) > SMALL_CHANGE)
    json_add_warning(
        comparison->summary,
        "stage '%s': " FINER
        ", %s changes by %+.1f%%, from %s to %s; refine the mesh and the steps before relying on it",
        json_text_at(comparison->stage, "name"), pair.name, 100 * change, figure(pair.first).text,
        figure(pair.second).text);
}

static bool stays_sound(const json_t *stage) {
  const json_t *events = json_object_get(stage, "events");
  for (size_t i = 0; i < json_array_size(events); i++)
    if (json_has_text(json_array_get(events, i), "kind", "debonding_onset"))
      return false;
  return !json_text_at(stage, "failure_mode");
}

static const char *mode_of(const json_t *stage) {
  return json_text_at(stage, "failure_mode") ? json_text_at(stage, "failure_mode") : "none";
}

static json_t *compare(Comparison *comparison, const json_t *finer) {
  const json_t *stage = comparison->stage;
  const char *name = json_text_at(stage, "name");
  json_t *changes = comparison->changes = json_object(), *summary = comparison->summary;
  visit_figures(comparison, finer, note_change);
  const bool agrees = strcmp(mode_of(stage), mode_of(finer)) == 0;
  json_object_set_new(changes, "failure_mode_agrees", json_boolean(agrees));
  if (!agrees)
    json_add_warning(
        summary,
        "stage '%s': " FINER
        ", failure_mode changes from %s to %s; refine the mesh and the steps before relying on it",
        name, mode_of(stage), mode_of(finer));
  return changes;
}

// A finer run with faults of its own is a poor check.
static void pass_on_new_warnings(const json_t *finer, json_t *summary) {
  const json_t *known = json_object_get(summary, "warnings"), *found = json_object_get(finer, "warnings");
  for (size_t i = 0; i < json_array_size(found); i++) {
    const char *text = json_string_value(json_array_get(found, i));
    bool is_new = true;
    for (size_t j = 0; j < json_array_size(known); j++)
      is_new &= warning_kind(json_string_value(json_array_get(known, j))) != warning_kind(text);
    if (is_new)
      json_add_warning(summary, FINER ": %s", text);
  }
}

void verification_add(json_t *summary, const json_t *finer) {
  Comparison comparison = {.sound = true, .summary = summary};
  memcpy(comparison.floors, negligible, sizeof negligible);
  const json_t *stages = json_object_get(summary, "stages");
  for (size_t index = 0; index < json_array_size(stages); index++) {
    json_t *stage = json_array_get(stages, index), *changes = json_null();
    const json_t *again = json_array_get(json_object_get(finer, "stages"), index);
    comparison.stage = stage;
    comparison.sound &= stays_sound(stage) && stays_sound(again);
    visit_figures(&comparison, again, raise_floor);
    if (finer && was_finished(stage) && was_finished(again)) {
      changes = compare(&comparison, again);
    } else if (finer && was_finished(stage)) {
      const char *why = json_text_at(finer, "message");
      changes = json_pack("{sn}", "failure_mode_agrees");
      json_add_warning(summary, "stage '%s' is not verified: " FINER ", %s", json_text_at(stage, "name"),
                       why ? why : "the beam collapses in an earlier stage");
    } else if (was_finished(again)) {
      json_add_warning(summary, "stage '%s' was not reached, but " FINER " it is",
                       json_text_at(stage, "name"));
    }
    json_object_set_new(stage, "verification", changes);
  }
  pass_on_new_warnings(finer, summary);
}

void verification_describe(const json_t *stage) {
  json_t *changes = json_object_get(stage, "verification");
  const json_t *agrees = json_object_get(changes, "failure_mode_agrees");
  if (!json_is_object(changes))
    return;
  if (!json_is_boolean(agrees)) {
    puts("  Verification: NOT DONE, as the run " FINER " did not finish this stage.");
    return;
  }
  const char *worst = NULL, *key = NULL;
  json_t *change = NULL;
  json_object_foreach(changes, key, change) {
    if (json_is_number(change) &&
        (!worst || fabs(json_number_value(change)) > fabs(json_number_at(changes, worst))))
      worst = key;
  }
  printf("  Verification: " FINER ", the failure mode %s", json_is_true(agrees) ? "agrees" : "DIFFERS");
  if (worst)
    printf("; the largest change is %+.2f%%, in %s", 100 * json_number_at(changes, worst), worst);
  puts(".");
}

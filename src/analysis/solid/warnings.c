// Says where a result of the solid rests on more than a linear model is good for. Each kind is said once.
#include "analysis/solid/run.h"
#include "analysis/warn.h"
#include "materials/law.h"
#include "model/solid/build.h"
#include "model/solid/links.h"
#include "model/solid/resultants.h"

#include <stdio.h>

static const double SMALL_ROTATION = 0.1;
// Of the Euler load of the longest span; deflections are then that much too small.
static const double SMALL_COMPRESSION = 0.05;
static const double SMALL_ENERGY_ERROR = 0.02;
// Of the largest displacement so far.
static const double SMALL_DRIFT = 1e-3;

enum {
  WARNED_ROTATION = 1,
  WARNED_COMPRESSION = 2,
  WARNED_MEMBRANE = 4,
  WARNED_BUCKLING = 8,
  WARNED_DRIFT = 16
};
enum { PHRASE_SIZE = 256 };

static bool first_time(SolidRun *run, unsigned kind) {
  bool first = !(run->warned & kind);
  run->warned |= kind;
  return first;
}

static bool has_limits(const Case *input) {
  bool limited = false;
  for (int i = 0; i < input->material_count; i++)
    limited |= input->materials[i].used && material_law(&input->materials[i].properties)->has_strength;
  for (int i = 0; i < input->support_count; i++)
    limited |= input->supports[i].capacity > 0 || input->supports[i].moment_capacity > 0;
  for (int i = 0; i < input->reinforcement_count; i++)
    limited |= input->reinforcements[i].anchorage.capacity > 0;
  return limited;
}

const Demand *solid_demands(SolidRun *run) {
  if (has_limits(run->input) && solid_expand(run) && run->demands_of != run->condensed.expansions) {
    strength_find_demands(&run->strength, run->demands);
    run->demands_of = run->condensed.expansions;
  }
  return run->demands;
}

typedef struct {
  char text[PHRASE_SIZE];
} Phrase;

static Phrase when(const SolidRun *run) {
  Phrase phrase;
  const SolidStanding *now = &run->history.now;
  const char *beside = run->held_totals.magnitude > 0 ? ", on top of earlier loads" : "";
  if (run->imposing)
    snprintf(phrase.text, sizeof phrase.text, "under %s",
             run->stage->kind == STAGE_LONG_TERM && run->history.stage_rows > 0 ? "its free strains"
                                                                                : "the prestress");
  else if (solid_unit_load(run) == 0)
    snprintf(phrase.text, sizeof phrase.text, "at a load factor of %.4g%s", now->load_factor, beside);
  else
    snprintf(phrase.text, sizeof phrase.text, "at a load of %.4g kN%s", now->load / 1e3, beside);
  return phrase;
}

static void warn_of_strength(const SolidRun *run, int kind, Demand demand) {
  static const char *const WHAT[] = {
      [STRENGTH_TENSION] = "the beam passes its tensile strength",
      [STRENGTH_COMPRESSION] = "the beam passes its compressive strength",
      [STRENGTH_SHEAR] = "the beam passes its shear strength",
      [STRENGTH_TENSION_ACROSS] = "the beam passes its tensile strength across the grain",
      [STRENGTH_COMPRESSION_ACROSS] = "the beam passes its compressive strength across the grain",
      [STRENGTH_OF_SUPPORT] = "a support passes its capacity",
      [STRENGTH_OF_ANCHORAGE] = "an anchorage passes its capacity"};
  Phrase what, height = {""};
  if (kind >= STRENGTH_OF_PIECE)
    snprintf(what.text, sizeof what.text, "reinforcement '%s' passes its strength",
             run->input->reinforcements[kind - STRENGTH_OF_PIECE].name);
  if (!isnan(demand.height))
    snprintf(height.text, sizeof height.text, " and a height of %.4g mm", demand.height);
  warn(&run->observer,
       "stage '%s': %s, %s, at x = %.5g mm%s; the solid stays linear there, so it overrates what the beam "
       "carries from then on; compare `lamella run`",
       run->stage->name, when(run).text, kind >= STRENGTH_OF_PIECE ? what.text : WHAT[kind], demand.x,
       height.text);
}

static void watch_strengths(SolidRun *run) {
  const Demand *demands = solid_demands(run);
  for (int kind = 0; kind < STRENGTH_KINDS; kind++)
    if (!run->passed[kind] && demands[kind].ratio >= 1 - LIMIT_TOLERANCE) {
      run->passed[kind] = true;
      warn_of_strength(run, kind, demands[kind]);
    }
}

static void warn_of_geometry(SolidRun *run) {
  const Solid *solid = &run->solid;
  const Case *input = run->input;
  double rotation = 0, deflection = 0, compression = 0;
  for (int line = 0; line <= solid->mesh.column_count; line++) {
    rotation = fmax(rotation, fabs(measure_of(&solid->sections[line][HOLD_TURN], solid->displacement)));
    deflection = fmax(deflection, fabs(measure_of(&solid->sections[line][HOLD_UP], solid->displacement)));
    if (line > 0)
      compression = fmax(compression, -solid_section_forces(solid, line - 1, 1).axial);
  }
  int held = 0;
  for (const Support *support = input->supports; support < input->supports + input->support_count; support++)
    held += support->kind != SUPPORT_ROLLER && isnan(support->axial_stiffness);
  const char *stage = run->stage->name, *remedy = "compare `lamella run` with beam.geometry: corotational";
  if (rotation > SMALL_ROTATION && first_time(run, WARNED_ROTATION))
    warn(&run->observer,
         "stage '%s': %s, rotations are past the %g rad that a linear analysis is good for; %s", stage,
         when(run).text, SMALL_ROTATION, remedy);
  if (held > 1 && deflection > input->beam.section.depth / 4 && first_time(run, WARNED_MEMBRANE))
    warn(&run->observer,
         "stage '%s': the beam is held lengthwise at two supports and deflects more than a quarter of its "
         "depth, where a linear analysis misses the change of its axial force; %s",
         stage, remedy);
  double span = longest_span(input) * (input->support_count == 1 ? 2 : 1);
  double bending = cut_stiffness(&solid->mesh, (Cut){&solid->beam, 1, 0, solid->beam.rows}).bending;
  if (compression > SMALL_COMPRESSION * M_PI * M_PI * bending / (span * span) &&
      first_time(run, WARNED_COMPRESSION))
    warn(&run->observer,
         "stage '%s': the axial compression passes %g%% of the Euler load, and a linear analysis leaves out "
         "the moment it adds; %s",
         stage, 100 * SMALL_COMPRESSION, remedy);
}

static void warn_of_loose_length(SolidRun *run, int r) {
  const Solid *solid = &run->solid;
  const Layer *layer = &solid->layers[r];
  const Block *block = &layer->block;
  for (int first = block->first_column, last = first; layer_acts_in(layer, first); first = ++last) {
    while (layer_acts_in(layer, last) && link_is_loose(layer_link(layer, last, 1)))
      last++;
    if (last == first)
      continue;
    int middle = (first + last) / 2;
    double length = solid->mesh.lines[last] - solid->mesh.lines[first];
    double bending =
        cut_stiffness(&solid->mesh, (Cut){block, 2 * middle + 1, layer->own_row, layer->own_rows}).bending;
    if (-solid_piece_forces(solid, r, middle, 1).axial > 4 * M_PI * M_PI * bending / (length * length) &&
        first_time(run, WARNED_BUCKLING))
      warn(&run->observer,
           "stage '%s': %s, a loose length of %.4g mm of reinforcement '%s' carries more than its Euler "
           "load; it "
           "would buckle, which the solid does not follow, so what comes after is unsafe",
           run->stage->name, when(run).text, length, run->input->reinforcements[r].name);
  }
}

static void warn_of_round_off(SolidRun *run) {
  for (int i = 0; i < solid_size(&run->solid); i++)
    run->largest_displacement = fmax(run->largest_displacement, fabs(run->solid.displacement[i]));
  double drift = condensed_drift(&run->condensed);
  if (drift > SMALL_DRIFT * run->largest_displacement && first_time(run, WARNED_DRIFT))
    warn(
        &run->observer,
        "stage '%s': %s, round-off has put the solid %.2g mm out of step with its bonds, so what comes after "
        "is unreliable; lower the bonds' stiffness, or end the stage sooner",
        run->stage->name, when(run).text, drift);
}

void solid_warn_of_state(SolidRun *run) {
  warn_of_round_off(run);
  watch_strengths(run);
  warn_of_geometry(run);
  for (int r = 0; r < run->input->reinforcement_count; r++)
    if (run->solid.layers[r].kind == LAYER_ON_FACE)
      warn_of_loose_length(run, r);
}

void solid_warn_of_stage(SolidRun *run) {
  const StageSummary *summary = run->summary;
  const Stage *stage = run->stage;
  bool fell_short = summary->stop_reason == STOP_COLLAPSE || summary->stop_reason == STOP_DEFLECTION_LIMIT;
  if (stage->kind == STAGE_STATIC && fell_short && !isnan(stage->until.load_factor))
    warn(&run->observer, "stage '%s': the beam cannot carry load factor %g; it reached %.4g", stage->name,
         stage->until.load_factor, run->history.direction * run->history.peak);
  if (isnan(stage->until.load_factor) && run->history.direction < 0 && summary->stiffness < 0)
    warn(&run->observer,
         "stage '%s': the monitor moves against the loads, so they are reversed to reach until.deflection; "
         "change its sign, or move `monitor`",
         stage->name);
  if (summary->energy_error > SMALL_ENERGY_ERROR)
    warn(&run->observer,
         "stage '%s': energy balances only within %.2g%%; run it again with smaller steps and compare",
         stage->name, 100 * summary->energy_error);
}

#include "results/summary_keys.h"

#include "base/array.h"
#include "base/text.h"
#include "results/json.h"

#include <math.h>
#include <stddef.h>

enum { TEXT_SIZE = 64 };

typedef enum {
  FROM_DOUBLE,
  FROM_INT,
  FROM_BOOL,
  FROM_TEXT,
  FROM_STOP_REASON,
  FROM_REINFORCEMENT_INDEX
} Source;

typedef struct {
  const char *name, *unit;
  size_t offset;
  Source source;
} SummaryKey;

#define STAGE(field) offsetof(StageSummary, field)
static const SummaryKey stage_keys[] = {
    {"stop_reason", "", STAGE(stop_reason), FROM_STOP_REASON},
    {"failure_mode", "", STAGE(failure_mode), FROM_TEXT},
    {"failure_x_mm", "mm", STAGE(failure_x), FROM_DOUBLE},
    {"failure_reinforcement", "", STAGE(failure_reinforcement), FROM_REINFORCEMENT_INDEX},
    {"steps", "1", STAGE(steps), FROM_INT},
    {"iterations", "1", STAGE(iterations), FROM_INT},
    {"solve_seconds", "s", STAGE(solve_seconds), FROM_DOUBLE},
    {"stiffness_N_per_mm", "N/mm", STAGE(stiffness), FROM_DOUBLE},
    {"peak_load_N", "N", STAGE(peak_load), FROM_DOUBLE},
    {"peak_load_factor", "1", STAGE(peak_load_factor), FROM_DOUBLE},
    {"final_load_N", "N", STAGE(final_load), FROM_DOUBLE},
    {"initial_deflection_mm", "mm", STAGE(initial_deflection), FROM_DOUBLE},
    {"deflection_at_peak_mm", "mm", STAGE(deflection_at_peak), FROM_DOUBLE},
    {"deflection_at_half_peak_mm", "mm", STAGE(deflection_at_half_peak), FROM_DOUBLE},
    {"final_deflection_mm", "mm", STAGE(final_deflection), FROM_DOUBLE},
    {"max_deflection_mm", "mm", STAGE(max_deflection), FROM_DOUBLE},
    {"max_support_rotation_rad", "rad", STAGE(max_support_rotation), FROM_DOUBLE},
    {"work_Nmm", "N mm", STAGE(work), FROM_DOUBLE},
    {"energy_error", "1", STAGE(energy_error), FROM_DOUBLE},
    {"peak_resistance_N", "N", STAGE(peak_resistance), FROM_DOUBLE},
    {"time_at_peak_s", "s", STAGE(time_at_peak), FROM_DOUBLE},
    {"time_at_max_deflection_s", "s", STAGE(time_at_max_deflection), FROM_DOUBLE},
    {"rebound_deflection_mm", "mm", STAGE(rebound_deflection), FROM_DOUBLE},
    {"max_reaction_N", "N", STAGE(max_reaction), FROM_DOUBLE},
    {"max_strain_rate_per_s", "1/s", STAGE(max_strain_rate), FROM_DOUBLE},
    {"yield_deflection_mm", "mm", STAGE(yield_deflection), FROM_DOUBLE},
    {"ductility", "1", STAGE(ductility), FROM_DOUBLE},
    {"damage_level", "", STAGE(damage_level), FROM_TEXT},
    {"time_step_s", "s", STAGE(time_step), FROM_DOUBLE},
    {"first_period_s", "s", STAGE(periods[0]), FROM_DOUBLE},
    {"second_period_s", "s", STAGE(periods[1]), FROM_DOUBLE},
    {"third_period_s", "s", STAGE(periods[2]), FROM_DOUBLE},
};

#define REINFORCEMENT(field) offsetof(ReinforcementSummary, field), FROM_DOUBLE
static const SummaryKey reinforcement_keys[] = {
    {"max_force_N", "N", REINFORCEMENT(largest.force)},
    {"max_slip_mm", "mm", REINFORCEMENT(largest.slip)},
    {"max_end_slip_mm", "mm", REINFORCEMENT(largest.end_slip)},
    {"max_shear_MPa", "MPa", REINFORCEMENT(largest.shear)},
    {"max_peel_MPa", "MPa", REINFORCEMENT(largest.peel)},
    {"debonded_length_mm", "mm", REINFORCEMENT(largest.debonded_length)},
    {"debonding_onset_load_N", "N", REINFORCEMENT(onset_load)},
    {"debonding_instability_load_N", "N", REINFORCEMENT(instability_load)},
    {"development_length_mm", "mm", REINFORCEMENT(development_length)},
    {"prestress_after_release_N", "N", REINFORCEMENT(prestress_after_release)},
};

#define END(field) offsetof(Termination, field), FROM_DOUBLE
static const SummaryKey end_keys[] = {
    {"x_mm", "mm", END(x)},
    {"load_N", "N", END(load)},
    {"timber_along_MPa", "MPa", END(timber_along)},
    {"timber_shear_MPa", "MPa", END(timber_shear)},
    {"timber_across_MPa", "MPa", END(timber_across)},
    {"reinforcement_along_MPa", "MPa", END(reinforcement_along)},
    {"tsai_wu", "1", END(tsai_wu)},
    {"maximum_stress", "1", END(maximum_stress)},
    {"puck_fibre", "1", END(puck_fibre)},
    {"puck_interfibre", "1", END(puck_interfibre)},
};

// Keys that came after the first release. Their columns come last, so that the others keep their places.
static const SummaryKey later_stage_keys[] = {
    {"can_carry_more", "1", STAGE(can_carry_more), FROM_BOOL},
    {"approximate_steps", "1", STAGE(approximate_steps), FROM_INT},
    {"load_is_axial", "1", STAGE(load_is_axial), FROM_BOOL},
    {"failure_load_N", "N", STAGE(failure_load), FROM_DOUBLE},
    {"earlier_load_N", "N", STAGE(earlier_load), FROM_DOUBLE},
    {"earlier_axial_load_N", "N", STAGE(earlier_axial_load), FROM_DOUBLE},
    {"residual_deflection_mm", "mm", STAGE(residual_deflection), FROM_DOUBLE},
    {"max_shear_N", "N", STAGE(max_shear), FROM_DOUBLE},
    {"max_uplift_N", "N", STAGE(max_uplift), FROM_DOUBLE},
};

static const SummaryKey later_reinforcement_keys[] = {
    {"max_opening_mm", "mm", REINFORCEMENT(largest.opening)},
};

// Of each end; these come after all the others.
#define CORNER(field) offsetof(Corner, field), FROM_DOUBLE
static const SummaryKey corner_keys[] = {
    {"stress_concentration_factor", "1", CORNER(concentration)},
    {"energy_release_rate_N_per_mm", "N/mm", CORNER(release_rate)},
    {"mode_II_share", "1", CORNER(shear_share)},
    {"stresses_from", "", offsetof(Corner, source), FROM_TEXT},
    {"caveat", "", offsetof(Corner, caveat), FROM_TEXT},
};

// One key of one part of a stage's summary.
typedef struct {
  const SummaryKey *key;
  int reinforcement, end; // -1 for none
  bool of_corner;
} Place;

enum {
  STAGE_KEYS = COUNT_OF(stage_keys),
  REINFORCEMENT_KEYS = COUNT_OF(reinforcement_keys),
  END_KEYS = COUNT_OF(end_keys),
  KEYS_PER_REINFORCEMENT = REINFORCEMENT_KEYS + 2 * END_KEYS,
  LATER_STAGE_KEYS = COUNT_OF(later_stage_keys),
  LATER_REINFORCEMENT_KEYS = COUNT_OF(later_reinforcement_keys),
  CORNER_KEYS = COUNT_OF(corner_keys),
};

static const char *const end_names[] = {"left_end", "right_end"};

int summary_first_later_column(const Case *input) {
  return STAGE_KEYS + input->reinforcement_count * KEYS_PER_REINFORCEMENT;
}

int summary_column_count(const Case *input) {
  return summary_first_later_column(input) + LATER_STAGE_KEYS +
         input->reinforcement_count * (LATER_REINFORCEMENT_KEYS + 2 * CORNER_KEYS);
}

static Place later_place_of(const Case *input, int column) {
  if (column < LATER_STAGE_KEYS)
    return (Place){&later_stage_keys[column], -1, -1, false};
  column -= LATER_STAGE_KEYS;
  int corner = column - input->reinforcement_count * LATER_REINFORCEMENT_KEYS;
  if (corner >= 0)
    return (Place){&corner_keys[corner % CORNER_KEYS], corner / (2 * CORNER_KEYS), corner / CORNER_KEYS % 2,
                   true};
  return (Place){&later_reinforcement_keys[column % LATER_REINFORCEMENT_KEYS],
                 column / LATER_REINFORCEMENT_KEYS, -1, false};
}

static Place place_of(const Case *input, int column) {
  if (column >= summary_first_later_column(input))
    return later_place_of(input, column - summary_first_later_column(input));
  if (column < STAGE_KEYS)
    return (Place){&stage_keys[column], -1, -1, false};
  int reinforcement = (column - STAGE_KEYS) / KEYS_PER_REINFORCEMENT;
  int key = (column - STAGE_KEYS) % KEYS_PER_REINFORCEMENT;
  if (key < REINFORCEMENT_KEYS)
    return (Place){&reinforcement_keys[key], reinforcement, -1, false};
  key -= REINFORCEMENT_KEYS;
  return (Place){&end_keys[key % END_KEYS], reinforcement, key / END_KEYS, false};
}

// In a table, true and false are the numbers 1 and 0, which leaves NAN for a case without a result.
static ColumnType type_of(const SummaryKey *key) {
  if (key->source == FROM_DOUBLE || key->source == FROM_BOOL)
    return COLUMN_NUMBER;
  return key->source == FROM_INT ? COLUMN_INTEGER : COLUMN_TEXT;
}

static const char *flat_name(const Case *input, Place place, Arena *arena) {
  if (place.reinforcement < 0)
    return place.key->name;
  const char *owner = input->reinforcements[place.reinforcement].name;
  if (place.end < 0)
    return text_format(arena, "reinforcement.%s.%s", owner, place.key->name);
  return text_format(arena, "reinforcement.%s.%s.%s", owner, end_names[place.end], place.key->name);
}

Column *summary_columns(const Case *input, Arena *arena) {
  int count = summary_column_count(input);
  Column *columns = ARENA_NEW(arena, Column, count);
  for (int index = 0; columns && index < count; index++) {
    Place place = place_of(input, index);
    ColumnType type = type_of(place.key);
    columns[index] =
        (Column){flat_name(input, place, arena), place.key->unit, type, type == COLUMN_TEXT ? TEXT_SIZE : 0};
    if (!columns[index].name)
      return NULL;
  }
  return columns;
}

static const void *field_at(const StageSummary *stage, Place place) {
  const void *part = stage;
  if (place.of_corner)
    part = &stage->reinforcements[place.reinforcement].corners[place.end];
  else if (place.end >= 0)
    part = &stage->reinforcements[place.reinforcement].ends[place.end];
  else if (place.reinforcement >= 0)
    part = &stage->reinforcements[place.reinforcement];
  return (const char *)part + place.key->offset;
}

static SummaryValue value_at(const Case *input, const StageSummary *stage, Place place) {
  SummaryValue value = {NAN, NULL};
  Source source = place.key->source;
  if (stage->stop_reason == STOP_NOT_RUN && source != FROM_STOP_REASON)
    return value;
  const void *field = field_at(stage, place);
  switch (source) {
  case FROM_DOUBLE:
    value.number = *(const double *)field;
    break;
  case FROM_INT:
    value.number = *(const int *)field;
    break;
  case FROM_BOOL:
    value.number = *(const bool *)field;
    break;
  case FROM_TEXT:
    value.text = *(const char *const *)field;
    break;
  case FROM_STOP_REASON:
    value.text = stop_reason_name(stage->stop_reason);
    break;
  case FROM_REINFORCEMENT_INDEX:
    if (stage->failure_mode && stage->failure_reinforcement >= 0)
      value.text = input->reinforcements[stage->failure_reinforcement].name;
    break;
  }
  return value;
}

void summary_values(const Case *input, const StageSummary *stage, SummaryValue *values) {
  for (int index = 0; index < summary_column_count(input); index++)
    values[index] = value_at(input, stage, place_of(input, index));
}

static json_t *child_object(json_t *parent, const char *name) {
  if (!json_object_get(parent, name))
    json_object_set_new(parent, name, json_object());
  return json_object_get(parent, name);
}

static json_t *value_json(SummaryValue value, const SummaryKey *key) {
  if (type_of(key) == COLUMN_TEXT)
    return json_text_or_null(value.text);
  if (key->source == FROM_BOOL && !isnan(value.number))
    return json_boolean(value.number != 0);
  if (key->source == FROM_INT && !isnan(value.number))
    return json_integer((json_int_t)value.number);
  return json_number_or_null(value.number);
}

void summary_add_keys(json_t *object, const Case *input, const StageSummary *stage) {
  for (int index = 0; index < summary_column_count(input); index++) {
    Place place = place_of(input, index);
    json_t *owner = object;
    if (place.reinforcement >= 0)
      owner =
          child_object(child_object(owner, "reinforcement"), input->reinforcements[place.reinforcement].name);
    if (place.end >= 0)
      owner = child_object(owner, end_names[place.end]);
    json_object_set_new(owner, place.key->name, value_json(value_at(input, stage, place), place.key));
  }
  child_object(object, "reinforcement"); // present, and empty, for a plain beam
}

#include "commands/pi/pi_result.h"

#include "results/json.h"
#include "results/run_summary.h"

#include <stdio.h>

enum { PRESSURE, IMPULSE, DURATION, QUANTITY_COUNT };

// In the units that blast engineers use.
static const struct {
  const char *dataset, *key, *unit;
  double factor;
} quantities[] = {
    [PRESSURE] = {"/pi/pressure", "pressure_kPa", "kPa", 1e3},
    [IMPULSE] = {"/pi/impulse", "impulse_kPa_ms", "kPa ms", 1e6},
    [DURATION] = {"/pi/duration", "duration_ms", "ms", 1e3},
};

static double quantity_of(const PiPoint *point, int quantity) {
  const double values[] = {point->pressure, point->impulse, point->duration};
  return values[quantity] * quantities[quantity].factor;
}

static double asymptote_of(const PiThreshold *threshold, int quantity) {
  return (quantity == PRESSURE ? threshold->pressure_asymptote : threshold->impulse_asymptote) *
         quantities[quantity].factor;
}

static json_t *curve_json(const PiDiagram *diagram, int limit, const PiPoint *points) {
  json_t *curve = json_pack("{s:o}", "limit", json_text_or_null(diagram->plan.limits[limit].bounds.name));
  json_add_number(curve, "pressure_asymptote_kPa", asymptote_of(&diagram->thresholds[limit], PRESSURE));
  json_add_number(curve, "impulse_asymptote_kPa_ms", asymptote_of(&diagram->thresholds[limit], IMPULSE));
  json_t *list = json_array();
  for (const PiPoint *point = points; point < points + diagram->plan.points; point++) {
    json_t *item = json_object();
    for (int quantity = 0; quantity < QUANTITY_COUNT; quantity++)
      json_add_number(item, quantities[quantity].key, quantity_of(point, quantity));
    json_object_set_new(item, "cause", json_string(pi_cause_name(point->cause)));
    json_object_set_new(item, "runs", json_integer(point->runs));
    json_array_append_new(list, item);
  }
  json_object_set_new(curve, "points", list);
  return curve;
}

void pi_add_summary(json_t *summary, const PiDiagram *diagram, const PiPoint *points) {
  const PiPlan *plan = &diagram->plan;
  const Stage *stage = &diagram->input->stages[plan->stage];
  json_object_set_new(summary, "stage", json_text_or_null(stage->name));
  json_object_set_new(summary, "model", json_string(pi_model_names[plan->model]));
  json_object_set_new(summary, "pulse", pulse_summary(stage));
  json_t *curves = json_array();
  for (int limit = 0; limit < plan->limit_count; limit++, points += plan->points)
    json_array_append_new(curves, curve_json(diagram, limit, points));
  json_object_set_new(summary, "curves", curves);
}

static void write_limits(Hdf5File *file, const PiDiagram *diagram) {
  const PiPlan *plan = &diagram->plan;
  const char *names[MAX_PI_LIMITS];
  double asymptotes[2][MAX_PI_LIMITS];
  for (int limit = 0; limit < plan->limit_count; limit++) {
    names[limit] = plan->limits[limit].bounds.name;
    asymptotes[PRESSURE][limit] = asymptote_of(&diagram->thresholds[limit], PRESSURE);
    asymptotes[IMPULSE][limit] = asymptote_of(&diagram->thresholds[limit], IMPULSE);
  }
  hdf5_write_texts(file, "/pi/limit", names, plan->limit_count);
  hdf5_write_doubles(file, "/pi/pressure_asymptote", quantities[PRESSURE].unit, asymptotes[PRESSURE],
                     plan->limit_count);
  hdf5_write_doubles(file, "/pi/impulse_asymptote", quantities[IMPULSE].unit, asymptotes[IMPULSE],
                     plan->limit_count);
}

bool pi_write_hdf5(Hdf5File *file, const PiDiagram *diagram, const PiPoint *points, Arena *arena,
                   Error *error) {
  typedef char CauseText[16];
  const PiPlan *plan = &diagram->plan;
  int count = plan->limit_count * plan->points;
  double *values = ARENA_NEW(arena, double, count);
  CauseText *causes = ARENA_NEW(arena, CauseText, count);
  if (!values || !causes)
    return fail_out_of_memory(error);
  const hsize_t shape[] = {(hsize_t)plan->limit_count, (hsize_t)plan->points};
  for (int quantity = 0; quantity < QUANTITY_COUNT; quantity++) {
    for (int i = 0; i < count; i++)
      values[i] = quantity_of(&points[i], quantity);
    hdf5_write_array(file, quantities[quantity].dataset, quantities[quantity].unit, H5T_NATIVE_DOUBLE, 2,
                     shape, values);
  }
  for (int i = 0; i < count; i++)
    snprintf(causes[i], sizeof causes[i], "%s", pi_cause_name(points[i].cause));
  hid_t text = H5Tcopy(H5T_C_S1);
  H5Tset_size(text, sizeof *causes);
  hdf5_write_array(file, "/pi/cause", "", text, 2, shape, causes);
  H5Tclose(text);
  write_limits(file, diagram);
  hdf5_label(file, "/pi", "model", pi_model_names[plan->model]);
  hdf5_label(file, "/pi", "stage", diagram->input->stages[plan->stage].name);
  return true;
}

void pi_write_csv(Csv *csv, const PiDiagram *diagram, const PiPoint *points) {
  const PiPlan *plan = &diagram->plan;
  csv_text(csv, "limit");
  for (int quantity = 0; quantity < QUANTITY_COUNT; quantity++)
    csv_text(csv, quantities[quantity].key);
  csv_text(csv, "cause");
  csv_end_row(csv);
  for (int i = 0; i < plan->limit_count * plan->points; i++) {
    csv_text(csv, plan->limits[i / plan->points].bounds.name);
    for (int quantity = 0; quantity < QUANTITY_COUNT; quantity++)
      csv_number(csv, quantity_of(&points[i], quantity));
    csv_text(csv, pi_cause_name(points[i].cause));
    csv_end_row(csv);
  }
}

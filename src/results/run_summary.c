#include "results/run_summary.h"

#include "results/json.h"
#include "results/summary_keys.h"

#include <math.h>

static json_t *event_json(const Case *input, const Event *event) {
  const char *part = event->reinforcement < 0 ? NULL : input->reinforcements[event->reinforcement].name;
  json_t *object =
      json_pack("{s:s, s:o}", "kind", event_name(event->kind), "reinforcement", json_text_or_null(part));
  json_add_number(object, "x_mm", event->x);
  json_add_number(object, "height_mm", event->height);
  json_add_number(object, "time_s", event->time);
  json_add_number(object, "load_factor", event->load_factor);
  json_add_number(object, "load_N", event->load);
  json_add_number(object, "deflection_mm", event->deflection);
  return object;
}

json_t *pulse_summary(const Stage *stage) {
  if (stage->kind != STAGE_DYNAMIC)
    return json_null();
  PulsePhase phase = pulse_positive_phase(&stage->pulse);
  json_t *object = json_object();
  json_add_number(object, "peak_kPa", 1e3 * pulse_peak(&stage->pulse));
  json_add_number(object, "impulse_kPa_ms", 1e6 * phase.impulse);
  json_add_number(object, "duration_ms", 1e3 * (phase.end - phase.start));
  json_add_number(object, "net_impulse_kPa_ms", 1e6 * pulse_impulse(&stage->pulse, INFINITY));
  return object;
}

static json_t *sdof_json(const Sdof *sdof) {
  if (sdof->count == 0)
    return json_null();
  const SdofSummary *summary = &sdof->summary;
  json_t *object = json_object();
  json_add_number(object, "mass_kg", 1000 * summary->mass);
  json_add_number(object, "load_mass_factor", summary->load_mass_factor);
  json_add_number(object, "plastic_load_mass_factor", summary->plastic_load_mass_factor);
  json_add_number(object, "stiffness_N_per_mm", summary->stiffness);
  json_add_number(object, "period_s", summary->period);
  json_add_number(object, "peak_resistance_N", summary->peak_resistance);
  json_add_number(object, "time_at_peak_s", summary->time_at_peak);
  json_add_number(object, "max_deflection_mm", summary->max_deflection);
  json_add_number(object, "time_at_max_deflection_s", summary->time_at_max_deflection);
  json_add_number(object, "rebound_deflection_mm", summary->rebound_deflection);
  json_add_number(object, "ductility", summary->ductility);
  json_object_set_new(object, "collapsed", json_boolean(summary->collapsed));
  return object;
}

static json_t *stage_json(const Case *input, int index, const Outcome *outcome, const Sdof *sdof) {
  static const char *const types[] = {
      [STAGE_STATIC] = "static", [STAGE_DYNAMIC] = "dynamic", [STAGE_LONG_TERM] = "long-term"};
  const Stage *stage = &input->stages[index];
  json_t *object =
      json_pack("{s:o, s:s}", "name", json_text_or_null(stage->name), "type", types[stage->kind]);
  summary_add_keys(object, input, &outcome->stages[index]);
  json_t *events = json_array();
  for (int event = 0; event < outcome->event_count; event++)
    if (outcome->events[event].stage == index)
      json_array_append_new(events, event_json(input, &outcome->events[event]));
  json_object_set_new(object, "events", events);
  json_object_set_new(object, "pulse", pulse_summary(stage));
  json_object_set_new(object, "one_mass", sdof_json(sdof));
  return object;
}

json_t *run_summary(const Case *input, const char *status, const char *message, json_t *warnings,
                    const Outcome *outcome, const Sdof *sdof) {
  json_t *summary = json_summary_new(input, status);
  json_object_set_new(summary, "message", json_text_or_null(message));
  json_add_number(summary, "hinge_length_mm", input->beam.hinge_length);
  json_object_set(summary, "warnings", warnings);
  json_t *stages = json_array();
  for (int index = 0; index < input->stage_count; index++)
    json_array_append_new(stages, stage_json(input, index, outcome, &sdof[index]));
  json_object_set_new(summary, "stages", stages);
  return summary;
}

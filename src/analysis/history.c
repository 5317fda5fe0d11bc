#include "analysis/history.h"

#include "analysis/ends.h"
#include "analysis/reinforcement.h"
#include "analysis/run.h"
#include "analysis/sensitivity.h"
#include "analysis/warnings.h"

bool history_create(Run *run) {
  Arena *arena = run->model.arena;
  History *history = &run->history;
  int supports = run->input->support_count, reinforcements = run->input->reinforcement_count;
  history->sample.reactions = history->reactions = ARENA_NEW(arena, double, supports);
  history->sample.reaction_moments = history->reaction_moments = ARENA_NEW(arena, double, supports);
  history->sample.reinforcements = history->reinforcements =
      ARENA_NEW(arena, ReinforcementSample, reinforcements);
  history->direct_loads = ARENA_NEW(arena, double, supports);
  history->end_severity = (double(*)[2])ARENA_NEW(arena, double, 2 * reinforcements);
  return (history->reactions && history->reaction_moments && history->direct_loads &&
          history->reinforcements && history->end_severity) ||
         fail_out_of_memory(run->error);
}

void history_stand(Run *run, double time, double load) {
  const System *system = &run->model.system;
  run->history.now = (Standing){time, system->factor, load, system_monitor(system, system->state)};
  run->history.reported = false;
}

void history_begin_stage(Run *run) {
  History *history = &run->history;
  Sample *sample = &history->sample;
  history->progress = history->peak.value = history->peak.opposite = 0;
  history->peak.direction = 1;
  history->stage_rows = 0;
  sample->stage = run->stage_index;
  sample->pressure = sample->velocity = sample->resistance = sample->strain_rate = NAN;
  for (int r = 0; r < run->input->reinforcement_count; r++)
    history->end_severity[r][0] = history->end_severity[r][1] = -INFINITY;
  for (int s = 0; s < run->input->support_count; s++)
    history->direct_loads[s] = 0;
  history_stand(run, 0, 0);
  history->before = history->now;
}

static void measure_reactions(Run *run) {
  const Model *model = &run->model;
  for (int s = 0; s < run->input->support_count; s++) {
    run->history.reactions[s] =
        model->support_force[model_index(model, model->support_node[s], UP)] + run->history.direct_loads[s];
    run->history.reaction_moments[s] =
        model->support_force[model_index(model, model->support_node[s], ROTATION)];
  }
  for (int i = 0; i < model->spring_count; i++) {
    const NodeSpring *spring = &model->springs[i];
    int freedom = spring->index % model->block;
    if (spring->support >= 0 && freedom != ALONG)
      (freedom == UP ? run->history.reactions : run->history.reaction_moments)[spring->support] =
          -node_spring_force(spring);
  }
}

// From a support to the node of its span that is farthest from its level, so a tilt of the span counts.
static double chord_angle(const Model *model, int support, int first, int last) {
  double level = model->system.state[model_index(model, support, UP)], most = 0;
  int farthest = support;
  for (int node = first; node <= last; node++) {
    double sag = fabs(model->system.state[model_index(model, node, UP)] - level);
    if (sag > most) {
      most = sag;
      farthest = node;
    }
  }
  return most > 0 ? atan(most / fabs(model->node_x[farthest] - model->node_x[support])) : 0;
}

// A short overhang only seats the beam, and follows the slope of its span.
static bool is_stub(const Model *model, int first, int last) {
  return model->input->support_count > 1 &&
         model->node_x[last] - model->node_x[first] < 2 * model->input->beam.section.depth;
}

static double support_rotation(const Model *model) {
  double largest = 0;
  int end = model->node_count - 1;
  bool first_held = false;
  for (int first = 0; first < end;) {
    int last = end + 1;
    for (int s = 0; s < model->input->support_count; s++) {
      int node = model->support_node[s];
      first_held |= node == first;
      last = node > first && node < last ? node : last;
    }
    if (first_held && (last <= end || !is_stub(model, first, end)))
      largest = fmax(largest, chord_angle(model, first, first, last > end ? end : last));
    if (last <= end && (first_held || !is_stub(model, first, last)))
      largest = fmax(largest, chord_angle(model, last, first, last));
    first = last;
  }
  return largest;
}

static void measure(Run *run) {
  const Model *model = &run->model;
  Sample *sample = &run->history.sample;
  sample->time = run->history.now.time;
  sample->load_factor = model->system.factor;
  sample->load = model->system.factor * model->totals.transverse + 0;
  sample->axial_load = model->system.factor * model->totals.axial + 0;
  sample->deflection = run->history.now.deflection;
  sample->load_displacement =
      model->totals.magnitude > 0
          ? system_dot(&model->system, model->system.pattern, model->system.state) / model->totals.magnitude
          : NAN;
  sample->moment = model_section_at_node(model, model->monitor_node)->force[BENDING];
  sample->support_rotation = support_rotation(model);
  sample->energies = run->balance.energies;
  measure_reactions(run);
  reinforcement_measure(model, run->history.reinforcements);
}

static void track_peak(Run *run) {
  StageSummary *summary = run->summary;
  bool dynamic = run->stage->kind == STAGE_DYNAMIC;
  double now = run->history.peak.direction * (dynamic ? run->history.now.load : run->history.now.load_factor);
  double before =
      run->history.peak.direction * (dynamic ? run->history.before.load : run->history.before.load_factor);
  // A broken beam that drops its earlier loads resists nothing: that change of force is against its movement.
  double moved = run->history.now.deflection - summary->initial_deflection;
  bool sheds = dynamic && run->model.zones && run->history.now.load * summary->stiffness * moved < 0;
  run->history.peak.opposite = fmax(run->history.peak.opposite, sheds ? 0 : -now);
  // On a plateau the peak is where it is first reached, not where round-off last nudged it.
  if (now > run->history.peak.value * (1 + 1e-6) && !sheds) {
    run->history.peak.value = now;
    *(dynamic ? &summary->peak_resistance : &summary->peak_load) = run->history.now.load + 0;
    summary->peak_load_factor = dynamic ? NAN : run->history.now.load_factor;
    summary->time_at_peak = dynamic ? run->history.now.time : NAN;
    summary->deflection_at_peak = run->history.now.deflection;
    summary->deflection_at_half_peak = NAN;
    run->history.peak.past_half = false;
    run->history.peak.unmarked = true;
    run->history.peak.bond_energy = run->balance.energies.bond;
    run->history.peak.events = run->outcome->event_count;
    sensitivity_note_peak(run);
    ends_note_peak(run);
  } else if (now <= run->history.peak.value / 2 * (1 + LIMIT_TOLERANCE) && run->history.peak.value > 0 &&
             !run->history.peak.past_half) {
    double share = before > now ? fmin(1, (before - run->history.peak.value / 2) / (before - now)) : 1;
    double deflection = run->history.before.deflection +
                        share * (run->history.now.deflection - run->history.before.deflection);
    // A beam that swings back loses its resistance too, but has not lost its strength.
    double outward = summary->deflection_at_peak - summary->initial_deflection;
    bool swings_back = dynamic && outward * (deflection - summary->deflection_at_peak) < 0;
    run->history.peak.past_half = true;
    summary->deflection_at_half_peak = swings_back ? NAN : deflection;
  }
}

static void track_summary(Run *run) {
  StageSummary *summary = run->summary;
  const Sample *sample = &run->history.sample;
  if (run->stage->kind != STAGE_DYNAMIC && !(fabs(sample->deflection) <= fabs(summary->max_deflection)))
    summary->max_deflection = sample->deflection;
  summary->final_deflection = sample->deflection;
  summary->final_load = run->history.now.load + 0;
  summary->max_support_rotation = fmax(summary->max_support_rotation, sample->support_rotation);
  summary->work = balance_observe(&run->balance);
  track_peak(run);
  reinforcement_track(run);
}

void history_observe(Run *run) {
  measure(run);
  track_summary(run);
  events_watch(run);
  warn_of_state(run);
  audit_state(run);
  run->history.before = run->history.now;
}

bool history_report(Run *run, bool wants_frame) {
  bool ok = true;
  if (!run->history.reported) {
    run->summary->steps = run->history.stage_rows++;
    run->history.rows++;
    run->history.reported = true;
    ok = !run->observer.sample ||
         run->observer.sample(run->observer.context, &run->history.sample, fmin(1, run->history.progress));
  }
  if (!ok || !frames_offer(run, wants_frame))
    run_stop(run, STOP_INTERRUPTED);
  return !run_has_stopped(run);
}

void history_end_stage(Run *run) {
  StageSummary *summary = run->summary;
  StopReason reason = summary->stop_reason;
  // A stage that ends between two rows, or in the middle of a break, still shows where it got to. Its reason
  // is set aside meanwhile, so that an interruption during that last row takes its place.
  if (reason != STOP_INTERRUPTED) {
    if (!run->history.reported)
      history_observe(run);
    summary->stop_reason = STOP_NOT_RUN;
    run->history.progress = 1;
    history_report(run, true);
    run_stop(run, reason);
  }
  summary->energy_error = balance_error(&run->balance);
  summary->iterations = run->newton.iterations;
  warn_of_stage(run);
  audit_end_stage(run);
}

#include "analysis/history.h"

#include "analysis/ends.h"
#include "analysis/energy_balance.h"
#include "analysis/events.h"
#include "analysis/frames.h"
#include "analysis/reinforcement.h"
#include "analysis/warnings.h"
#include "model/damage.h"
#include "model/response.h"

bool record_create(Run *run) {
  Arena *arena = run->model.arena;
  const Case *input = run->input;
  run->sample.reactions = run->reactions = ARENA_NEW(arena, double, input->support_count);
  run->sample.reaction_moments = run->reaction_moments = ARENA_NEW(arena, double, input->support_count);
  run->sample.reinforcements = run->reinforcement_samples =
      ARENA_NEW(arena, ReinforcementSample, input->reinforcement_count);
  run->watches = ARENA_NEW(arena, Watch, input->reinforcement_count);
  if (!run->reactions || !run->reaction_moments || !run->reinforcement_samples || !run->watches)
    return fail_out_of_memory(run->error);
  return frames_create(run);
}

void record_begin_stage(Run *run) {
  run->stage_start = run->energies;
  run->largest_work = run->largest_imbalance = run->progress = run->peak = 0;
  run->direction = 1;
  run->bond_spent = 0;
  run->sample.stage = run->stage_index;
  run->sample.pressure = run->sample.velocity = run->sample.resistance = run->sample.strain_rate = NAN;
  run->stage_rows = 0;
  for (Zone *zone = run->model.zones; zone; zone = zone->next)
    zone->reported = 0;
  run->newton.iterations = 0;
  for (int r = 0; r < run->input->reinforcement_count; r++)
    run->watches[r].end_severity[0] = run->watches[r].end_severity[1] = -INFINITY;
  events_stand(run, 0, 0);
  run->before = run->now;
}

static void measure_reactions(Run *run) {
  const Model *model = &run->model;
  for (int s = 0; s < run->input->support_count; s++) {
    run->reactions[s] = model->support_force[model_index(model, model->support_node[s], UP)];
    run->reaction_moments[s] = model->support_force[model_index(model, model->support_node[s], ROTATION)];
  }
  for (int i = 0; i < model->spring_count; i++) {
    const NodeSpring *spring = &model->springs[i];
    int freedom = spring->index % model->block;
    if (spring->support >= 0 && freedom != ALONG)
      (freedom == UP ? run->reactions : run->reaction_moments)[spring->support] = -spring->response.force;
  }
}

// Of the nodes from `first` to `last`, one or both of which are supported.
static double span_rotation(const Model *model, int first, int last, bool first_held, bool last_held) {
  const double *x = model->node_x;
  double left = model->state[model_index(model, first_held ? first : last, UP)];
  double right = model->state[model_index(model, last_held ? last : first, UP)];
  double slope = last > first ? (right - left) / (x[last] - x[first]) : 0, most = 0, rotation = 0;
  for (int node = first; node <= last; node++) {
    double sag = fabs(model->state[model_index(model, node, UP)] - left - slope * (x[node] - x[first]));
    double arm = fmin(first_held ? x[node] - x[first] : INFINITY, last_held ? x[last] - x[node] : INFINITY);
    if (sag > most && arm > 0) {
      most = sag;
      rotation = sag / arm;
    }
  }
  return atan(rotation);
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
    largest = fmax(largest, span_rotation(model, first, last > end ? end : last, first_held, last <= end));
    first = last;
  }
  return largest;
}

static void measure(Run *run) {
  const Model *model = &run->model;
  Sample *sample = &run->sample;
  sample->time = run->now.time;
  sample->load_factor = model->factor;
  sample->load = model->factor * model->totals.transverse + 0;
  sample->axial_load = model->factor * model->totals.axial + 0;
  sample->deflection = run->now.deflection;
  sample->load_displacement = model->totals.magnitude > 0
                                  ? model_dot(model, model->pattern, model->state) / model->totals.magnitude
                                  : NAN;
  sample->moment = model_section_at_node(model, model->monitor_node)->force[BENDING];
  sample->support_rotation = support_rotation(model);
  sample->energies = run->energies;
  measure_reactions(run);
  reinforcement_measure(model, run->reinforcement_samples);
}

static void track_peak(Run *run) {
  StageSummary *summary = run->summary;
  bool dynamic = run->stage->kind == STAGE_DYNAMIC;
  double now = run->direction * (dynamic ? run->now.load : run->now.load_factor);
  double before = run->direction * (dynamic ? run->before.load : run->before.load_factor);
  // On a plateau the peak is where it is first reached, not where round-off last nudged it.
  if (now > run->peak * (1 + 1e-6)) {
    run->peak = now;
    *(dynamic ? &summary->peak_resistance : &summary->peak_load) = run->now.load + 0;
    summary->peak_load_factor = dynamic ? NAN : run->now.load_factor;
    summary->time_at_peak = dynamic ? run->now.time : NAN;
    summary->deflection_at_peak = run->now.deflection;
    summary->deflection_at_half_peak = NAN;
    run->past_half_peak = false;
    run->peak_is_unmarked = true;
    ends_note_peak(run);
  } else if (now <= run->peak / 2 * (1 + LIMIT_TOLERANCE) && run->peak > 0 && !run->past_half_peak) {
    double share = before > now ? fmin(1, (before - run->peak / 2) / (before - now)) : 1;
    double deflection = run->before.deflection + share * (run->now.deflection - run->before.deflection);
    // A beam that swings back loses its resistance too, but has not lost its strength.
    double outward = summary->deflection_at_peak - summary->initial_deflection;
    bool swings_back = dynamic && outward * (deflection - summary->deflection_at_peak) < 0;
    run->past_half_peak = true;
    summary->deflection_at_half_peak = swings_back ? NAN : deflection;
  }
}

static void track_summary(Run *run) {
  StageSummary *summary = run->summary;
  const Sample *sample = &run->sample;
  if (run->stage->kind != STAGE_DYNAMIC && !(fabs(sample->deflection) <= fabs(summary->max_deflection)))
    summary->max_deflection = sample->deflection;
  summary->final_deflection = sample->deflection;
  summary->final_load = run->now.load + 0;
  summary->max_support_rotation = fmax(summary->max_support_rotation, sample->support_rotation);
  summary->work = run->energies.work - run->stage_start.work;
  run->largest_work = fmax(run->largest_work, fabs(summary->work));
  run->largest_imbalance = fmax(run->largest_imbalance,
                                fabs(ledger_imbalance(&run->energies) - ledger_imbalance(&run->stage_start)));
  track_peak(run);
  reinforcement_track(run);
}

void record_observe(Run *run) {
  measure(run);
  track_summary(run);
  events_watch(run);
  warn_of_state(run);
  run->before = run->now;
}

bool record_row(Run *run, bool wants_frame) {
  bool ok = true;
  if (!run->sample_is_recorded) {
    run->summary->steps = run->stage_rows++;
    run->sample_count++;
    run->sample_is_recorded = true;
    ok = !run->observer.sample ||
         run->observer.sample(run->observer.context, &run->sample, fmin(1, run->progress));
  }
  if (!ok || !frames_offer(run, wants_frame))
    run_stop(run, STOP_INTERRUPTED);
  return !run_has_stopped(run);
}

void record_end_stage(Run *run) {
  StageSummary *summary = run->summary;
  StopReason reason = summary->stop_reason;
  // A stage that ends between two rows, or in the middle of a break, still shows where it got to. Its reason
  // is set aside meanwhile, so that an interruption during that last row takes its place.
  if (reason != STOP_INTERRUPTED) {
    if (!run->sample_is_recorded)
      record_observe(run);
    summary->stop_reason = STOP_NOT_RUN;
    run->progress = 1;
    record_row(run, true);
    run_stop(run, reason);
  }
  double scale = fmax(run->largest_work, run->stage_start.stored + run->stage_start.kinetic);
  summary->energy_error = scale > 0 ? run->largest_imbalance / scale : 0;
  summary->iterations = run->newton.iterations;
  warn_of_stage(run);
}

// A static stage. All three controls follow the path by the same steps; they differ in which states become
// rows, and in what they do where the path turns back.
#include "analysis/settle.h"
#include "analysis/static_end.h"
#include "analysis/warnings.h"
#include "model/damage.h"
#include "model/steering.h"

static Stops next_stops(const StaticStage *loading) {
  const Run *run = loading->run;
  const Stage *stage = run->stage;
  Stops stops = {stage->until.deflection, stage->until.load_factor, stage->until.slip,
                 static_least_factor(loading)};
  double share = (double)loading->next_row / stage->steps;
  if (loading->next_row < stage->steps && stage->control == CONTROL_DISPLACEMENT)
    stops.monitor = loading->start.deflection + share * (stops.monitor - loading->start.deflection);
  if (loading->next_row < stage->steps && stage->control == CONTROL_LOAD)
    stops.load_factor *= share;
  return stops;
}

static bool row_is_due(StaticStage *loading) {
  const Stage *stage = loading->run->stage;
  double rows = stage->steps * (stage->control == CONTROL_LOAD ? static_factor_share(loading)
                                                               : static_deflection_share(loading));
  if (stage->steps == 0 || rows < loading->next_row - STATIC_NEAR * stage->steps)
    return stage->steps == 0;
  loading->next_row = (int)(rows + STATIC_NEAR * stage->steps) + 1;
  return true;
}

static void observe(StaticStage *loading) {
  Run *run = loading->run;
  double progress = fmax(static_deflection_share(loading), static_factor_share(loading));
  if (isnan(progress))
    progress = 1 - exp(-run->path.travelled / (3 * run->path.reference_movement));
  run->history.progress = fmax(run->history.progress, progress);
  history_observe(run);
}

// The beam jumps across a snap-back that displacement control may not follow, or that would reverse the
// loads. Unloading can debond a yielded plate, and to follow that on would bend the beam the other way.
static bool turns_back(const StaticStage *loading) {
  const Run *run = loading->run;
  double change = model_deflection(&run->model, run->model.system.state) - run->history.now.deflection;
  const System *system = &run->model.system;
  bool monitor_returns = run->stage->control == CONTROL_DISPLACEMENT &&
                         change * (run->stage->until.deflection - loading->start.deflection) < 0;
  double direction = run->history.peak.direction,
         moved = direction *
                 vector_dot_difference(system->size, system->pattern, system->state, system->committed);
  bool reverses = moved < 0 && (direction * system->factor < -run->path.slack_factor ||
                                static_retreats_to_nothing(loading));
  return system->cohesive_dissipation > 0 && (monitor_returns || reverses);
}

static SolveReason solve_step(StaticStage *loading) {
  Run *run = loading->run;
  StepRequest request = {next_stops(loading), run->history.peak.value, run->balance.largest_work};
  SolveReason reason = path_step(&run->path, &request);
  if (reason == SOLVE_CONVERGED && turns_back(loading)) {
    system_revert(&run->model.system);
    reason = SOLVE_GAVE_UP;
  }
  if (reason != SOLVE_CONVERGED && history_report(run, false))
    reason = path_jump(&run->path, &request.stops);
  if (reason != SOLVE_CONVERGED || !run->path.jumped || !damage_has_skipped_a_peak(&run->model))
    return reason;
  return damage_return_to_peak(&run->model, run->error) ? solve_step(loading) : SOLVE_GAVE_UP;
}

// A state well past a limit is only a stage of the solution: the beam never carried that load.
static bool was_carried(const Run *run) {
  const SolverOptions *options = run->newton.options;
  const LimitRatios *limits = &run->model.system.limits;
  return limits->next <= 1 + options->limit_overshoot &&
         limits->growing <= 1 + options->path.overrun * options->step.off_tangent;
}

static bool advance(StaticStage *loading) {
  Run *run = loading->run;
  Model *model = &run->model;
  const Standing from = run->history.now;
  if (solve_step(loading) != SOLVE_CONVERGED)
    return settle_give_up(run);
  bool sudden = run->path.jumped;
  loading->last_slope = run->history.peak.direction * (model->system.factor - from.load_factor) /
                        system_distance(&model->system, model->system.state, model->system.committed);
  settle_commit(run, sudden, balance_imbalance(&run->balance));
  history_stand(run, 0, model->system.factor * model_unit_load(model));
  // The tangent of a softening zone does not know which way the stage will load it.
  if (from.load_factor == 0 && model->zones && !sudden && !isnan(run->summary->stiffness))
    run->summary->stiffness =
        model->system.factor * model->totals.transverse / (run->history.now.deflection - from.deflection);
  bool bond_gives_way =
      loading->last_slope < 0 && run->model.system.last_step.cohesive > run->model.system.last_step.plastic;
  if (damage_starts(&run->model.check) && was_carried(run)) {
    observe(loading);
    if (!history_report(run, !run->model.check.next.zone || !run->model.check.next.zone->reported))
      return false;
  }
  int events = run->outcome->event_count, iterations = run->newton.iterations;
  if (settle(run, path_hold, static_propping_factor(loading)) != SOLVE_CONVERGED)
    return settle_give_up(run);
  run->path.jumped |= run->newton.iterations > iterations;
  bool first_break = run->outcome->event_count > events,
       unstable = run->history.peak.value > 0 && run->history.peak.unmarked && loading->last_slope < 0;
  observe(loading);
  if (bond_gives_way)
    events_bond_instability(run, &from);
  run->history.peak.unmarked &= !unstable && !first_break;
  return !(row_is_due(loading) || first_break || sudden) || history_report(run, first_break || unstable);
}

// Loads that stand on supports move nothing, so there is no path to follow.
static bool load_supports(StaticStage *loading) {
  Run *run = loading->run;
  const Stage *stage = run->stage;
  const Constraint target = {HOLD_FACTOR, NULL, stage->until.load_factor};
  if (isnan(target.target)) {
    fail(run->error, ERROR_INPUT,
         "%s:%d: stages.%s.until: the loads go straight into the supports and move nothing, so the stage "
         "would never end; give a `load_factor`, or move a load",
         run->input->path, stage->line, stage->name);
    return run_stop(run, STOP_NO_CONVERGENCE);
  }
  if (newton_solve(&run->newton, &target, SEARCH_NEARBY) != SOLVE_CONVERGED)
    return settle_give_up(run);
  settle_commit(run, false, 0);
  history_stand(run, 0, target.target * model_unit_load(&run->model));
  history_observe(run);
  return run_stop(run, STOP_LOAD_FACTOR);
}

// Sets the direction of loading and the stage's stiffness, from the elastic response.
static bool begin_path(StaticStage *loading) {
  Run *run = loading->run;
  const Model *model = &run->model;
  const System *system = &model->system;
  const Stage *stage = run->stage;
  const double *response = newton_load_response(&run->newton);
  if (!response)
    return run_stop(run, STOP_NO_CONVERGENCE);
  double movement = system_movement(system, response), per_factor = system_monitor(system, response);
  bool monitor_moves = fabs(per_factor) > 1e-9 * movement;
  if (monitor_moves && model->totals.transverse != 0)
    run->summary->stiffness = model->totals.transverse / per_factor;
  double to_deflection =
      monitor_moves ? (stage->until.deflection - run->history.now.deflection) / per_factor : NAN;
  double direction =
      (isnan(stage->until.load_factor) ? to_deflection : stage->until.load_factor) < 0 ? -1 : 1;
  if (isnan(stage->until.load_factor) && direction < 0 && run->summary->stiffness < 0)
    warn(&run->observer,
         "stage '%s': the monitor moves against the loads, so they are reversed to reach until.deflection; "
         "change its sign, or move `monitor`",
         stage->name);
  run->history.peak.direction = direction;
  loading->held_factor = fmax(0, direction * system_dot(system, system->held, response) /
                                     system_dot(system, system->pattern, response));
  run->summary->peak_load = run->summary->peak_load_factor = 0;
  run->summary->load_is_axial = model->totals.transverse == 0 && model->totals.axial_size > 0;
  if (movement == 0 && model->totals.magnitude > 0)
    return load_supports(loading);
  double farthest = fmin(fabs(to_deflection), fabs(stage->until.load_factor));
  farthest = fmin(farthest, stage->until.slip / model_largest_slip(model, response));
  path_begin(&run->path, direction, fmin(farthest, run->input->beam.length / 4 / movement), stage->step_size);
  return true;
}

void run_static_stage(Run *run) {
  StaticStage loading = {.run = run,
                         .start = run->history.now,
                         .next_row = 1,
                         .play = 2 * run->balance.most_movement,
                         .last_slope = INFINITY};
  if (!history_report(run, true) || !begin_path(&loading))
    return;
  if (run->model.totals.magnitude == 0) // as when all that it would take off is off already
    run_stop(run, STOP_LOAD_FACTOR);
  for (int steps = 0; !run_has_stopped(run); steps++) {
    StopReason reason = static_reason_to_stop(&loading);
    if (reason == STOP_NOT_RUN && steps >= run->stage->max_steps)
      reason = STOP_STEP_BUDGET;
    if (reason != STOP_NOT_RUN)
      run_stop(run, reason);
    else
      advance(&loading);
  }
  static_judge_end(&loading);
}

// A dynamic stage: its time steps, and what is reported of them.
#include "analysis/settle.h"
#include "model/damage.h"
#include "solve/time_step.h"

typedef struct {
  Run *run;
  TimeStepper stepper;
  Shot shot;
  int steps;
} DynamicStage;

static void commit(Run *run, TimeStepper *stepper) {
  Energies *energies = &run->balance.energies;
  double imbalance = balance_imbalance(&run->balance);
  MotionEnergies motion = {energies->work, energies->damped, energies->kinetic};
  newmark_advance(&stepper->newmark, stepper->reached, &motion);
  energies->work = motion.work;
  energies->damped = motion.damped;
  energies->kinetic = motion.kinetic;
  settle_commit(run, time_step_was_sudden(stepper), imbalance);
}

static bool solve_step(DynamicStage *stage, double goal) {
  Run *run = stage->run;
  while (time_step_solve(&stage->stepper, goal) == SOLVE_CONVERGED) {
    if (!damage_has_skipped_a_peak(&run->model))
      return true;
    if (!damage_return_to_peak(&run->model, run->error))
      break;
    stage->stepper.nonlinear = false; // the snap is no guide to the next try
  }
  return settle_give_up(run);
}

static bool advance(DynamicStage *stage, double goal) {
  Run *run = stage->run;
  const LimitCheck *check = &run->model.check;
  if (!solve_step(stage, goal))
    return false;
  double time = stage->stepper.reached,
         strain_rate = run->observer.wants_only_limits
                           ? NAN
                           : strain_gauge_read(&stage->shot.strain, run, stage->stepper.newmark.step);
  run->summary->approximate_steps += time_step_is_approximate(&stage->stepper);
  commit(run, &stage->stepper);
  run->history.progress = shot_watch_progress(&stage->shot.watch, run, time);
  stage->shot.has_broken |= stage->stepper.out_of_balance;
  shot_observe(&stage->shot, strain_rate);
  if (settle_stop_if_unbalanced(run))
    return false;
  bool first_break = damage_starts(check) && (!check->next.zone || !check->next.zone->reported);
  if ((time == goal || first_break) && !history_report(run, first_break))
    return false;
  stage->stepper.out_of_balance = damage_is_due(check);
  if (stage->stepper.out_of_balance && !settle_break(run))
    return false;
  if (settle_stop_if_fallen(run))
    return false;
  return ++stage->steps < run->stage->max_steps || time == run->stage->duration ||
         run_stop(run, STOP_STEP_BUDGET);
}

void run_dynamic_stage(Run *run) {
  DynamicStage stage = {.run = run};
  const Newmark *newmark = &stage.stepper.newmark;
  if (!shot_begin(&stage.shot, run, &stage.stepper.newmark)) {
    run_stop(run, STOP_NO_CONVERGENCE);
    return;
  }
  double duration = run->stage->duration, step = run->summary->time_step;
  if (!time_step_begin(&stage.stepper, &run->newton, step, run->model.arena)) {
    fail_out_of_memory(run->error);
    run_stop(run, STOP_NO_CONVERGENCE);
    return;
  }
  events_begin_shot(run);
  shot_observe(&stage.shot, 0);
  history_report(run, true);
  for (int row = 1; !run_has_stopped(run) && !shot_watch_is_over(&stage.shot.watch, run); row++) {
    double goal = row * step >= duration - 1e-6 * step ? duration : row * step;
    while (newmark->time < goal && advance(&stage, goal))
      ;
  }
  run_stop(run, STOP_DURATION);
  events_name_failure(run, run->summary->stop_reason == STOP_COLLAPSE ? "plastic_collapse" : NULL);
  shot_end(&stage.shot);
}

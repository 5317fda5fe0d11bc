#include "solve/time_step.h"

bool time_step_begin(TimeStepper *stepper, Newton *newton, double usual_step, Arena *arena) {
  stepper->newton = newton;
  stepper->usual = stepper->longest = usual_step;
  stepper->out_of_balance = stepper->nonlinear = false;
  stepper->rate = ARENA_NEW(arena, double, newton->system->size);
  return stepper->rate != NULL;
}

bool time_step_is_approximate(const TimeStepper *stepper) {
  return stepper->newmark.system->limits.growing > 1 + stepper->newton->options->step.crack_overshoot;
}

bool time_step_was_sudden(const TimeStepper *stepper) {
  return stepper->out_of_balance ||
         stepper->newmark.step < stepper->newton->options->time.abrupt_step * stepper->usual;
}

static SolveReason solve(TimeStepper *stepper) {
  const Constraint no_pattern = {HOLD_FACTOR, NULL, 0};
  return newton_solve_coarsely(stepper->newton, &no_pattern,
                               time_step_was_sudden(stepper) ? SEARCH_DOWNHILL : SEARCH_STABLE);
}

static void renew_damping(TimeStepper *stepper) {
  System *system = stepper->newmark.system;
  if (stepper->newmark.stiffness_damping > 0)
    system->methods->renew_damping(system);
}

// The drag is a viscosity, so it holds a short step the more firmly. A linear step needs no first guess.
static void aim(TimeStepper *stepper, double time) {
  System *system = stepper->newmark.system;
  newmark_aim(&stepper->newmark, time);
  double drag =
      system->cracked ? stepper->newton->options->time.drag * stepper->usual / stepper->newmark.step : 0;
  bool guesses = stepper->nonlinear && !time_step_was_sudden(stepper);
  if (guesses)
    vector_add(system->size, system->state, stepper->newmark.step, stepper->rate);
  if (!guesses && drag == system->drag)
    return;
  system->drag = drag;
  system_respond(system, TANGENT_LOADING);
}

// A crack is far faster than the structure, so it catches up within the step.
static SolveReason follow_cracks(TimeStepper *stepper) {
  System *system = stepper->newmark.system;
  SolveReason reason = SOLVE_CONVERGED;
  for (int round = 0; reason == SOLVE_CONVERGED && round < stepper->newton->options->time.crack_rounds &&
                      system->limits.growing > 1;
       round++) {
    stepper->out_of_balance = true;
    system->failure->grow_cracks(system);
    renew_damping(stepper);
    system_respond(system, TANGENT_LOADING);
    reason = solve(stepper);
  }
  return reason;
}

static void note_rate(TimeStepper *stepper, int iterations) {
  const System *system = stepper->newmark.system;
  stepper->nonlinear = (iterations > 1 || system->tangent_changed) && !time_step_was_sudden(stepper);
  for (int i = 0; stepper->nonlinear && i < system->size; i++)
    stepper->rate[i] = (system->state[i] - system->committed[i]) * (1 / stepper->newmark.step);
}

SolveReason time_step_solve(TimeStepper *stepper, double goal) {
  System *system = stepper->newmark.system;
  const SolverOptions *options = stepper->newton->options;
  double now = stepper->newmark.time, before = system->limits.next,
         shortest = options->time.least_step * stepper->usual;
  double time = goal - now > 1.001 * stepper->longest ? now + stepper->longest : goal;
  int iterations = stepper->newton->iterations;
  renew_damping(stepper);
  for (;;) {
    aim(stepper, time);
    SolveReason reason = solve(stepper);
    double ratio = system->limits.next, share = 0.5;
    // What a break sets off at once cannot be placed in time.
    bool overshoots = reason == SOLVE_CONVERGED && ratio > 1 + options->limit_overshoot && before < 1 &&
                      !stepper->out_of_balance && time - now > options->time.locating_step * stepper->usual;
    if (!overshoots && reason == SOLVE_CONVERGED)
      reason = follow_cracks(stepper);
    if (overshoots)
      share = fmin(0.9, (1 + options->limit_overshoot / 2 - before) / (ratio - before));
    else if (reason == SOLVE_CONVERGED)
      break;
    else
      stepper->longest = fmax(shortest, (time - now) / 2);
    system_revert(system);
    if (reason == SOLVE_GAVE_UP || time - now <= 1.001 * shortest)
      return SOLVE_GAVE_UP;
    time = now + fmax(shortest, share * (time - now));
  }
  note_rate(stepper, stepper->newton->iterations - iterations);
  stepper->reached = time;
  stepper->longest = fmin(2 * stepper->longest, stepper->usual);
  return SOLVE_CONVERGED;
}

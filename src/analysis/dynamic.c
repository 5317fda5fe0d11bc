// A dynamic stage: its time steps, and what is reported of them.
#include "analysis/energy_balance.h"
#include "analysis/events.h"
#include "analysis/history.h"
#include "analysis/shot.h"
#include "model/damage.h"
#include "model/response.h"
#include "solve/integrator.h"

// A rupture is placed in time to this share of the strength.
static const double RUPTURE_TOLERANCE = 1e-3;
// Shares of the time step: below the first, Newton searches downhill; at the second it gives up.
static const double SHORT_STEP = 1.0 / 16, SHORTEST_STEP = 1.0 / 4096;
enum { MOST_CRACK_ROUNDS = 50 };

typedef struct {
  Run *run;
  Integrator integrator;
  Shot shot;
  bool just_broke; // the committed state is out of balance
  double longest;  // step to try next
  int steps;
} Course;

static bool solve(Course *course) {
  Run *run = course->run;
  const Constraint no_pattern = {HOLD_FACTOR, NULL, 0};
  bool hard = course->just_broke || course->integrator.step < SHORT_STEP * run->summary->time_step;
  if (!newton_solve(&run->newton, &no_pattern, hard ? SEARCH_DOWNHILL : SEARCH_NEARBY))
    return false;
  run->survey = survey_model(&run->model);
  return true;
}

// Damping from stiffness is left out of a step in which the beam breaks or softens, or it would resist that.
static bool solve_to(Course *course, double time) {
  Integrator *integrator = &course->integrator;
  integrator_aim(integrator, time, !course->just_broke);
  if (!solve(course))
    return false;
  if (integrator->relaxation == 0 ||
      (course->run->survey.growing.ratio <= 1 && !integrator_damping_is_spurious(integrator)))
    return true;
  model_revert(&course->run->model);
  integrator_aim(integrator, time, false);
  return solve(course);
}

// A crack is far faster than the beam, so it catches up within the step.
static bool follow_cracks(Course *course) {
  Run *run = course->run;
  for (int round = 0; round < MOST_CRACK_ROUNDS && run->survey.growing.ratio > 1; round++) {
    course->just_broke = true;
    damage_grow_cracks(run);
    model_respond(&run->model, TANGENT_LOADING);
    if (!solve(course))
      return false;
  }
  return true;
}

// Solves one step towards `goal`, shorter if it must be. Returns the time reached, or NAN.
static double solve_step(Course *course, double goal) {
  Run *run = course->run;
  double now = course->integrator.time, before = run->survey.next.ratio,
         shortest = SHORTEST_STEP * run->summary->time_step;
  double time = goal - now > 1.001 * course->longest ? now + course->longest : goal;
  for (;;) {
    bool solved = solve_to(course, time), last_try = time - now <= 1.001 * shortest;
    double ratio = run->survey.next.ratio, share = 0.5;
    // What a break sets off at once cannot be placed in time.
    bool overshoots = solved && ratio > 1 + RUPTURE_TOLERANCE && before < 1 && !course->just_broke &&
                      time - now > 16 * shortest;
    if (overshoots)
      share = fmin(0.9, (1 + RUPTURE_TOLERANCE / 2 - before) / (ratio - before));
    else if (solved && follow_cracks(course))
      return time;
    else
      course->longest = fmax(shortest, (time - now) / 2);
    model_revert(&run->model);
    if (last_try)
      return NAN;
    time = now + fmax(shortest, share * (time - now));
  }
}

static bool advance(Course *course, double goal) {
  Run *run = course->run;
  double time = solve_step(course, goal), imbalance = ledger_imbalance(&run->energies);
  if (isnan(time))
    return run_stop(run, STOP_NO_CONVERGENCE);
  course->longest = fmin(2 * course->longest, run->summary->time_step);
  double strain_rate = shot_strain_rate(&run->model, course->integrator.step);
  integrator_advance(&course->integrator);
  course->integrator.time = time;
  ledger_commit(run, course->just_broke || course->integrator.step < SHORT_STEP * run->summary->time_step,
                imbalance);
  run->progress = time / run->stage->duration;
  shot_observe(&course->shot, &course->integrator, strain_rate);
  bool first_break =
      damage_starts(&run->survey) && (!run->survey.next.zone || !run->survey.next.zone->reported);
  if ((time == goal || first_break) && !record_row(run, first_break))
    return false;
  course->just_broke = damage_is_due(&run->survey);
  if (course->just_broke && !damage_apply(run))
    return false;
  if (run_is_damaged(run) &&
      model_largest_movement(&run->model, run->model.state) > run->input->beam.length / 4)
    return run_stop(run, STOP_COLLAPSE);
  return ++course->steps < run->stage->max_steps || time == run->stage->duration ||
         run_stop(run, STOP_STEP_BUDGET);
}

void run_dynamic_stage(Run *run) {
  Course course = {.run = run};
  if (!integrator_begin(&course.integrator, run) || !shot_begin(&course.shot, &course.integrator)) {
    run_stop(run, STOP_NO_CONVERGENCE);
    return;
  }
  double duration = run->stage->duration, step = course.longest = run->summary->time_step;
  shot_observe(&course.shot, &course.integrator, 0);
  record_row(run, true);
  for (int row = 1; !run_has_stopped(run) && course.integrator.time < duration; row++) {
    double goal = row * step < duration - 1e-6 * step ? row * step : duration;
    while (course.integrator.time < goal && advance(&course, goal))
      ;
  }
  run_stop(run, STOP_DURATION);
  shot_end(&course.shot, &course.integrator);
  events_name_failure(run, run->summary->stop_reason == STOP_COLLAPSE ? "plastic_collapse" : NULL);
}

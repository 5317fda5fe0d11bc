// A static stage. All three controls follow the path by the same steps; they differ in which states become
// rows, and in what they do where the path turns back.
#include "analysis/energy_balance.h"
#include "analysis/events.h"
#include "analysis/history.h"
#include "analysis/warnings.h"
#include "model/damage.h"
#include "model/response.h"
#include "solve/path.h"

// A beam left with this share of its peak load has collapsed; under load control, with this one.
static const double COLLAPSED = 0.01, COLLAPSED_UNDER_LOAD_CONTROL = 0.5;
// A beam with less than this share of its first stiffness is a mechanism.
static const double MECHANISM = 0.01;
static const double NEAR = 1e-9;

typedef struct {
  Run *run;
  Path path;
  Standing start;
  int next_row;      // of a fixed number of steps
  double last_slope; // of load factor against movement
} Course;

// How far a value has gone from its start to its target; NAN without a target.
static double share_of(double value, double start, double target) {
  return target == start ? 1 : (value - start) / (target - start);
}

static double deflection_share(const Course *course) {
  return share_of(course->run->now.deflection, course->start.deflection,
                  course->run->stage->until.deflection);
}

static double factor_share(const Course *course) {
  return share_of(course->run->now.load_factor, 0, course->run->stage->until.load_factor);
}

static Stops next_stops(const Course *course) {
  const Run *run = course->run;
  const Stage *stage = run->stage;
  Stops stops = {stage->until.deflection, stage->until.load_factor, stage->until.slip,
                 run->peak > 0 ? (1 - stage->until.load_drop) * run->peak : NAN};
  double share = (double)course->next_row / stage->steps;
  if (course->next_row < stage->steps && stage->control == CONTROL_DISPLACEMENT)
    stops.deflection = course->start.deflection + share * (stops.deflection - course->start.deflection);
  if (course->next_row < stage->steps && stage->control == CONTROL_LOAD)
    stops.load_factor *= share;
  return stops;
}

static bool row_is_due(Course *course) {
  const Stage *stage = course->run->stage;
  double rows =
      stage->steps * (stage->control == CONTROL_LOAD ? factor_share(course) : deflection_share(course));
  if (stage->steps == 0 || rows < course->next_row - NEAR * stage->steps)
    return stage->steps == 0;
  course->next_row = (int)(rows + NEAR * stage->steps) + 1;
  return true;
}

// On top of heavy earlier loads, a slight dip can take all of this stage's.
static bool has_collapsed(const Course *course) {
  const Run *run = course->run;
  bool load_control = run->stage->control == CONTROL_LOAD && isnan(run->stage->until.load_drop);
  double load = run->direction * run->now.load_factor, held = course->path.held_factor;
  return load < (load_control ? COLLAPSED_UNDER_LOAD_CONTROL : COLLAPSED) * run->peak &&
         held + load < COLLAPSED_UNDER_LOAD_CONTROL * (held + run->peak);
}

static StopReason reason_to_stop(const Course *course) {
  const Run *run = course->run;
  const Stage *stage = run->stage;
  double load = run->direction * run->now.load_factor;
  if (deflection_share(course) >= 1 - NEAR)
    return STOP_DEFLECTION;
  if (factor_share(course) >= 1 - NEAR)
    return STOP_LOAD_FACTOR;
  if (!isnan(stage->until.slip) &&
      largest_slip(&run->model, run->model.state) >= stage->until.slip * (1 - LIMIT_TOLERANCE))
    return STOP_SLIP;
  if (run->peak > 0 && load <= (1 - stage->until.load_drop) * run->peak * (1 + LIMIT_TOLERANCE))
    return STOP_LOAD_DROP;
  if (has_collapsed(course) || course->path.buckled)
    return STOP_COLLAPSE;
  double farthest =
      fmax(run->input->beam.length / 4, 4 * fabs(stage->until.deflection - course->start.deflection));
  if (path_movement(&course->path) > farthest && (run_is_damaged(run) || isnan(stage->until.load_factor)))
    return STOP_DEFLECTION_LIMIT;
  return STOP_NOT_RUN;
}

static void observe(Course *course) {
  Run *run = course->run;
  double progress = fmax(deflection_share(course), factor_share(course));
  if (isnan(progress))
    progress = 1 - exp(-course->path.travelled / (3 * course->path.reference_movement));
  run->progress = fmax(run->progress, progress);
  record_observe(run);
}

// Under displacement control the monitor may not go back, so the beam jumps across a snap-back.
static bool turns_back(const Course *course) {
  const Run *run = course->run;
  double change = model_deflection(&run->model, run->model.state) - run->now.deflection;
  return run->stage->control == CONTROL_DISPLACEMENT && run->model.bond_dissipation > 0 &&
         change * (run->stage->until.deflection - course->start.deflection) < 0;
}

static StepResult solve_step(Course *course) {
  Run *run = course->run;
  Stops stops = next_stops(course);
  StepResult result = path_step(&course->path, &stops);
  if (result != STEP_FAILED && turns_back(course)) {
    model_revert(&run->model);
    result = STEP_FAILED;
  }
  if (result == STEP_FAILED && record_row(run, false))
    result = path_jump(&course->path, &stops);
  return result;
}

static bool advance(Course *course) {
  Run *run = course->run;
  Model *model = &run->model;
  const Standing from = run->now;
  StepResult result = solve_step(course);
  if (result == STEP_FAILED)
    return run_stop(run, STOP_NO_CONVERGENCE);
  course->last_slope = run->direction * (model->factor - from.load_factor) /
                       model_distance(model, model->state, model->committed);
  ledger_commit(run, result == STEP_SUDDEN, ledger_imbalance(&run->energies));
  events_stand(run, 0, model->factor * model->totals.transverse);
  bool bond_gives_way = course->last_slope < 0 && run->bond_spent > run->plastic_spent;
  // A state past a limit is only a stage of the solution: the beam never carried that load.
  bool breaks = damage_starts(&run->survey);
  if (breaks && fmax(run->survey.next.ratio, run->survey.growing.ratio) <= 1 + 1e-3) {
    observe(course);
    if (!record_row(run, !run->survey.next.zone || !run->survey.next.zone->reported))
      return false;
  }
  int events = run->outcome->event_count, iterations = run->newton.iterations;
  // Loads held from earlier stages may be more than the broken beam can carry, whatever this stage's do.
  if (!damage_settle(run, path_hold))
    return run_stop(run, model->holds_loads && model->zones ? STOP_COLLAPSE : STOP_NO_CONVERGENCE);
  course->path.after_jump |= run->newton.iterations > iterations;
  bool first_break = run->outcome->event_count > events,
       unstable = run->peak > 0 && run->peak_is_unmarked && course->last_slope < 0;
  observe(course);
  if (bond_gives_way)
    events_bond_instability(run, &from);
  run->peak_is_unmarked &= !unstable && !first_break;
  return !(row_is_due(course) || first_break || result == STEP_SUDDEN) ||
         record_row(run, first_break || unstable);
}

// For a stage in which nothing broke.
static const char *other_failure(const Course *course) {
  const Run *run = course->run;
  bool flat =
      course->last_slope < MECHANISM * course->path.reference_factor / course->path.reference_movement;
  if (course->path.buckled || (flat && run->model.corotational && course->last_slope < 0))
    return "buckling";
  return (flat && run_is_damaged(run)) || run->summary->stop_reason == STOP_COLLAPSE ? "plastic_collapse"
                                                                                     : NULL;
}

// Where the stage's loads have turned round to hold the beam up, no later stage may build on them.
static void check_for_prop(const Course *course) {
  Run *run = course->run;
  StopReason *reason = &run->summary->stop_reason;
  if (course->path.held_factor == 0 || run->direction * run->now.load_factor >= -COLLAPSED * run->peak ||
      *reason == STOP_INTERRUPTED || *reason == STOP_STEP_BUDGET || run->error->kind != ERROR_NONE)
    return;
  warn(&run->observer,
       "stage '%s': the beam no longer carries the loads of the earlier stages; this stage's have turned "
       "round to hold it up",
       run->stage->name);
  if (*reason != STOP_LOAD_DROP || run->stage_index + 1 < run->input->stage_count)
    *reason = STOP_COLLAPSE;
}

void run_static_stage(Run *run) {
  Course course = {.run = run, .start = run->now, .next_row = 1, .last_slope = INFINITY};
  if (!record_row(run, true) || !path_begin(&course.path, run))
    return;
  run->summary->peak_load = run->summary->peak_load_factor = 0;
  if (run->model.totals.magnitude == 0) // as when all that it would take off is off already
    run_stop(run, STOP_LOAD_FACTOR);
  for (int steps = 0; !run_has_stopped(run); steps++) {
    StopReason reason = reason_to_stop(&course);
    if (reason == STOP_NOT_RUN && steps >= run->stage->max_steps)
      reason = STOP_STEP_BUDGET;
    if (reason != STOP_NOT_RUN)
      run_stop(run, reason);
    else
      advance(&course);
  }
  check_for_prop(&course);
  events_name_failure(run, other_failure(&course));
}

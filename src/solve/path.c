#include "solve/path.h"

#include "analysis/energy_balance.h"
#include "analysis/warnings.h"
#include "model/damage.h"
#include "model/response.h"
#include "model/step_control.h"

#include <string.h>

// A step may exceed what it was planned for by this much before it is taken again.
static const double TOO_LONG = 2.5;
static const double LEAST_SCALE = 1e-4;
// Of the failed attempts that lead to a jump, so much is forgiven for each step that succeeds.
static const double FORGIVEN = 0.34;
enum { MOST_FAILURES = 6, MOST_LOCATING_SOLVES = 40, JUMP_TRIES = 6 };

static double sign(double value) {
  return value < 0 ? -1 : 1;
}

double largest_slip(const Model *model, const double *vector) {
  double largest = 0;
  for (int r = 0; r < model->input->reinforcement_count; r++)
    for (int node = 0; model->first_freedom[r] >= 0 && node < model->node_count; node++)
      largest = fmax(largest, fabs(vector[model_index(model, node, model->first_freedom[r] + SLIP)]));
  return largest;
}

double path_movement(const Path *path) {
  return model_distance(&path->run->model, path->run->model.state, path->start);
}

bool path_begin(Path *path, Run *run) {
  Model *model = &run->model;
  const Stage *stage = run->stage;
  *path = (Path){.run = run,
                 .start = run->scratch[0],
                 .normal = run->scratch[1],
                 .last_step = run->scratch[2],
                 .scale = 1,
                 .after_jump = true};
  memcpy(path->start, model->state, (size_t)model->size * sizeof *path->start);
  const double *response = newton_load_response(&run->newton);
  if (!response)
    return run_stop(run, STOP_NO_CONVERGENCE);
  double movement = model_largest_movement(model, response), per_factor = model_deflection(model, response);
  bool monitor_moves = fabs(per_factor) > 1e-9 * movement;
  if (monitor_moves && model->totals.transverse != 0)
    run->summary->stiffness = model->totals.transverse / per_factor;
  double to_deflection = monitor_moves ? (stage->until.deflection - run->now.deflection) / per_factor : NAN;
  run->direction = sign(isnan(stage->until.load_factor) ? to_deflection : stage->until.load_factor);
  if (isnan(stage->until.load_factor) && run->direction < 0 && run->summary->stiffness < 0)
    warn(&run->observer,
         "stage '%s': the monitor moves against the loads, so they are reversed to reach until.deflection; "
         "change its sign, or move `monitor`",
         stage->name);
  path->held_factor = fmax(0, run->direction * model_dot(model, model->held, response) /
                                  model_dot(model, model->pattern, response));
  double factor = fmin(fmin(fabs(to_deflection), fabs(stage->until.load_factor)),
                       pace_first_limit(model, response, run->direction));
  factor = fmin(factor, stage->until.slip / largest_slip(model, response));
  path->reference_factor = fmin(factor, run->input->beam.length / 4 / movement);
  path->reference_movement = path->reference_factor * movement;
  return true;
}

Constraint path_hold(Run *run) {
  Model *model = &run->model;
  const double *response = newton_load_response(&run->newton);
  // The monitor can stand for the beam only while it takes a fair part in the movement.
  if (response && fabs(model_deflection(model, response)) > 0.3 * model_largest_movement(model, response))
    return (Constraint){HOLD_DEFLECTION, NULL, 0};
  return (Constraint){HOLD_NORMAL, model->pattern, 0};
}

typedef struct {
  Constraint constraint;
  double origin;        // the constraint's value in the committed state
  double factor_change; // as the tangent predicts it
  double share;         // of the longest step allowed
  bool follows_bond;
  Search search;
} Plan;

// Whether the step must be steered by the softening springs, since the displacements may turn back.
static bool bond_leads(const Path *path, const Pace *pace) {
  const Run *run = path->run;
  bool spent_most = run->bond_spent > run->plastic_spent && run->bond_spent > 0.05 * fabs(run->work_done);
  return spent_most || run->work_done < 0 || pace->softening > pace->movement / 2;
}

static void shorten(Plan *plan, Constraint stop, double origin, double share) {
  plan->constraint = stop;
  plan->origin = origin;
  plan->factor_change *= share;
  plan->share *= share;
}

static void aim(Plan *plan, const Model *model, Constraint stop, double per_factor) {
  double origin = constraint_value(model, &stop),
         needed = (stop.target - origin) / (per_factor * plan->factor_change);
  if (needed > 0 && needed < 1.2)
    shorten(plan, stop, origin, needed);
}

// After a failure every second attempt is plain: it moves the loads on, which a beam without snap-back
// always allows.
static bool plan_step(Path *path, const Stops *stops, int failures, Plan *plan) {
  Run *run = path->run;
  Model *model = &run->model;
  bool plain = failures % 2;
  if (path->after_jump && model->zones && failures < 2)
    model_respond(model, TANGENT_RELOADING);
  const double *response = newton_load_response(&run->newton);
  if (!response)
    return false;
  Pace pace = pace_of(path, response);
  *plan = (Plan){.constraint = {HOLD_NORMAL, path->normal, 0}, .share = path->scale};
  bool may_follow = !path->after_jump && pace.softening > 0, leads = may_follow && bond_leads(path, &pace);
  // Where the displacements have failed twice to steer, the springs get a try.
  plan->follows_bond = leads || (may_follow && failures == 2);
  double onward = run->direction * sign(model_dot(model, model->pattern, response));
  if (plan->follows_bond) {
    pace_softening_normal(model, path->normal);
    bool turns_back = sign(model_dot(model, path->normal, response)) != onward;
    plan->follows_bond = !plain || (turns_back && failures == 1);
    if (plan->follows_bond && turns_back && run->plastic_spent > 0) {
      model_respond(model, TANGENT_DEBONDING);
      response = newton_load_response(&run->newton);
      if (!response)
        return false;
      pace = pace_of(path, response);
    }
    if (plan->follows_bond)
      onward = sign(model_dot(model, path->normal, response));
  } else {
    pace_movement_normal(model, response, path->normal);
    if (model->corotational && !path->after_jump && !plain)
      onward = sign(model_dot(model, path->normal, path->last_step));
  }
  if (plain && !plan->follows_bond) {
    plan->constraint.normal = model->pattern;
    plan->search = SEARCH_STABLE;
  }
  plan->factor_change = onward * plan->share / fmax(pace.movement, pace.bond);
  plan->origin = constraint_value(model, &plan->constraint);
  plan->constraint.target =
      plan->origin + plan->factor_change * model_dot(model, plan->constraint.normal, response);
  if (!plain) {
    aim(plan, model, (Constraint){HOLD_DEFLECTION, NULL, stops->deflection},
        model_deflection(model, response));
    aim(plan, model, (Constraint){HOLD_FACTOR, NULL, stops->load_factor}, 1);
  }
  return isfinite(plan->factor_change);
}

static bool solve(Run *run, const Constraint *constraint, Search search) {
  if (!newton_solve(&run->newton, constraint, search))
    return false;
  run->survey = survey_model(&run->model);
  return true;
}

// If the step has passed a deflection or load factor at which it must stop, solves for that instead.
static bool land_on(Run *run, Plan *plan, Constraint stop, double origin) {
  double reached = constraint_value(&run->model, &stop), share = (stop.target - origin) / (reached - origin);
  if (plan->constraint.kind == stop.kind || !(share > 0 && share < 1))
    return true;
  shorten(plan, stop, origin, share);
  return solve(run, &stop, plan->search);
}

// 1 where the step meets a limit, or a stop that no constraint can aim at.
static double gauge(const Run *run, const Stops *stops) {
  const Model *model = &run->model;
  double ratio = run->survey.next.ratio;
  for (const NodeSpring *spring = model->springs; spring < model->springs + model->spring_count; spring++)
    if (!spring->has_yielded)
      ratio = fmax(ratio, node_spring_demand(model, spring));
  if (!isnan(stops->slip))
    ratio = fmax(ratio, largest_slip(model, model->state) / stops->slip);
  return fmax(ratio, 2 - run->direction * model->factor / stops->least_factor);
}

// Shortens the step until the gauge stands at 1, by the Illinois form of false position.
static bool locate(Run *run, const Stops *stops, const Plan *plan, double start) {
  double share[2] = {0, 1}, excess[2] = {start - 1, gauge(run, stops) - 1}, now = excess[1];
  Constraint constraint = plan->constraint;
  if (now <= LIMIT_TOLERANCE || start >= 1)
    return true;
  for (int solves = 0, last = 1; solves < MOST_LOCATING_SOLVES; solves++) {
    // A gauge that jumps, as when a bond lets go, cannot be met: the step then ends just past it.
    bool jumps = share[1] - share[0] < 1e-4 || solves == MOST_LOCATING_SOLVES - 1;
    if (fabs(now) <= LIMIT_TOLERANCE / 2 || (jumps && now > 0))
      break;
    double next = jumps ? share[1] : share[0] + (share[1] - share[0]) * excess[0] / (excess[0] - excess[1]);
    constraint.target = plan->origin + next * (plan->constraint.target - plan->origin);
    if (!solve(run, &constraint, plan->search))
      return false;
    now = gauge(run, stops) - 1;
    int side = now > 0;
    excess[!side] /= side == last ? 2 : 1;
    share[side] = next;
    excess[side] = now;
    last = side;
  }
  return true;
}

// A straight column stays in equilibrium past its buckling load, and only the tangent shows it.
static bool has_passed_bifurcation(Run *run) {
  Model *model = &run->model;
  if (!model->corotational || model->plastic_dissipation > 0 || model->bond_dissipation > 0 || model->zones)
    return false;
  const double *response = newton_load_response(&run->newton);
  bool rising = run->direction * (model->factor - model->committed_factor) > 0;
  return rising && response && model_dot(model, model->pattern, response) > 0 &&
         !linear_is_stable(run->newton.linear);
}

static StepResult accept(Path *path, bool sudden) {
  const Model *model = &path->run->model;
  for (int i = 0; i < model->nodal_size; i++)
    path->last_step[i] = model->state[i] - model->committed[i];
  path->travelled += model_largest_movement(model, path->last_step);
  path->after_jump = sudden;
  return sudden ? STEP_SUDDEN : STEP_SMOOTH;
}

StepResult path_step(Path *path, const Stops *stops) {
  Run *run = path->run;
  Model *model = &run->model;
  const Survey committed = run->survey;
  double start = gauge(run, stops), deflection = run->now.deflection;
  for (int failures = 0; path->trouble < MOST_FAILURES;) {
    Plan plan = {.share = path->scale};
    bool solved = plan_step(path, stops, failures, &plan) && solve(run, &plan.constraint, plan.search);
    bool shortest = plan.share <= LEAST_SCALE, buckles = solved && has_passed_bifurcation(run);
    double excess = solved ? pace_excess(path, plan.factor_change, committed.softening) : 0;
    if (solved && (shortest || (excess <= TOO_LONG && !buckles))) {
      double scale = fmin(fmin(1, 2 * path->scale), plan.share / excess);
      solved =
          land_on(run, &plan, (Constraint){HOLD_DEFLECTION, NULL, stops->deflection}, deflection) &&
          land_on(run, &plan, (Constraint){HOLD_FACTOR, NULL, stops->load_factor}, model->committed_factor) &&
          locate(run, stops, &plan, start);
      if (solved) {
        path->scale = fmax(scale, LEAST_SCALE);
        path->buckled = buckles;
        path->trouble = fmax(0, path->trouble - FORGIVEN);
        return accept(path, excess > TOO_LONG);
      }
    }
    failures += !solved;
    path->trouble += !solved;
    double cut = solved ? fmax(0.1, fmin(0.5, 1 / excess)) : (plan.follows_bond ? 0.8 : 0.4);
    path->scale = fmax(cut * fmin(plan.share, path->scale), LEAST_SCALE);
    model_revert(model);
    run->survey = committed;
  }
  return STEP_FAILED;
}

StepResult path_jump(Path *path, const Stops *stops) {
  Run *run = path->run;
  Model *model = &run->model;
  for (int attempt = 0; attempt < JUMP_TRIES; attempt++) {
    double share = 0.02 * pow(3, attempt);
    model_respond(model, TANGENT_POSITIVE);
    const double *response = newton_load_response(&run->newton);
    Constraint hold = attempt % 2 ? (Constraint){HOLD_NORMAL, model->pattern, 0} : path_hold(run);
    if (response) {
      double factor_change = run->direction * share / pace_of(path, response).movement;
      double origin = constraint_value(model, &hold);
      hold.target = origin + factor_change * (hold.normal ? model_dot(model, hold.normal, response)
                                                          : model_deflection(model, response));
      if (hold.kind == HOLD_DEFLECTION &&
          (stops->deflection - origin) * (stops->deflection - hold.target) < 0)
        hold.target = stops->deflection;
      if (newton_solve(&run->newton, &hold, SEARCH_DOWNHILL)) {
        run->survey = survey_model(model);
        path->scale = 0.1;
        path->trouble = 0;
        return accept(path, true);
      }
    }
    model_revert(model);
  }
  return STEP_FAILED;
}

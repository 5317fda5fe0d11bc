#include "solve/path.h"

#include "solve/step_control.h"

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

bool path_create(Path *path, Newton *newton, Arena *arena) {
  System *system = newton->system;
  *path = (Path){.newton = newton,
                 .system = system,
                 .start = ARENA_NEW(arena, double, system->size),
                 .normal = ARENA_NEW(arena, double, system->size),
                 .last_step = ARENA_NEW(arena, double, system->movement_size)};
  return path->start && path->normal && path->last_step;
}

double path_movement(const Path *path) {
  return system_distance(path->system, path->system->state, path->start);
}

void path_begin(Path *path, double direction, double farthest_factor, double step_size) {
  System *system = path->system;
  const double *response = newton_load_response(path->newton);
  memcpy(path->start, system->state, (size_t)system->size * sizeof *path->start);
  path->direction = direction;
  path->step_size = step_size;
  path->reference_factor = fmin(
      farthest_factor, system->failure ? system->failure->elastic_limit(system, response, direction) : NAN);
  path->reference_movement = path->reference_factor * system_movement(system, response);
  path->scale = 1;
  path->travelled = path->trouble = 0;
  path->jumped = true;
  path->bifurcated = false;
}

Constraint path_hold(Newton *newton) {
  const System *system = newton->system;
  const double *response = newton_load_response(newton);
  // The monitor can stand for the beam only while it takes a fair part in the movement.
  if (response && fabs(system_monitor(system, response)) > 0.3 * system_movement(system, response))
    return (Constraint){HOLD_MONITOR, NULL, 0};
  return (Constraint){HOLD_NORMAL, system->pattern, 0};
}

typedef struct {
  Constraint constraint;
  double origin;        // the constraint's value in the committed state
  double factor_change; // as the tangent predicts it
  double share;         // of the longest step allowed
  bool follows_cohesion;
  Search search;
} Plan;

// Whether the step must be steered by the softening springs, since the displacements may turn back.
static bool cohesion_leads(const Path *path, const StepSize *size) {
  const StepEnergies *last = &path->system->last_step;
  bool dissipated_most = last->cohesive > last->plastic && last->cohesive > 0.05 * fabs(last->work);
  return dissipated_most || last->work < 0 || size->cohesive.softening > size->movement / 2;
}

// The movements of `response`: the normal of the classical arc-length step.
static void movement_normal(const System *system, const double *response, double *normal) {
  memset(normal, 0, (size_t)system->size * sizeof *normal);
  for (int i = 0; i < system->movement_size; i++)
    normal[i] = system->movement_scale[i] * system->movement_scale[i] * response[i];
}

static void shorten(Plan *plan, Constraint stop, double origin, double share) {
  plan->constraint = stop;
  plan->origin = origin;
  plan->factor_change *= share;
  plan->share *= share;
}

static void aim(Plan *plan, const System *system, Constraint stop, double per_factor) {
  double origin = constraint_value(system, &stop),
         needed = (stop.target - origin) / (per_factor * plan->factor_change);
  if (needed > 0 && needed < 1.2)
    shorten(plan, stop, origin, needed);
}

// After a failure every second attempt is plain: it moves the loads on, which a beam without snap-back
// always allows.
static bool plan_step(Path *path, const Stops *stops, int failures, Plan *plan) {
  System *system = path->system;
  bool plain = failures % 2;
  if (path->jumped && system->cracked && failures < 2)
    system_respond(system, TANGENT_RELOADING);
  const double *response = newton_load_response(path->newton);
  if (!response)
    return false;
  StepSize size = step_size_of(path, response);
  *plan = (Plan){.constraint = {HOLD_NORMAL, path->normal, 0}, .share = path->scale};
  bool may_follow = !path->jumped && size.cohesive.softening > 0,
       leads = may_follow && cohesion_leads(path, &size);
  // Where the displacements have failed twice to steer, the springs get a try.
  plan->follows_cohesion = leads || (may_follow && failures == 2);
  double onward = path->direction * sign(system_dot(system, system->pattern, response));
  if (plan->follows_cohesion) {
    system->failure->softening_normal(system, path->normal);
    bool turns_back = sign(system_dot(system, path->normal, response)) != onward;
    plan->follows_cohesion = !plain || (turns_back && failures == 1);
    if (plan->follows_cohesion && turns_back && system->last_step.plastic > 0) {
      system_respond(system, TANGENT_DEBONDING);
      response = newton_load_response(path->newton);
      if (!response)
        return false;
      size = step_size_of(path, response);
    }
    if (plan->follows_cohesion)
      onward = sign(system_dot(system, path->normal, response));
  } else {
    movement_normal(system, response, path->normal);
    if (system->large_rotations && !path->jumped && !plain)
      onward = sign(system_dot(system, path->normal, path->last_step));
  }
  if (plain && !plan->follows_cohesion) {
    plan->constraint.normal = system->pattern;
    plan->search = SEARCH_STABLE;
  }
  plan->factor_change = onward * plan->share / fmax(size.movement, size.cohesive.any);
  plan->origin = constraint_value(system, &plan->constraint);
  plan->constraint.target =
      plan->origin + plan->factor_change * system_dot(system, plan->constraint.normal, response);
  if (!plain) {
    aim(plan, system, (Constraint){HOLD_MONITOR, NULL, stops->monitor}, system_monitor(system, response));
    aim(plan, system, (Constraint){HOLD_FACTOR, NULL, stops->load_factor}, 1);
  }
  return isfinite(plan->factor_change);
}

static bool solve(Path *path, const Constraint *constraint, Search search) {
  return newton_solve(path->newton, constraint, search) == SOLVE_CONVERGED;
}

// If the step has passed a value of the monitor or load factor at which it must stop, solves for that
// instead.
static bool land_on(Path *path, Plan *plan, Constraint stop, double origin) {
  double reached = constraint_value(path->system, &stop), share = (stop.target - origin) / (reached - origin);
  if (plan->constraint.kind == stop.kind || !(share > 0 && share < 1))
    return true;
  shorten(plan, stop, origin, share);
  return solve(path, &stop, plan->search);
}

// 1 where the step meets a limit, or a stop that no constraint can aim at.
static double gauge(const Path *path, const Stops *stops) {
  const System *system = path->system;
  double ratio = system->limits.next;
  if (system->failure)
    ratio = fmax(ratio, system->failure->yield_ratio(system));
  if (system->failure && !isnan(stops->slip))
    ratio = fmax(ratio, system->failure->largest_slip(system, system->state) / stops->slip);
  return fmax(ratio, 2 - path->direction * system->factor / stops->least_factor);
}

// Shortens the step until the gauge stands at 1, by the Illinois form of false position.
static bool locate(Path *path, const Stops *stops, const Plan *plan, double start) {
  double share[2] = {0, 1}, excess[2] = {start - 1, gauge(path, stops) - 1}, now = excess[1];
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
    if (!solve(path, &constraint, plan->search))
      return false;
    now = gauge(path, stops) - 1;
    int side = now > 0;
    excess[!side] /= side == last ? 2 : 1;
    share[side] = next;
    excess[side] = now;
    last = side;
  }
  return true;
}

// A straight column stays in equilibrium past its buckling load, and only the tangent shows it.
static bool has_passed_bifurcation(Path *path) {
  System *system = path->system;
  if (!system->large_rotations || system->plastic_dissipation > 0 || system->cohesive_dissipation > 0 ||
      system->cracked)
    return false;
  const double *response = newton_load_response(path->newton);
  bool rising = path->direction * (system->factor - system->committed_factor) > 0;
  return rising && response && system_dot(system, system->pattern, response) > 0 &&
         !system->methods->is_stable(system);
}

static SolveReason accept(Path *path, bool sudden) {
  const System *system = path->system;
  for (int i = 0; i < system->movement_size; i++)
    path->last_step[i] = system->state[i] - system->committed[i];
  path->travelled += system_movement(system, path->last_step);
  path->jumped = sudden;
  return SOLVE_CONVERGED;
}

SolveReason path_step(Path *path, const StepRequest *request) {
  const Stops *stops = &request->stops;
  System *system = path->system;
  double start = gauge(path, stops), monitor = system_monitor(system, system->committed);
  for (int failures = 0; path->trouble < MOST_FAILURES;) {
    Plan plan = {.share = path->scale};
    bool solved = plan_step(path, stops, failures, &plan) && solve(path, &plan.constraint, plan.search);
    bool shortest = plan.share <= LEAST_SCALE, buckles = solved && has_passed_bifurcation(path);
    double excess = solved ? step_overrun(path, request, plan.factor_change) : 0;
    if (solved && (shortest || (excess <= TOO_LONG && !buckles))) {
      double scale = fmin(fmin(1, 2 * path->scale), plan.share / excess);
      solved = land_on(path, &plan, (Constraint){HOLD_MONITOR, NULL, stops->monitor}, monitor) &&
               land_on(path, &plan, (Constraint){HOLD_FACTOR, NULL, stops->load_factor},
                       system->committed_factor) &&
               locate(path, stops, &plan, start);
      if (solved) {
        path->scale = fmax(scale, LEAST_SCALE);
        path->bifurcated = buckles;
        path->trouble = fmax(0, path->trouble - FORGIVEN);
        return accept(path, excess > TOO_LONG);
      }
    }
    failures += !solved;
    path->trouble += !solved;
    double cut = solved ? fmax(0.1, fmin(0.5, 1 / excess)) : (plan.follows_cohesion ? 0.8 : 0.4);
    path->scale = fmax(cut * fmin(plan.share, path->scale), LEAST_SCALE);
    system_revert(system);
  }
  return SOLVE_GAVE_UP;
}

SolveReason path_jump(Path *path, const Stops *stops) {
  System *system = path->system;
  for (int attempt = 0; attempt < JUMP_TRIES; attempt++) {
    double share = 0.02 * pow(3, attempt);
    system_respond(system, TANGENT_POSITIVE);
    const double *response = newton_load_response(path->newton);
    Constraint hold = attempt % 2 ? (Constraint){HOLD_NORMAL, system->pattern, 0} : path_hold(path->newton);
    if (response) {
      double factor_change = path->direction * share / step_size_of(path, response).movement;
      double origin = constraint_value(system, &hold);
      hold.target = origin + factor_change * (hold.normal ? system_dot(system, hold.normal, response)
                                                          : system_monitor(system, response));
      if (hold.kind == HOLD_MONITOR && (stops->monitor - origin) * (stops->monitor - hold.target) < 0)
        hold.target = stops->monitor;
      if (solve(path, &hold, SEARCH_DOWNHILL)) {
        path->scale = 0.1;
        path->trouble = 0;
        return accept(path, true);
      }
    }
    system_revert(system);
  }
  return SOLVE_GAVE_UP;
}

#include "solve/path.h"

#include "solve/step_control.h"

#include <gsl/gsl_roots.h>
#include <stdlib.h>
#include <string.h>

static double sign(double value) {
  return value < 0 ? -1 : 1;
}

bool path_create(Path *path, Newton *newton, Arena *arena) {
  System *system = newton->system;
  *path = (Path){.newton = newton,
                 .system = system,
                 .options = newton->options,
                 .start = ARENA_NEW(arena, double, system->size),
                 .normal = ARENA_NEW(arena, double, system->size),
                 .last_step = ARENA_NEW(arena, double, system->size)};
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
  path->slack_factor = path->options->path.slack * path->newton->force_scale / system->load_magnitude;
  path->play_factor = path->options->path.play * path->newton->force_scale / system->load_magnitude;
  path->scale = 1;
  path->travelled = 0;
  path->jumped = true;
  path->bifurcated = false;
}

// Unlike the monitor, the displacement on which the loads work holds any mechanism that they drive.
static Constraint hold_loads_displacement(const System *system) {
  return (Constraint){HOLD_NORMAL, system->pattern, system_dot(system, system->pattern, system->state)};
}

Constraint path_hold(Newton *newton) {
  const System *system = newton->system;
  const double *response = newton_load_response(newton);
  // The monitor can stand for the system only while it takes a fair part in the movement.
  if (response && fabs(system_monitor(system, response)) >
                      newton->options->path.monitor_share * system_movement(system, response))
    return (Constraint){HOLD_MONITOR, NULL, system_monitor(system, system->state)};
  return hold_loads_displacement(system);
}

typedef struct {
  Constraint constraint;
  double origin;        // the constraint's value in the committed state
  double factor_change; // as the tangent predicts it
  double share;         // of the longest step allowed
  Search search;
} Plan;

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
  if (needed > 0 && needed < 1)
    shorten(plan, stop, origin, needed);
}

// Arc-length; or, while cohesive springs soften, a step in the energy that they dissipate, since the
// displacements may then turn back.
static double steer_along_path(Path *path, const double *response) {
  const System *system = path->system;
  // Springs that hardly move beside what yields cannot steer it.
  bool debonds = system->last_step.cohesive >= path->options->path.cohesive_share * system->last_step.plastic;
  if (!path->jumped && debonds && system->failure && system->failure->softening_normal(system, path->normal))
    return sign(system_dot(system, path->normal, response));
  movement_normal(system, response, path->normal);
  // With large rotations the loads may do no work at a turning point, so the last step says which way is on.
  // A crack turns the path too sharply for that.
  if (system->large_rotations && !system->cracked && !path->jumped)
    return sign(system_dot(system, path->normal, path->last_step));
  return path->direction * sign(system_dot(system, system->pattern, response));
}

// With cracks open, the tangent leads a step far into one that closes. The last step is the better guide, and
// it is not trusted for more than twice its length.
static void start_from_last_step(Path *path, Plan *plan) {
  System *system = path->system;
  double times =
      (plan->constraint.target - plan->origin) / system_dot(system, system->pattern, path->last_step);
  if (!(times > 0 && isfinite(times)))
    return;
  shorten(plan, plan->constraint, plan->origin, fmin(1, 2 / times));
  vector_add(system->size, system->state, fmin(times, 2), path->last_step);
  plan->constraint.target = constraint_value(system, &plan->constraint);
  system_respond(system, TANGENT_LOADING);
}

// A nearby search follows the path. A stable one moves the loads on, which is possible wherever there is no
// snap-back, and so gets past corners of the path at which its tangent misleads.
static bool plan_step(Path *path, const Stops *stops, Search search, Plan *plan) {
  System *system = path->system;
  // A break leaves yielded material just unloaded, so the exact tangent after it is a poor guide.
  if (path->jumped && system->cracked)
    system_respond(system, TANGENT_RELOADING);
  *plan = (Plan){.constraint = {HOLD_NORMAL, search == SEARCH_NEARBY ? path->normal : system->pattern, 0},
                 .share = path->scale,
                 .search = search};
  const double *response = newton_load_response(path->newton);
  if (!response)
    return false;
  StepSize size = step_size_of(path, response);
  double onward = search == SEARCH_NEARBY
                      ? steer_along_path(path, response)
                      : path->direction * sign(system_dot(system, system->pattern, response));
  plan->factor_change = onward * plan->share / fmax(size.movement, size.cohesive);
  plan->origin = constraint_value(system, &plan->constraint);
  plan->constraint.target =
      plan->origin + plan->factor_change * system_dot(system, plan->constraint.normal, response);
  if (search == SEARCH_NEARBY) {
    aim(plan, system, (Constraint){HOLD_MONITOR, NULL, stops->monitor}, system_monitor(system, response));
    aim(plan, system, (Constraint){HOLD_FACTOR, NULL, stops->load_factor}, 1);
  }
  if (path->takes_up_play && path->travelled > 0)
    start_from_last_step(path, plan);
  return isfinite(plan->factor_change);
}

static void set_drag(System *system, double drag) {
  if (drag == 0 && system->drag == 0)
    return;
  system->drag = drag;
  system_respond(system, TANGENT_LOADING);
}

// The load that only overcomes the drag is not carried, so it is taken off again, by virtual work on the
// step. Any work on the drag beyond the load's own has come from the system's stored energy.
static void take_off_drag(System *system) {
  double moved = vector_dot_difference(system->size, system->pattern, system->state, system->committed);
  double work = fmin(system->viscous_work, system->factor * moved);
  if (!(work > 0))
    return;
  system->factor -= work / moved;
  system_respond(system, TANGENT_LOADING);
  system->viscous_work -= work;
}

static bool solve(Path *path, const Constraint *constraint, Search search) {
  if (path->takes_up_play && constraint->kind != HOLD_FACTOR) {
    set_drag(path->system, path->options->path.play_drag);
    if (newton_solve_coarsely(path->newton, constraint, search) != SOLVE_CONVERGED)
      return false;
    take_off_drag(path->system);
    if (fabs(path->system->factor) < path->play_factor)
      return true;
  }
  set_drag(path->system, 0);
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

double path_fall(const Path *path, double least_factor) {
  double scale = fmax(fabs(least_factor), path->reference_factor / 10);
  return 1 + (least_factor - path->direction * path->system->factor) / scale;
}

// 1 where the step meets a limit, or a stop that no constraint can aim at.
static double gauge(const Path *path, const Stops *stops) {
  const System *system = path->system;
  double ratio = system->limits.next;
  if (system->failure)
    ratio = fmax(ratio, system->failure->yield_ratio(system));
  if (system->failure && !isnan(stops->slip))
    ratio = fmax(ratio, system->failure->largest_slip(system, system->state) / stops->slip);
  return fmax(ratio, path_fall(path, stops->least_factor));
}

// The search for the share of a step at which the gauge stands at 1.
typedef struct {
  Path *path;
  const Stops *stops;
  const Plan *plan;
  double start;        // the gauge less 1, at share 0
  double share, here;  // the share last solved for, and the same there
  double nearest_past; // the share nearest to the root at which the gauge is over 1
  bool failed;
} Locating;

static double gauge_excess(double share, void *context) {
  Locating *locating = context;
  const Plan *plan = locating->plan;
  if (share == 0 || share == locating->share)
    return share == 0 ? locating->start : locating->here;
  Constraint constraint = plan->constraint;
  constraint.target = plan->origin + share * (constraint.target - plan->origin);
  locating->failed = !solve(locating->path, &constraint, plan->search);
  locating->share = share;
  locating->here = locating->failed ? 0 : gauge(locating->path, locating->stops) - 1;
  locating->nearest_past = locating->here > 0 ? share : locating->nearest_past;
  return locating->here;
}

// Shortens the step until the gauge stands at 1, by Brent's method.
static bool locate(Path *path, const Stops *stops, const Plan *plan, double start) {
  Locating locating = {path, stops, plan, start - 1, 1, gauge(path, stops) - 1, 1, false};
  if (locating.here <= LIMIT_TOLERANCE || start >= 1)
    return true;
  gsl_root_fsolver *brent = isfinite(locating.here) ? gsl_root_fsolver_alloc(gsl_root_fsolver_brent) : NULL;
  if (!brent)
    return false;
  gsl_function function = {gauge_excess, &locating};
  gsl_root_fsolver_set(brent, &function, 0, 1);
  for (int solves = 0;
       solves < path->options->path.locating_solves && fabs(locating.here) > LIMIT_TOLERANCE / 2 &&
       gsl_root_fsolver_x_upper(brent) - gsl_root_fsolver_x_lower(brent) > path->options->path.least_scale;
       solves++)
    gsl_root_fsolver_iterate(brent);
  gsl_root_fsolver_free(brent);
  // A gauge that jumps, as when a bond lets go, cannot be met: the step then ends just past it.
  if (locating.here < -LIMIT_TOLERANCE / 2)
    gauge_excess(locating.nearest_past, &locating);
  return !locating.failed;
}

// A straight column stays in equilibrium past its buckling load, and only the tangent shows it.
static bool has_passed_bifurcation(Path *path) {
  System *system = path->system;
  if (!system->large_rotations || path->direction * (system->factor - system->committed_factor) <= 0)
    return false;
  const double *response = newton_load_response(path->newton);
  return response && system_dot(system, system->pattern, response) > 0 && newton_has_buckled(path->newton);
}

static SolveReason accept(Path *path, bool sudden) {
  const System *system = path->system;
  for (int i = 0; i < system->size; i++)
    path->last_step[i] = system->state[i] - system->committed[i];
  path->travelled += system_movement(system, path->last_step);
  path->jumped = sudden;
  return SOLVE_CONVERGED;
}

// Takes the step again, shorter, for as long as it converges but overruns.
static SolveReason try_step(Path *path, const StepRequest *request, Search search) {
  const Stops *stops = &request->stops;
  System *system = path->system;
  const SolverOptions *options = path->options;
  double start = gauge(path, stops), monitor = system_monitor(system, system->committed);
  for (bool solved = true; solved;) {
    Plan plan;
    solved = plan_step(path, stops, search, &plan) && solve(path, &plan.constraint, search);
    bool bifurcates = solved && has_passed_bifurcation(path);
    double overrun = solved ? step_overrun(path, request, plan.factor_change) : 0;
    if (solved &&
        (plan.share <= options->path.least_scale || (overrun <= options->path.overrun && !bifurcates))) {
      double scale = fmin(fmin(1, 2 * path->scale), plan.share / overrun);
      solved = land_on(path, &plan, (Constraint){HOLD_MONITOR, NULL, stops->monitor}, monitor) &&
               land_on(path, &plan, (Constraint){HOLD_FACTOR, NULL, stops->load_factor},
                       system->committed_factor) &&
               locate(path, stops, &plan, start);
      if (solved) {
        path->scale = fmax(scale, options->path.least_scale);
        path->bifurcated = bifurcates;
        return accept(path, overrun > options->path.overrun);
      }
    }
    double cut = solved ? fmax(0.1, fmin(0.5, 1 / overrun)) : options->path.cut;
    path->scale = fmax(cut * fmin(plan.share, path->scale), options->path.least_scale);
    system_revert(system);
  }
  return system->faulted ? SOLVE_GAVE_UP : SOLVE_RETRY_SMALLER;
}

SolveReason path_step(Path *path, const StepRequest *request) {
  // A load that the caller asks for is always resolved, however small.
  path->takes_up_play = path->system->cracked && !(fabs(request->stops.load_factor) < path->play_factor) &&
                        fmax(request->peak_factor, fabs(path->system->factor)) < path->play_factor;
  set_drag(path->system, path->takes_up_play ? path->options->path.play_drag : 0);
  // With its cracks open it has no path, and its tangent would steer it to and fro.
  if (path->takes_up_play)
    return try_step(path, request, SEARCH_STABLE) == SOLVE_CONVERGED ? SOLVE_CONVERGED : SOLVE_GAVE_UP;
  SolveReason reason = try_step(path, request, SEARCH_NEARBY);
  // Within a snap-back the loads cannot move on without leaving the path, so shorter steps come first.
  bool snaps_back = !path->jumped && path->system->last_step.work < 0;
  for (int retry = 0;
       snaps_back && reason == SOLVE_RETRY_SMALLER && retry < path->options->path.snap_back_retries; retry++)
    reason = try_step(path, request, SEARCH_NEARBY);
  if (reason == SOLVE_RETRY_SMALLER)
    reason = try_step(path, request, SEARCH_STABLE);
  return reason == SOLVE_CONVERGED ? reason : SOLVE_GAVE_UP;
}

// Holds the unbalance back by loads that are then taken away in parts. Nothing is committed on the way, so it
// ends where one solve would have.
static SolveReason release_by_parts(Newton *newton, const Constraint *hold) {
  System *system = newton->system;
  size_t bytes = (size_t)system->size * sizeof(double);
  double *held = malloc(3 * bytes), *unbalance = held + system->size, *reached = unbalance + system->size;
  if (!held)
    return SOLVE_GAVE_UP;
  bool holds_loads = system->holds_loads;
  double left = 1, part = 0.25, factor = system->factor;
  memcpy(held, system->held, bytes);
  memcpy(unbalance, system->residual, bytes);
  memcpy(reached, system->state, bytes);
  system->holds_loads = true;
  while (left > 0 && part >= newton->options->path.least_release && !newton->ran_away) {
    memcpy(system->state, reached, bytes);
    system->factor = factor;
    vector_add(system->size, system->held, fmax(0, left - part), unbalance);
    system_respond(system, TANGENT_LOADING);
    bool solved = newton_solve(newton, hold, SEARCH_DOWNHILL) == SOLVE_CONVERGED;
    memcpy(system->held, held, bytes);
    if (solved) {
      memcpy(reached, system->state, bytes);
      factor = system->factor;
      left -= part;
    }
    part *= solved ? 1.5 : 0.25;
  }
  system->holds_loads = holds_loads;
  free(held);
  return left > 0 ? SOLVE_GAVE_UP : SOLVE_CONVERGED;
}

// With large rotations Newton may come to an equilibrium of higher energy, to which nothing falls. Only
// under constant loads is the energy known well enough to tell.
static SolveReason unless_uphill(const Newton *newton, HoldKind hold, SolveReason reason) {
  const System *system = newton->system;
  bool uphill = reason == SOLVE_CONVERGED && hold == HOLD_FACTOR &&
                -system_step_imbalance(system) > newton->options->path.uphill * system->committed_stored;
  return uphill ? SOLVE_RETRY_SMALLER : reason;
}

// The drag leads the search near, and is then left out, since it would pass for load. If that fails, it is
// off.
static bool rebalance_in_play(Newton *newton, const Constraint *hold) {
  System *system = newton->system;
  double drag = system->drag;
  bool solved = newton_solve_coarsely(newton, hold, SEARCH_DOWNHILL) == SOLVE_CONVERGED;
  set_drag(system, 0);
  solved = solved && newton_solve_coarsely(newton, hold, SEARCH_DOWNHILL) == SOLVE_CONVERGED;
  if (solved)
    system->drag = drag;
  else
    system_revert(system);
  return solved;
}

SolveReason path_rebalance(Newton *newton, Constraint hold) {
  System *system = newton->system;
  if (system->drag > 0 && hold.kind != HOLD_FACTOR && rebalance_in_play(newton, &hold))
    return SOLVE_CONVERGED;
  SolveReason reason = unless_uphill(newton, hold.kind, newton_solve(newton, &hold, SEARCH_DOWNHILL));
  if (reason == SOLVE_RETRY_SMALLER && !newton->ran_away) {
    system_revert(system);
    reason = unless_uphill(newton, hold.kind, release_by_parts(newton, &hold));
  }
  // The monitor has not held a system whose loads have run on, and fed the break with more than was stored.
  bool ran_on = hold.kind == HOLD_MONITOR && system_step_imbalance(system) > system->committed_stored;
  if (reason == SOLVE_CONVERGED && !ran_on)
    return reason;
  system_revert(system);
  return hold.kind == HOLD_MONITOR ? path_rebalance(newton, hold_loads_displacement(system)) : SOLVE_GAVE_UP;
}

static bool jump_by(Path *path, const Stops *stops, Constraint hold, double share) {
  System *system = path->system;
  system_respond(system, TANGENT_POSITIVE);
  const double *response = newton_load_response(path->newton);
  if (!response)
    return false;
  double factor_change = path->direction * share / step_size_of(path, response).movement,
         origin = hold.target;
  hold.target += factor_change *
                 (hold.normal ? system_dot(system, hold.normal, response) : system_monitor(system, response));
  if (hold.kind == HOLD_MONITOR && (stops->monitor - origin) * (stops->monitor - hold.target) < 0)
    hold.target = stops->monitor;
  return solve(path, &hold, SEARCH_DOWNHILL);
}

SolveReason path_jump(Path *path, const Stops *stops) {
  System *system = path->system;
  system_respond(system, TANGENT_POSITIVE);
  Constraint hold = path_hold(path->newton);
  double share = path->options->path.first_jump;
  for (int attempt = 0; attempt < path->options->path.jumps && !system->faulted; attempt++) {
    if (jump_by(path, stops, hold, share)) {
      path->scale = 0.1;
      return accept(path, true);
    }
    system_revert(system);
    hold = hold_loads_displacement(system);
    share *= path->options->path.jump_growth;
  }
  return SOLVE_GAVE_UP;
}

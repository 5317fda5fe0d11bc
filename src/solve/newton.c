#include "solve/newton.h"

#include "base/interrupt.h"

#include <string.h>

bool newton_create(Newton *newton, System *system, const SolverOptions *options, Arena *arena) {
  *newton = (Newton){.system = system,
                     .options = options,
                     .correction = ARENA_NEW(arena, double, system->size),
                     .load_response = ARENA_NEW(arena, double, system->size),
                     .force_scale = system->least_force_scale};
  system->residual_stiffness = options->newton.residual_stiffness;
  return newton->correction && newton->load_response;
}

static double measure(const System *system, const Constraint *constraint, const double *vector,
                      double factor) {
  if (constraint->kind == HOLD_FACTOR)
    return factor;
  return constraint->kind == HOLD_MONITOR ? system_monitor(system, vector)
                                          : system_dot(system, constraint->normal, vector);
}

double constraint_value(const System *system, const Constraint *constraint) {
  return measure(system, constraint, system->state, system->factor);
}

static void update(Newton *newton) {
  System *system = newton->system;
  newton->load_response_known &= !system->tangent_changed && !system->pattern_changed;
  if (system->tangent_changed)
    system->methods->factorise(system);
  system->tangent_changed = system->pattern_changed = false;
}

bool newton_linear_solve(Newton *newton, const double *rhs, double *solution) {
  update(newton);
  return newton->system->methods->solve(newton->system, rhs, solution);
}

const double *newton_load_response(Newton *newton) {
  update(newton);
  if (!newton->load_response_known)
    newton->load_response_known =
        newton->system->methods->solve(newton->system, newton->system->pattern, newton->load_response);
  return newton->load_response_known ? newton->load_response : NULL;
}

bool newton_is_stable(Newton *newton) {
  update(newton);
  return newton->system->methods->is_stable(newton->system);
}

bool newton_has_buckled(Newton *newton) {
  System *system = newton->system;
  if (!system->large_rotations || system->cracked || newton_is_stable(newton))
    return false;
  system_respond(system, TANGENT_POSITIVE);
  bool buckled = !newton_is_stable(newton);
  system_respond(system, TANGENT_LOADING);
  return buckled;
}

static double tolerance(const Newton *newton) {
  return newton->tolerance * newton->force_scale;
}

// One Newton direction, and how far along it the trial state now is.
typedef struct {
  double factor_change;
  double load_work; // of `factor_change` times the pattern, along the direction
  double first_slope, distance;
} Line;

// The slope of the potential energy, with the load factor at its new value.
static double slope(const Newton *newton, const Line *line) {
  return -system_dot(newton->system, newton->correction, newton->system->residual) -
         (1 - line->distance) * line->load_work;
}

static bool find_direction(Newton *newton, const Constraint *constraint, double gap, bool balanced,
                           Line *line) {
  System *system = newton->system;
  double *correction = newton->correction;
  *line = (Line){0};
  if (balanced)
    memset(correction, 0, (size_t)system->size * sizeof *correction);
  else if (!newton_linear_solve(newton, system->residual, correction))
    return false;
  if (constraint->kind != HOLD_FACTOR || gap != 0) {
    const double *response = newton_load_response(newton);
    if (!response)
      return false;
    double change =
        (gap + measure(system, constraint, correction, 0)) / measure(system, constraint, response, 1);
    // No solve writes the unknowns that are not yet in use, so a NAN there would stay for good.
    if (!isfinite(change))
      return false;
    vector_add(system->size, correction, -change, response);
    line->factor_change = change;
    line->load_work = -change * system_dot(system, system->pattern, correction);
  }
  line->first_slope = slope(newton, line);
  return isfinite(line->first_slope);
}

static void move_to(Newton *newton, Line *line, double distance) {
  System *system = newton->system;
  double step = distance - line->distance;
  vector_add(system->size, system->state, -step, newton->correction);
  system->factor += step * line->factor_change;
  line->distance = distance;
  system_respond(system, TANGENT_LOADING);
}

// Looks along the line from the full step for the least energy. A tangent without its softening falls short.
// That of a fully damaged part can overshoot by far, so each secant is kept well inside its bracket.
// Where a crack closes the slope is flat, then rises like a wall. A secant creeps along the flat, so one that
// has fallen short gives way to halving, and two points on the wall say where its foot is.
static void search_line(Newton *newton, Line *line, bool may_extend) {
  const double margin = 0.1, enough = -newton->options->newton.slope_share * line->first_slope;
  double low = 0, low_slope = line->first_slope, high = 1, high_slope = slope(newton, line);
  for (int doubling = 0;
       may_extend && high_slope < -enough && doubling < newton->options->newton.line_doublings; doubling++) {
    low = high;
    low_slope = high_slope;
    move_to(newton, line, high *= 2);
    high_slope = slope(newton, line);
  }
  double here = fmax(high_slope, 0), wall = NAN;
  for (int trial = 0; trial < newton->options->newton.line_trials && fabs(here) > enough; trial++) {
    double least = here < 0 ? 0.5 : margin,
           secant = low + (high - low) * fmin(1 - margin, fmax(least, low_slope / (low_slope - high_slope)));
    move_to(newton, line, low > 0 && wall > low && wall < high ? wall : secant);
    here = slope(newton, line);
    wall = here < 0 ? NAN : line->distance - here * (high - line->distance) / (high_slope - here);
    *(here < 0 ? &low : &high) = line->distance;
    *(here < 0 ? &low_slope : &high_slope) = here;
  }
}

// The tangent of a broken part can send a step so far that it crushes or turns the beam out of all
// recognition. As in Levenberg's method, the tangent is stiffened until the step is short and leads downhill.
static bool keep_within_reach(Newton *newton, const Constraint *constraint, double gap, bool balanced,
                              Line *line) {
  System *system = newton->system;
  const SolverOptions *options = newton->options;
  bool found = true;
  while (found && system->residual_stiffness < 1 &&
         ((gap == 0 && line->first_slope >= 0) ||
          system_movement(system, newton->correction) > options->newton.reach * system->length_scale)) {
    system->residual_stiffness *= options->newton.stiffening;
    system_respond(system, TANGENT_POSITIVE);
    found = find_direction(newton, constraint, gap, balanced, line);
  }
  system->residual_stiffness = options->newton.residual_stiffness;
  return found;
}

// One iteration, towards a constraint that is `gap` away. Returns the share of the Newton step that it took,
// or NAN if the tangent is singular.
static double iterate(Newton *newton, const Constraint *constraint, Search search, double gap) {
  System *system = newton->system;
  Line line;
  bool balanced = gap != 0 && system_unbalance(system) <= tolerance(newton);
  // A step that must first reach its constraint is no search for least energy.
  bool descends = gap == 0 || constraint->kind == HOLD_FACTOR;
  bool found = find_direction(newton, constraint, gap, balanced, &line);
  if (search != SEARCH_NEARBY && (!found || !descends || line.first_slope >= 0)) {
    system_respond(system, TANGENT_POSITIVE);
    found = find_direction(newton, constraint, gap, balanced, &line);
  }
  if (found && search == SEARCH_DOWNHILL)
    found = keep_within_reach(newton, constraint, gap, balanced, &line);
  if (!found)
    return NAN;
  newton->iterations++;
  move_to(newton, &line, 1);
  if (descends && line.first_slope < 0 && !(system_unbalance(system) < tolerance(newton)))
    search_line(newton, &line, search != SEARCH_NEARBY && gap == 0);
  return line.distance;
}

static int most_iterations(const SolverOptions *options, Search search) {
  if (search == SEARCH_NEARBY)
    return options->newton.nearby_iterations;
  return search == SEARCH_STABLE ? options->newton.stable_iterations : options->newton.downhill_iterations;
}

// The best that a search has reached so far, and when.
typedef struct {
  double unbalance, released, debonded;
  int iteration;
} Progress;

// The loads do not work on the monitor, so a search that holds it has no energy that must fall.
static bool goes_in_circles(const Newton *newton, Progress *best, int iteration, double unbalance) {
  const double clearly = 1e-4, released = system_step_imbalance(newton->system),
               debonded = newton->system->cohesive_dissipation;
  if (unbalance < best->unbalance || released > best->released + clearly * fabs(best->released) ||
      debonded > (1 + clearly) * best->debonded)
    *best = (Progress){fmin(unbalance, best->unbalance), fmax(released, best->released),
                       fmax(debonded, best->debonded), iteration};
  return iteration - best->iteration >= newton->options->newton.idle_iterations;
}

static SolveReason solve(Newton *newton, const Constraint *constraint, Search search) {
  System *system = newton->system;
  const SolverOptions *options = newton->options;
  double gap = constraint->target - constraint_value(system, constraint), diverged = INFINITY;
  Progress best = {INFINITY, -DBL_MAX, 0, 0};
  newton->ran_away = false;
  for (int iteration = 0; iteration < most_iterations(options, search); iteration++) {
    newton->interrupted = interrupt_requested();
    if (newton->interrupted)
      return SOLVE_GAVE_UP;
    gap *= 1 - iterate(newton, constraint, search, gap);
    double unbalance = system_unbalance(system), force_scale = fmax(newton->force_scale, system->force_scale);
    if (isnan(gap) || isnan(unbalance))
      break;
    if (gap == 0 && unbalance <= newton->tolerance * force_scale) {
      newton->force_scale = force_scale;
      if (constraint->kind == HOLD_FACTOR)
        system->factor = constraint->target;
      system_check_limits(system);
      return SOLVE_CONVERGED;
    }
    newton->ran_away = search == SEARCH_DOWNHILL && gap == 0 && system_step_imbalance(system) > 0 &&
                       system_distance(system, system->state, system->committed) > system->length_scale;
    if (newton->ran_away || unbalance > diverged ||
        (constraint->kind == HOLD_MONITOR && goes_in_circles(newton, &best, iteration, unbalance)))
      break;
    // A search for a stable state may pass through large residuals on its way.
    if (iteration == 0)
      diverged = fmax(options->newton.divergence * unbalance,
                      (search == SEARCH_NEARBY ? 1 : options->newton.divergence) * newton->force_scale);
  }
  return system->faulted ? SOLVE_GAVE_UP : SOLVE_RETRY_SMALLER;
}

SolveReason newton_solve(Newton *newton, const Constraint *constraint, Search search) {
  newton->tolerance = newton->options->newton.tolerance;
  return solve(newton, constraint, search);
}

SolveReason newton_solve_coarsely(Newton *newton, const Constraint *constraint, Search search) {
  // The coarse tolerance is a share of forces that the system has carried, not of the floor under them.
  if (newton->force_scale <= newton->system->least_force_scale)
    return newton_solve(newton, constraint, search);
  newton->tolerance = newton->options->newton.coarse_tolerance;
  return solve(newton, constraint, search);
}

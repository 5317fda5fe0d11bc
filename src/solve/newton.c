#include "solve/newton.h"

#include <string.h>

// Of the largest internal force so far.
static const double TOLERANCE = 1e-7;
// A step is good once the energy's slope along it has fallen to this share of what it was.
static const double SLOPE_SHARE = 0.5;
static const double LOWEST_FLOOR = 1e-12, HIGHEST_FLOOR = 1e-3;
// Growth of the residual, over that of the first iteration, at which a nearby search has lost its way.
static const double LOST = 1e3;
enum { SEARCH_TRIALS = 24, STALLED = 500 };

bool newton_create(Newton *newton, System *system, Arena *arena) {
  *newton = (Newton){.system = system,
                     .correction = ARENA_NEW(arena, double, system->size),
                     .load_response = ARENA_NEW(arena, double, system->size),
                     .force_scale = system->least_force_scale};
  system->residual_stiffness = USUAL_RESIDUAL_STIFFNESS;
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

static double tolerance(const Newton *newton) {
  return TOLERANCE * newton->force_scale;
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

// Looks for the least energy along the line, from the full step. A spent section's tangent can overshoot
// by orders of magnitude, so a wide bracket is narrowed in ratio and a close one by its secant.
static void search_line(Newton *newton, Line *line, bool may_extend) {
  double low = 0, low_slope = line->first_slope, high = INFINITY, high_slope = 0;
  for (int trial = 0; trial < SEARCH_TRIALS; trial++) {
    double here = slope(newton, line);
    if (fabs(here) <= -SLOPE_SHARE * line->first_slope ||
        (here < 0 && isinf(high) && (!may_extend || trial > 8)))
      return;
    *(here < 0 ? &low : &high) = line->distance;
    *(here < 0 ? &low_slope : &high_slope) = here;
    double next = low + (high - low) * fmin(0.9, fmax(0.1, low_slope / (low_slope - high_slope)));
    if (isinf(high))
      next = 2 * low;
    else if (low == 0 && trial > 0)
      next = high / 10;
    else if (low > 0 && high > 4 * low)
      next = sqrt(low * high);
    move_to(newton, line, next);
  }
}

// A step that had to be cut short came from a spent section's tangent, which a higher floor tames. Full steps
// that only creep come from a section softer than the floor.
static void adapt_floor(System *system, double distance, bool creeps) {
  double *floor = &system->residual_stiffness;
  if (distance < 0.2) {
    *floor = fmin(HIGHEST_FLOOR, 3 * *floor / distance);
    system_respond(system, TANGENT_LOADING);
  } else if (distance >= 1) {
    *floor =
        creeps ? fmax(LOWEST_FLOOR, *floor / 30) : fmax(fmin(*floor, USUAL_RESIDUAL_STIFFNESS), *floor / 10);
  }
}

// Loads that no equilibrium can carry send the beam off to any distance.
static bool has_run_away(const System *system) {
  return !(system_movement(system, system->state) < 1e6 * system->length_scale);
}

// Sections that are crushed and cracked through can flip between states for ever while the beam's energy no
// longer changes. What they leave out of balance is small, and the next step takes it up.
static bool only_chatters(const Newton *newton, const Line *line, double unbalance) {
  return fabs(line->first_slope) < 1e-6 * newton->system->stored && unbalance < 1e-3 * newton->force_scale;
}

static bool iterate(Newton *newton, const Constraint *constraint, Search search) {
  System *system = newton->system;
  double gap = constraint->target - constraint_value(system, constraint),
         unbalance = system_unbalance(system);
  const int limits[] = {[SEARCH_NEARBY] = 25, [SEARCH_STABLE] = 60, [SEARCH_DOWNHILL] = 600};
  double first_unbalance = 0;
  system->residual_stiffness = fmax(system->residual_stiffness, USUAL_RESIDUAL_STIFFNESS);
  for (int iteration = 0; iteration < limits[search]; iteration++) {
    Line line;
    bool balanced = gap != 0 && unbalance <= tolerance(newton);
    // A step that must first reach its constraint is no search for least energy.
    bool descends = gap == 0 || constraint->kind == HOLD_FACTOR;
    bool found = find_direction(newton, constraint, gap, balanced, &line);
    if (search != SEARCH_NEARBY && (!found || !descends || line.first_slope >= 0)) {
      system_respond(system, TANGENT_POSITIVE);
      found = find_direction(newton, constraint, gap, balanced, &line);
    }
    if (!found)
      return false;
    newton->iterations++;
    move_to(newton, &line, 1);
    double before = unbalance;
    unbalance = system_unbalance(system);
    bool progressed = unbalance < (search == SEARCH_NEARBY ? before / 2 : tolerance(newton));
    // Turning elements leave a residual that the next iteration removes, and that says nothing of energy.
    bool turning = system->large_rotations && search == SEARCH_NEARBY && iteration < 4;
    if (descends && line.first_slope < 0 && !progressed && !turning) {
      search_line(newton, &line, search != SEARCH_NEARBY && gap == 0);
      unbalance = system_unbalance(system);
    }
    gap *= 1 - line.distance;
    adapt_floor(system, line.distance, iteration > 1 && unbalance > before / 2 && unbalance < before);
    first_unbalance = iteration == 0 ? fmax(unbalance, newton->force_scale / LOST) : first_unbalance;
    if (isnan(unbalance) || has_run_away(system) ||
        (search == SEARCH_NEARBY && unbalance > LOST * first_unbalance))
      return false;
    if (gap == 0 && (unbalance <= TOLERANCE * fmax(newton->force_scale, system->force_scale) ||
                     (iteration >= STALLED && only_chatters(newton, &line, unbalance)))) {
      newton->force_scale = fmax(newton->force_scale, system->force_scale);
      if (constraint->kind == HOLD_FACTOR)
        system->factor = constraint->target;
      return true;
    }
  }
  return false;
}

SolveReason newton_solve(Newton *newton, const Constraint *constraint, Search search) {
  if (!iterate(newton, constraint, search))
    return newton->system->faulted ? SOLVE_GAVE_UP : SOLVE_RETRY_SMALLER;
  system_check_limits(newton->system);
  return SOLVE_CONVERGED;
}

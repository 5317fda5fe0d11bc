#include "solve/newton.h"

#include "model/response.h"

#include <string.h>

// Of the largest internal force so far.
static const double TOLERANCE = 1e-7;
// A strain so small that its force is the least worth resolving.
static const double NEGLIGIBLE_STRAIN = 1e-7;
// A step is good once the energy's slope along it has fallen to this share of what it was.
static const double SLOPE_SHARE = 0.5;
static const double LOWEST_FLOOR = 1e-12, HIGHEST_FLOOR = 1e-3;
// Growth of the residual, over that of the first iteration, at which a nearby search has lost its way.
static const double LOST = 1e3;
enum { SEARCH_TRIALS = 24, STALLED = 500 };

bool newton_create(Newton *newton, Model *model, Error *error) {
  *newton = (Newton){.model = model,
                     .excess = ARENA_NEW(model->arena, double, model->size),
                     .load_response = ARENA_NEW(model->arena, double, model->size),
                     .force_scale = NEGLIGIBLE_STRAIN * model->cross.axial_stiffness};
  if (!newton->excess || !newton->load_response)
    return fail_out_of_memory(error);
  newton->linear = linear_create(model, error);
  return newton->linear != NULL;
}

static double measure(const Model *model, const Constraint *constraint, const double *vector, double factor) {
  if (constraint->kind == HOLD_FACTOR)
    return factor;
  return constraint->kind == HOLD_DEFLECTION ? model_deflection(model, vector)
                                             : model_dot(model, constraint->normal, vector);
}

double constraint_value(const Model *model, const Constraint *constraint) {
  return measure(model, constraint, model->state, model->factor);
}

static void update(Newton *newton) {
  if (linear_update(newton->linear))
    newton->load_response_known = false;
}

bool newton_linear_solve(Newton *newton, const double *rhs, double *solution) {
  update(newton);
  return linear_solve(newton->linear, rhs, solution);
}

const double *newton_load_response(Newton *newton) {
  update(newton);
  if (!newton->load_response_known)
    newton->load_response_known = linear_solve(newton->linear, newton->model->pattern, newton->load_response);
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
  return -model_dot(newton->model, newton->excess, newton->model->residual) -
         (1 - line->distance) * line->load_work;
}

static bool find_direction(Newton *newton, const Constraint *constraint, double gap, bool balanced,
                           Line *line) {
  Model *model = newton->model;
  double *excess = newton->excess;
  *line = (Line){0};
  if (balanced)
    memset(excess, 0, (size_t)model->size * sizeof *excess);
  else if (!newton_linear_solve(newton, model->residual, excess))
    return false;
  if (constraint->kind != HOLD_FACTOR || gap != 0) {
    const double *response = newton_load_response(newton);
    if (!response)
      return false;
    double change = (gap + measure(model, constraint, excess, 0)) / measure(model, constraint, response, 1);
    vector_add(model->size, excess, -change, response);
    line->factor_change = change;
    line->load_work = -change * model_dot(model, model->pattern, excess);
  }
  line->first_slope = slope(newton, line);
  return isfinite(line->first_slope);
}

static void move_to(Newton *newton, Line *line, double distance) {
  Model *model = newton->model;
  double step = distance - line->distance;
  vector_add(model->size, model->state, -step, newton->excess);
  model->factor += step * line->factor_change;
  line->distance = distance;
  model_respond(model, TANGENT_LOADING);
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
static void adapt_floor(Model *model, double distance, bool creeps) {
  double *floor = &model->how.residual_stiffness;
  if (distance < 0.2) {
    *floor = fmin(HIGHEST_FLOOR, 3 * *floor / distance);
    model_respond(model, TANGENT_LOADING);
  } else if (distance >= 1) {
    *floor =
        creeps ? fmax(LOWEST_FLOOR, *floor / 30) : fmax(fmin(*floor, USUAL_RESIDUAL_STIFFNESS), *floor / 10);
  }
}

// Loads that no equilibrium can carry send the beam off to any distance.
static bool has_run_away(const Model *model) {
  return !(model_largest_movement(model, model->state) < 1e6 * model->input->beam.length);
}

// Sections that are crushed and cracked through can flip between states for ever while the beam's energy no
// longer changes. What they leave out of balance is small, and the next step takes it up.
static bool only_chatters(const Newton *newton, const Line *line, double unbalance) {
  return fabs(line->first_slope) < 1e-6 * newton->model->stored && unbalance < 1e-3 * newton->force_scale;
}

bool newton_solve(Newton *newton, const Constraint *constraint, Search search) {
  Model *model = newton->model;
  double gap = constraint->target - constraint_value(model, constraint), unbalance = model_unbalance(model);
  const int limits[] = {[SEARCH_NEARBY] = 25, [SEARCH_STABLE] = 60, [SEARCH_DOWNHILL] = 600};
  double first_unbalance = 0;
  model->how.residual_stiffness = fmax(model->how.residual_stiffness, USUAL_RESIDUAL_STIFFNESS);
  for (int iteration = 0; iteration < limits[search]; iteration++) {
    Line line;
    bool balanced = gap != 0 && unbalance <= tolerance(newton);
    // A step that must first reach its constraint is no search for least energy.
    bool descends = gap == 0 || constraint->kind == HOLD_FACTOR;
    bool found = find_direction(newton, constraint, gap, balanced, &line);
    if (search != SEARCH_NEARBY && (!found || !descends || line.first_slope >= 0)) {
      model_respond(model, TANGENT_POSITIVE);
      found = find_direction(newton, constraint, gap, balanced, &line);
    }
    if (!found)
      return false;
    newton->iterations++;
    move_to(newton, &line, 1);
    double before = unbalance;
    unbalance = model_unbalance(model);
    bool progressed = unbalance < (search == SEARCH_NEARBY ? before / 2 : tolerance(newton));
    // Turning elements leave a residual that the next iteration removes, and that says nothing of energy.
    bool turning = model->corotational && search == SEARCH_NEARBY && iteration < 4;
    if (descends && line.first_slope < 0 && !progressed && !turning) {
      search_line(newton, &line, search != SEARCH_NEARBY && gap == 0);
      unbalance = model_unbalance(model);
    }
    gap *= 1 - line.distance;
    adapt_floor(model, line.distance, iteration > 1 && unbalance > before / 2 && unbalance < before);
    first_unbalance = iteration == 0 ? fmax(unbalance, newton->force_scale / LOST) : first_unbalance;
    if (isnan(unbalance) || has_run_away(model) ||
        (search == SEARCH_NEARBY && unbalance > LOST * first_unbalance))
      return false;
    if (gap == 0 && (unbalance <= TOLERANCE * fmax(newton->force_scale, model->force_scale) ||
                     (iteration >= STALLED && only_chatters(newton, &line, unbalance)))) {
      newton->force_scale = fmax(newton->force_scale, model->force_scale);
      if (constraint->kind == HOLD_FACTOR)
        model->factor = constraint->target;
      return true;
    }
  }
  return false;
}

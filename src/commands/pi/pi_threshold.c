// Limits in terms of the SDOF system, and the asymptotes that energy balance gives them.
#include "analysis/warnings.h"
#include "commands/pi/pi.h"

#include <math.h>

enum { PIECES = 4000 }; // of a curve, when its area is summed

#define WEAK_REBOUND 0.7 // of the inbound resistance; late rebounds from a falling pulse stay under it

static double motion_at_rotation(const ResistanceCurve *curve, double rotation) {
  for (int i = 1; i < curve->count; i++) {
    ResistancePoint from = curve->points[i - 1];
    ResistancePoint to = curve->points[i];
    if (from.rotation >= rotation)
      return from.motion;
    if (to.rotation >= rotation)
      return from.motion +
             (to.motion - from.motion) * (rotation - from.rotation) / (to.rotation - from.rotation);
  }
  return INFINITY;
}

static void place_limit(const SdofSystem *system, const PiLimit *limit, Swing swing, PiThreshold *threshold) {
  const ResistanceCurve *curve = &system->curves[swing];
  double sign = swing == INBOUND ? system->deflection_sign : -system->deflection_sign;
  double elastic_limit = swing == INBOUND ? system->elastic_limit : system->rebound_elastic_limit;
  double motion = fmin(motion_at_rotation(curve, limit->bounds.support_rotation),
                       limit->bounds.ductility * elastic_limit);
  threshold->motion[swing] = fmin(motion, limit->bounds.deflection - sign * system->initial_deflection);
  threshold->on_curve[swing] = fmin(limit->rupture ? curve->first_rupture : INFINITY,
                                    curve->end == END_COLLAPSE ? resistance_end(curve) : INFINITY);
}

typedef struct {
  double energy, resistance; // the area under a curve, and its highest point
} Capacity;

static Capacity capacity_up_to(const ResistanceCurve *curve, double motion) {
  Capacity capacity = {0};
  for (int i = 1; i < curve->count && curve->points[i - 1].motion < motion; i++) {
    ResistancePoint from = curve->points[i - 1];
    int hint = i - 1;
    ResistancePoint to =
        curve->points[i].motion > motion ? resistance_at(curve, motion, &hint) : curve->points[i];
    capacity.energy += (from.resistance + to.resistance) / 2 * (to.motion - from.motion);
    capacity.resistance = fmax(capacity.resistance, to.resistance);
  }
  return capacity;
}

// A sudden steady pressure does work p x, and a short pulse gives the energy i^2 / 2m. The limit is
// reached when either fills the area under the curve, or when what springs back fills the other curve's.
static void balance_energy(const SdofSystem *system, PiThreshold *threshold) {
  const ResistanceCurve *inbound = &system->curves[INBOUND];
  const ResistanceCurve *rebound = &system->curves[REBOUND];
  double limit = fmin(threshold->motion[INBOUND], threshold->on_curve[INBOUND]);
  double impulsive_energy = NAN;
  int hint = 0;
  for (int i = 1; i <= PIECES; i++) {
    ResistancePoint point = resistance_at(inbound, limit * i / PIECES, &hint);
    double energy = capacity_up_to(inbound, point.motion).energy;
    threshold->pressure_asymptote = fmax(threshold->pressure_asymptote, energy / point.motion);
    double way_back = fmin(threshold->motion[REBOUND] + point.permanent, threshold->on_curve[REBOUND]);
    double stored = point.resistance * (point.motion - point.permanent) / 2;
    if (isnan(impulsive_energy) &&
        (i == PIECES || (isfinite(way_back) && stored >= capacity_up_to(rebound, way_back).energy)))
      impulsive_energy = energy;
  }
  threshold->impulse_asymptote = sqrt(2 * system->mass * impulsive_energy);
  double way_back = fmin(threshold->motion[REBOUND], threshold->on_curve[REBOUND]);
  threshold->weak_rebound =
      capacity_up_to(rebound, way_back).resistance < WEAK_REBOUND * capacity_up_to(inbound, limit).resistance;
}

static bool check_curve_extent(const PiDiagram *diagram, const PiLimit *limit, const PiThreshold *threshold,
                               Error *error) {
  const ResistanceCurve *curve = &diagram->system.curves[INBOUND];
  const Stage *stage = &diagram->input->stages[diagram->plan.stage];
  if (threshold->motion[INBOUND] <= 0 || threshold->motion[REBOUND] <= 0)
    return fail(error, ERROR_INPUT,
                "%s:%d: the limit \"%s\" is already passed when stage \"%s\" starts, at a deflection of %.4g "
                "mm; raise it",
                diagram->input->path, stage->line, limit->bounds.name, stage->name,
                diagram->system.initial_deflection);
  if (fmin(threshold->motion[INBOUND], threshold->on_curve[INBOUND]) <= resistance_end(curve))
    return true;
  if (curve->end == END_GIVEN_UP)
    return fail(error, ERROR_SOLVER,
                "the solver gave up on the static resistance curve at %.4g mm, short of the limit \"%s\"",
                resistance_end(curve), limit->bounds.name);
  return fail(error, ERROR_INPUT,
              "%s:%d: the beam does not reach the limit \"%s\" within a deflection of %.4g mm; give a nearer "
              "one under `pi.limits` (rupture and ductility need materials with strengths)",
              diagram->input->path, stage->line, limit->bounds.name, resistance_end(curve));
}

// Whether a shot could run off a curve that was cut short, given that one swing's permanent deflection
// shifts the other.
static bool needs_far_curves(const SdofSystem *system, const PiThreshold *threshold) {
  for (Swing swing = INBOUND; swing <= REBOUND; swing++) {
    double shift = fmin(threshold->motion[1 - swing], threshold->on_curve[1 - swing]);
    double farthest = fmin(threshold->motion[swing] + shift, threshold->on_curve[swing]);
    if (system->curves[swing].end == END_NEAR && farthest > resistance_end(&system->curves[swing]))
      return true;
  }
  return false;
}

// Returns whether the curves go far enough.
static bool place_limits(PiDiagram *diagram) {
  bool enough = true;
  for (int i = 0; i < diagram->plan.limit_count; i++) {
    for (Swing swing = INBOUND; swing <= REBOUND; swing++)
      place_limit(&diagram->system, &diagram->plan.limits[i], swing, &diagram->thresholds[i]);
    enough = enough && !needs_far_curves(&diagram->system, &diagram->thresholds[i]);
  }
  return enough;
}

// The beam model only starts its searches from the SDOF system.
static bool check_one_mass(const PiDiagram *diagram, int limit, Error *error) {
  const PiThreshold *threshold = &diagram->thresholds[limit];
  const ResistanceCurve *curve = &diagram->system.curves[INBOUND];
  double motion = fmin(threshold->motion[INBOUND], threshold->on_curve[INBOUND]);
  bool ends_at_rupture = diagram->plan.limits[limit].rupture && curve->first_rupture <= curve->parting;
  Error fault = {0};
  return diagram->plan.model == PI_BEAM ||
         sdof_system_check(&diagram->system, INBOUND, ends_at_rupture ? 0 : motion, &fault) ||
         fail(error, ERROR_INPUT, "%s:%d: the limit \"%s\": %s; or set `pi.model` to beam",
              diagram->input->path, diagram->input->stages[diagram->plan.stage].line,
              diagram->plan.limits[limit].bounds.name, fault.message);
}

bool pi_prepare(const Case *input, const PiPlan *plan, Arena *arena, PiDiagram *diagram, Error *error) {
  *diagram = (PiDiagram){.input = input, .plan = *plan};
  if (!sdof_system_build(input, plan->stage, END_NEAR, arena, &diagram->system, error))
    return false;
  if (!place_limits(diagram)) {
    if (!sdof_system_build(input, plan->stage, END_FAR, arena, &diagram->system, error))
      return false;
    place_limits(diagram);
  }
  for (int i = 0; i < plan->limit_count; i++) {
    if (!check_one_mass(diagram, i, error) ||
        !check_curve_extent(diagram, &plan->limits[i], &diagram->thresholds[i], error))
      return false;
    balance_energy(&diagram->system, &diagram->thresholds[i]);
  }
  return true;
}

// A swing with no limit of its own is taken to go as far as the inbound one.
static double farthest_limit(const PiDiagram *diagram, Swing swing) {
  double farthest = 0;
  for (int i = 0; i < diagram->plan.limit_count; i++) {
    const PiThreshold *threshold = &diagram->thresholds[i];
    double own = fmin(threshold->motion[swing], threshold->on_curve[swing]);
    farthest =
        fmax(farthest, isfinite(own) ? own : fmin(threshold->motion[INBOUND], threshold->on_curve[INBOUND]));
  }
  return farthest;
}

void pi_warn(const PiDiagram *diagram, const Observer *observer) {
  const ResistanceCurve *curves = diagram->system.curves;
  for (const CurveWarning *warning = curves[INBOUND].start_warnings; warning; warning = warning->next)
    warn(observer, "%s", warning->text);
  bool rests_on_monitor = diagram->plan.model != PI_BEAM;
  for (int i = 0; i < diagram->plan.limit_count; i++) {
    const DamageLimit *bounds = &diagram->plan.limits[i].bounds;
    rests_on_monitor |= isfinite(bounds->deflection) || isfinite(bounds->ductility);
  }
  if (rests_on_monitor)
    sdof_system_judge_monitor(&diagram->system, observer);
  for (Swing swing = INBOUND; swing <= REBOUND; swing++)
    sdof_system_warn(&diagram->system, swing, farthest_limit(diagram, swing), observer);
  if (curves[REBOUND].end == END_GIVEN_UP &&
      farthest_limit(diagram, REBOUND) > resistance_end(&curves[REBOUND]))
    warn(observer,
         "the solver gave up on the rebound static curve of the SDOF system at %.4g mm, short of a limit, so "
         "the impulse asymptotes may be wrong",
         resistance_end(&curves[REBOUND]));
}

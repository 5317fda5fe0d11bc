#include "model/damage.h"

#include "analysis/energy_balance.h"
#include "analysis/events.h"
#include "elements/rupture.h"
#include "model/response.h"
#include "model/zones.h"

// A crack advances until its tip is at this share of the strength, so that it always gets somewhere.
static const double CRACK_RELIEF = 0.995;
// A zone's loss of strength that may wait for the next step, and one so large that it counts as a jump.
static const double SMALL_SOFTENING = 2e-3, SUDDEN_SOFTENING = 1e-2;
static const double SUDDEN_FALL = 0.01; // of the load
enum { MOST_SETTLING_SOLVES = 5000 };

bool damage_starts(const Survey *survey) {
  return survey->next.ratio >= 1 - LIMIT_TOLERANCE;
}

bool damage_is_due(const Survey *survey) {
  return damage_starts(survey) || survey->growing.ratio > 1 || survey->stiffness_left < PEAK_STIFFNESS;
}

static double rupture_demand(const Section *section, int reinforcement) {
  int part = 0;
  if (reinforcement < 0)
    return section_rupture_utilisation(section, &part).ratio;
  const Piece *piece = section_piece(section, reinforcement);
  return piece ? piece_rupture_utilisation(piece).ratio : 0;
}

static double crushing_demand(const Section *section, int reinforcement) {
  (void)reinforcement;
  double worst = 0;
  for (int p = 0; p < section->body_count; p++)
    worst = fmax(worst, part_yield_utilisation(&section->body[p]).ratio);
  return worst;
}

// Once a stage for sagging, and once for hogging.
static void report_once(Run *run, Zone *zone, EventKind kind, double y) {
  unsigned bit = 1U << (2 * kind + (zone->hinge.origin->deformation[BENDING] < 0));
  if (!(zone->reported & bit))
    events_add(run, kind, -1, zone->hinge.origin->x, y, &run->now);
  zone->reported |= bit;
}

static void crack(Run *run, Zone *zone, const Limit *limit) {
  report_once(run, zone, limit->kind, limit->y);
  hinge_crack(&zone->hinge, CRACK_RELIEF);
  zone->cracking_part = limit->part;
}

static void break_reinforcement(Run *run, Zone *zone, const Limit *limit) {
  double x = limit->zone && limit->section ? limit->section->x : zone->hinge.origin->x;
  events_add(run, limit->kind, limit->reinforcement, x, limit->y, &run->now);
  for (int s = 0; s < zone->hinge.section_count; s++) {
    Part *part = &section_piece(zone->hinge.sections[s], limit->reinforcement)->part;
    part->intact = run->model.cross.broken;
    part->weakened = true;
  }
}

static bool break_next(Run *run) {
  const Limit *limit = &run->survey.next;
  if (limit->kind == EVENT_TIMBER_SHEAR) {
    events_add(run, limit->kind, -1, limit->section->x, limit->y, &run->now);
    return run_stop(run, STOP_COLLAPSE);
  }
  Zone *zone = limit->zone;
  if (!zone)
    zone = zone_open(&run->model, limit->section, (Demand){rupture_demand, limit->reinforcement}, false,
                     run->error);
  if (!zone)
    return run_stop(run, STOP_NO_CONVERGENCE);
  if (limit->reinforcement >= 0)
    break_reinforcement(run, zone, limit);
  else
    crack(run, zone, limit);
  return true;
}

// Beside a zone a section at its peak moment keeps the strength it has, and leaves the softening to the zone.
static void hold_shielded_sections(Model *model) {
  for (int e = 0; e < model->element_count; e++)
    for (int s = 0; s < model->elements[e].beam.section_count; s++) {
      Section *section = &model->elements[e].beam.sections[s];
      if (section_stiffness_left(section) < 2 * PEAK_STIFFNESS && zone_shields(model, section))
        for (int p = 0; p < section->body_count; p++)
          section->body[p].softening_held = true;
    }
}

static bool open_crushing_zone(Run *run) {
  Model *model = &run->model;
  Section *section = run->survey.softest;
  if (!section->in_hinge && !zone_shields(model, section)) {
    Zone *zone = zone_open(model, section, (Demand){crushing_demand, -1}, true, run->error);
    if (!zone)
      return run_stop(run, STOP_NO_CONVERGENCE);
    double face = zone->hinge.origin->deformation[BENDING] > 0 ? run->input->beam.section.depth : 0;
    report_once(run, zone, EVENT_CRUSHING_HINGE, face - model->cross.axis);
  }
  hold_shielded_sections(model);
  return true;
}

void damage_grow_cracks(Run *run) {
  const Limit *worst = &run->survey.growing;
  if (worst->ratio <= 1)
    return;
  report_once(run, worst->zone, worst->kind, worst->y);
  for (Zone *zone = run->model.zones; zone; zone = zone->next)
    if (zone->cracking_part >= 0 && zone->utilisation > 1)
      hinge_crack(&zone->hinge, CRACK_RELIEF);
}

bool damage_apply(Run *run) {
  damage_grow_cracks(run);
  if (damage_starts(&run->survey) && !break_next(run))
    return false;
  if (run->survey.stiffness_left < PEAK_STIFFNESS && !open_crushing_zone(run))
    return false;
  run->newton.load_response_known = false;
  model_respond(&run->model, TANGENT_LOADING);
  return !run_has_stopped(run);
}

static bool rebalance(Run *run, Constraint hold) {
  Model *model = &run->model;
  hold.target = constraint_value(model, &hold);
  if (newton_solve(&run->newton, &hold, SEARCH_DOWNHILL))
    return true;
  model_revert(model);
  if (hold.kind != HOLD_DEFLECTION)
    return false;
  // The displacement on which the loads work can always be held.
  return rebalance(run, (Constraint){HOLD_NORMAL, model->pattern, 0});
}

bool damage_settle(Run *run, Constraint (*hold)(Run *run)) {
  for (int solve = 0; solve < MOST_SETTLING_SOLVES; solve++) {
    bool breaks = damage_is_due(&run->survey);
    if (!breaks && run->survey.softening < SMALL_SOFTENING)
      return true;
    bool sudden = breaks || run->survey.softening > SUDDEN_SOFTENING;
    if (!damage_apply(run) || !rebalance(run, hold(run)))
      return false;
    // However little the zone has softened, that may set off a snap of the bond.
    sudden |= fabs(run->model.factor - run->model.committed_factor) >
              SUDDEN_FALL * fabs(run->model.committed_factor);
    run->survey = survey_model(&run->model);
    ledger_commit(run, sudden, ledger_imbalance(&run->energies));
    events_stand(run, run->now.time, run->model.factor * run->model.totals.transverse);
  }
  return false;
}

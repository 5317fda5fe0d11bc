#include "model/damage.h"

#include "elements/rupture.h"
#include "model/limit_check.h"
#include "model/loose_lengths.h"
#include "model/response.h"
#include "model/zones.h"

// A crack advances until its tip is at this share of the strength, so that it always gets somewhere.
static const double CRACK_RELIEF = 0.995;
// Slip can take a little of a section's moment while it still bends on, short of its peak.
static const double MOMENT_LOST_TO_SLIP = 0.1;

bool damage_starts(const LimitCheck *check) {
  return check->next.ratio >= 1 - LIMIT_TOLERANCE;
}

bool damage_is_due(const LimitCheck *check) {
  return damage_starts(check) || check->growing.ratio > 1 || check->stiffness_left < PEAK_STIFFNESS ||
         check->buckles;
}

static double rupture_demand(const Section *section, int reinforcement) {
  int part = 0;
  if (reinforcement < 0)
    return section_rupture_utilisation(section, &part).ratio;
  const Piece *piece = section_piece(section, reinforcement);
  return piece && piece_is_whole(piece) ? piece_rupture_utilisation(piece).ratio : 0;
}

static double crushing_demand(const Section *section, int reinforcement) {
  (void)reinforcement;
  double worst = 0;
  for (int p = 0; p < section->body_count; p++)
    worst = fmax(worst, part_yield_utilisation(&section->body[p]).ratio);
  return worst;
}

static void report(const Model *model, EventKind kind, int reinforcement, double x, double y) {
  if (model->listener.broke)
    model->listener.broke(model->listener.context, kind, reinforcement, x, y);
}

// Once a stage for sagging, and once for hogging.
static void report_once(Model *model, Zone *zone, EventKind kind, double y) {
  unsigned bit = 1U << (2 * kind + (zone->hinge.origin->deformation[BENDING] < 0));
  if (!(zone->reported & bit))
    report(model, kind, -1, zone->hinge.origin->x, y);
  zone->reported |= bit;
}

static void crack(Model *model, Zone *zone, const Limit *limit) {
  report_once(model, zone, limit->kind, limit->y);
  hinge_crack(&zone->hinge, CRACK_RELIEF);
  zone->cracking_part = limit->part;
}

static void break_piece(const Model *model, const Section *section, int reinforcement) {
  Piece *piece = section_piece(section, reinforcement);
  if (piece) {
    piece->part.intact = model->cross.broken;
    piece->part.weakened = true;
  }
}

// It breaks over a hinge length, or all through the zone that it is in. The timber is left as it is.
static bool break_reinforcement(Model *model, const Limit *limit, Error *error) {
  Section *origin = limit->section;
  Window window =
      limit->zone ? (Window){.from = limit->zone->hinge.from, .to = limit->zone->hinge.to} : (Window){0};
  if (!limit->zone &&
      !zone_window(model, &origin, (Demand){rupture_demand, limit->reinforcement}, &window, error))
    return false;
  report(model, limit->kind, limit->reinforcement, origin ? origin->x : limit->zone->hinge.origin->x,
         limit->y);
  for (int e = 0; e < model->element_count; e++)
    for (int s = 0; s < model->elements[e].beam.section_count; s++) {
      const Section *section = &model->elements[e].beam.sections[s];
      double middle = (section->from + section->to) / 2;
      if (section == origin || (middle >= window.from && middle <= window.to))
        break_piece(model, section, limit->reinforcement);
    }
  return true;
}

static bool break_next(Model *model, Error *error) {
  const Limit *limit = &model->check.next;
  if (limit->reinforcement >= 0)
    return break_reinforcement(model, limit, error);
  Zone *zone = limit->zone ? limit->zone
                           : zone_open(model, limit->section, (Demand){rupture_demand, -1}, false, error);
  if (zone)
    crack(model, zone, limit);
  return zone != NULL;
}

// Beside a zone a section at its peak moment keeps the strength it has, and leaves the softening to the zone.
static void hold_shielded_sections(Model *model, const Section *at_peak) {
  for (int e = 0; e < model->element_count; e++)
    for (int s = 0; s < model->elements[e].beam.section_count; s++) {
      Section *section = &model->elements[e].beam.sections[s];
      if ((section == at_peak || section_stiffness_left(section) < 2 * PEAK_STIFFNESS) &&
          zone_shields(model, section))
        for (int p = 0; p < section->body_count; p++)
          section->body[p].softening_held = true;
    }
}

static bool open_crushing_zone(Model *model, Section *section, Error *error) {
  if (!section->in_hinge && !zone_shields(model, section)) {
    Zone *zone = zone_open(model, section, (Demand){crushing_demand, -1}, true, error);
    if (!zone)
      return false;
    double face = zone->hinge.origin->deformation[BENDING] > 0 ? model->input->beam.section.depth : 0;
    report_once(model, zone, EVENT_CRUSHING_HINGE, face - model->cross.axis);
  }
  hold_shielded_sections(model, section);
  return true;
}

void damage_grow_cracks(Model *model) {
  const Limit *worst = &model->check.growing;
  if (worst->ratio <= 1)
    return;
  report_once(model, worst->zone, worst->kind, worst->y);
  for (Zone *zone = model->zones; zone; zone = zone->next)
    if (zone->cracking_part >= 0 && zone->utilisation > 1)
      hinge_crack(&zone->hinge, CRACK_RELIEF);
}

static void respond_to_damage(Model *model) {
  for (int e = 0; e < model->element_count; e++)
    beam_update_modes(&model->elements[e].beam);
  model_respond(model, TANGENT_LOADING);
}

DamageResult damage_apply(Model *model, Error *error) {
  const Limit *next = &model->check.next;
  damage_grow_cracks(model);
  if (model->check.buckles)
    loose_lengths_buckle(model);
  if (damage_starts(&model->check) && next->kind == EVENT_TIMBER_SHEAR) {
    report(model, next->kind, -1, next->section->x, next->y);
    return DAMAGE_SHEAR_FAILURE;
  }
  if ((damage_starts(&model->check) && !break_next(model, error)) ||
      (model->check.stiffness_left < PEAK_STIFFNESS &&
       !open_crushing_zone(model, model->check.softest, error)))
    return DAMAGE_ERROR;
  respond_to_damage(model);
  return DAMAGE_APPLIED;
}

static bool has_passed_its_peak(const Model *model, const Section *section) {
  bool crushed = section->force[BENDING] / section->committed_moment < 1 - MOMENT_LOST_TO_SLIP &&
                 model->system.plastic_dissipation > model->system.cohesive_dissipation;
  return crushed || section_stiffness_left(section) < PEAK_STIFFNESS;
}

bool damage_has_skipped_a_peak(const Model *model) {
  return model->check.past_peak && has_passed_its_peak(model, model->check.past_peak);
}

// A snap can crush sections that its iterations only passed through, and by any amount. The one that set it
// off had crushed most before.
static Section *first_past_its_peak(const Model *model) {
  Section *first = model->check.past_peak;
  for (const Element *element = model->elements; element < model->elements + model->element_count; element++)
    for (Section *section = element->beam.sections;
         section < element->beam.sections + element->beam.section_count; section++)
      if (section_is_softening(section) && section_gives_way(section) &&
          has_passed_its_peak(model, section) && section_crushing(section) > section_crushing(first))
        first = section;
  return first;
}

bool damage_return_to_peak(Model *model, Error *error) {
  Section *section = first_past_its_peak(model);
  system_revert(&model->system);
  if (!open_crushing_zone(model, section, error))
    return false;
  respond_to_damage(model);
  system_check_limits(&model->system);
  return true;
}

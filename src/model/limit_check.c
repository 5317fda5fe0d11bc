#include "model/limit_check.h"

#include "elements/rupture.h"
#include "model/composite_action.h"
#include "model/loose_lengths.h"
#include "model/zones.h"

// A bumper is timber outside a flat plate, or a lamination of steel or FRP, within the beam.
static bool is_bumper(const Model *model, const Section *section, double y) {
  for (int i = 0; i < section->piece_count; i++) {
    const Piece *piece = &section->pieces[i];
    const Reinforcement *r = &model->input->reinforcements[piece->reinforcement];
    double level = r->height - model->cross.axis;
    bool between = !r->external && r->face == FACE_NONE && r->extent > 0 && !r->plate.upright;
    if (between && piece->placed && level * y > 0 && fabs(y) > fabs(level))
      return true;
  }
  for (int p = 0; p < section->body_count && !model->input->beam.section.mesh; p++) {
    const Law *law = part_law(&section->body[p]);
    double level = fibres_centroid(section->body[p].fibres);
    if (law->has_strength && !law->has_grain && level * y > 0 && fabs(y) > fabs(level))
      return true;
  }
  return false;
}

static EventKind rupture_kind(const Part *part) {
  if (part_law(part)->has_grain)
    return EVENT_TIMBER_RUPTURE;
  return part_law(part)->ductile ? EVENT_STEEL_RUPTURE : EVENT_FRP_RUPTURE;
}

static void check_body(const Model *model, Section *section, LimitCheck *check) {
  for (int p = 0; p < section->body_count; p++) {
    // Bridging only lowers the demand, so most sections need not work it out.
    const Part *part = &section->body[p];
    if (part_rupture_utilisation(part, part->law->rupture_strain * lesser(1, part->bridging_factor)).ratio <=
        check->next.ratio)
      continue;
    Utilisation use = body_rupture_utilisation(section, p);
    if (use.ratio > check->next.ratio && !(model->zones && zone_shields(model, section)))
      check->next = (Limit){use.ratio, rupture_kind(&section->body[p]), section, NULL, p, -1, use.y};
  }
  if (section->dissipated > 0 && section_is_softening(section)) {
    double left = section_stiffness_left(section);
    if (left < check->stiffness_left) {
      check->stiffness_left = left;
      check->softest = section;
    }
    if (section_gives_way(section) &&
        (!check->past_peak || section->dissipated > check->past_peak->dissipated))
      check->past_peak = section;
  }
}

static void check_shear(const Model *model, const Element *element, Section *section, LimitCheck *check) {
  const Material *timber = part_material(&section->body[section->shear_part]);
  double strength = timber->shear_strength * cross_section_strength_factor(&model->cross, timber);
  double ratio = section_shear_demand(section, element_shear(element, section), false) /
                 (section->shear_area * strength);
  if (ratio > check->next.ratio)
    check->next =
        (Limit){ratio, EVENT_TIMBER_SHEAR, section, NULL, section->shear_part, -1, section->shear_y};
}

static void check_pieces(const Model *model, Section *section, LimitCheck *check) {
  for (int i = 0; i < section->piece_count; i++) {
    const Piece *piece = &section->pieces[i];
    if (!piece_can_rupture(piece) || (section->in_hinge && part_law(&piece->part)->ductile))
      continue;
    Utilisation use = piece_rupture_utilisation(piece);
    Zone *zone = use.ratio > check->next.ratio ? zone_of(model, section) : NULL;
    if (zone)
      use = hinge_piece_utilisation(&zone->hinge, section, piece);
    if (use.ratio > check->next.ratio)
      check->next =
          (Limit){use.ratio, rupture_kind(&piece->part), section, zone, 0, piece->reinforcement, use.y};
  }
}

static void check_zone(const Model *model, Zone *zone, LimitCheck *check) {
  const Section *origin = zone->hinge.origin;
  int part = 0;
  hinge_follow_peak(&zone->hinge);
  Utilisation use = hinge_utilisation(&zone->hinge, &part);
  zone->utilisation = use.ratio;
  Limit *limit = part == zone->cracking_part ? &check->growing : &check->next;
  if (use.ratio > limit->ratio)
    *limit = (Limit){use.ratio, rupture_kind(&origin->body[part]), NULL, zone, part, -1, use.y};
  check->softening = fmax(check->softening, hinge_pending_softening(&zone->hinge));
  for (int r = 0; r < model->input->reinforcement_count; r++) {
    const Reinforcement *reinforcement = &model->input->reinforcements[r];
    if (!material_law(&model->input->materials[reinforcement->material].properties)->ductile)
      continue;
    double ratio = hinge_reinforcement_utilisation(&zone->hinge, r);
    if (ratio > check->next.ratio)
      check->next =
          (Limit){ratio, EVENT_STEEL_RUPTURE, NULL, zone, 0, r, reinforcement->height - model->cross.axis};
  }
}

static void name_bumper(const Model *model, Limit *limit) {
  if (limit->ratio > 0 && limit->kind == EVENT_TIMBER_RUPTURE &&
      is_bumper(model, limit->section ? limit->section : limit->zone->hinge.origin, limit->y))
    limit->kind = EVENT_BUMPER_RUPTURE;
}

HOT LimitCheck limit_check(Model *model) {
  LimitCheck check = {.stiffness_left = 1};
  if (model->input->reinforcement_count > 0 && model->elements->beam.sections->shear_area > 0)
    composite_action_update(model);
  for (int e = 0; e < model->element_count; e++) {
    const Element *element = &model->elements[e];
    for (int s = 0; s < element->beam.section_count; s++) {
      Section *section = &element->beam.sections[s];
      beam_update_bridging(&element->beam, section);
      if (!section->in_hinge)
        check_body(model, section, &check);
      if (section->shear_area > 0)
        check_shear(model, element, section, &check);
      check_pieces(model, section, &check);
    }
  }
  for (Zone *zone = model->zones; zone; zone = zone->next)
    check_zone(model, zone, &check);
  check.buckles = loose_lengths_are_overloaded(model);
  name_bumper(model, &check.next);
  name_bumper(model, &check.growing);
  return check;
}

static EventKind yield_kind(const Part *part) {
  return part_law(part)->has_grain ? EVENT_CRUSHING : EVENT_YIELD;
}

static void note_yield(Section *section, const Part *part, int reinforcement, Limit *limit) {
  Utilisation use = part_yield_utilisation(part);
  if (use.ratio > limit->ratio)
    *limit = (Limit){use.ratio, yield_kind(part), section, NULL, 0, reinforcement, use.y};
}

HOT Limit limit_check_body_yield(const Model *model, EventKind kind) {
  Limit limit = {0};
  for (int p = 0; p < model->cross.part_count; p++) {
    if (yield_kind(&model->elements[0].beam.sections[0].body[p]) != kind)
      continue;
    for (int e = 0; e < model->element_count; e++)
      for (int s = 0; s < model->elements[e].beam.section_count; s++) {
        Section *section = &model->elements[e].beam.sections[s];
        note_yield(section, &section->body[p], -1, &limit);
      }
  }
  return limit;
}

HOT Limit limit_check_yield(const Model *model, int reinforcement) {
  Limit limit = {0};
  for (int e = 0; e < model->element_count; e++)
    for (int s = 0; s < model->elements[e].beam.section_count; s++) {
      Section *section = &model->elements[e].beam.sections[s];
      const Piece *piece = section_piece(section, reinforcement);
      if (piece && piece->placed)
        note_yield(section, &piece->part, reinforcement, &limit);
    }
  return limit;
}

#include "analysis/end_scope.h"

#include "analysis/end_locked_stress.h"

// How near the averaging length a disturbance must be to count, in depths of the beam.
static const double NEAR = 0.5;
// The shortest averaging length that the mesh can be graded to, likewise.
static const double LEAST_LENGTH = 1e-4;
// What the local solid misses counts from this share of the mean shear: the error that it is held to.
static const double SMALL_SHARE = 0.1;
static const double ROUND_OFF_STRESS = 1e-6; // MPa

bool end_scope_is_built_in(const Model *model, int reinforcement, bool right) {
  const Reinforcement *piece = &model->input->reinforcements[reinforcement];
  int node = model_nearest_node(model, right ? piece->to : piece->from);
  int slip = model->first_freedom[reinforcement];
  return slip >= 0 && model->fixed[model_index(model, node, slip)];
}

const char *end_scope_refusal(const Case *input, int reinforcement) {
  const Reinforcement *piece = &input->reinforcements[reinforcement];
  if (!piece->external || piece->face == FACE_SIDES || piece->extent == 0)
    return "not_a_face_plate";
  if (piece->bond < 0)
    return "perfect_bond";
  const CaseBond *bond = &input->bonds[piece->bond];
  if (isnan(bond->adhesive.thickness) || bond->properties.law->implies_stiffness)
    return "no_adhesive";
  if (fmin(piece->averaging_length, piece->to - piece->from) < LEAST_LENGTH * input->beam.section.depth)
    return "no_local_solution";
  return input->beam.section.file ? "section_file" : NULL;
}

const char *end_scope_outside_force(const Case *input, int reinforcement, bool right, const EndMesh *mesh) {
  const Reinforcement *plate = &input->reinforcements[reinforcement];
  if (plate->anchorage.kind != ANCHORAGE_NONE &&
      (mesh->is_whole || plate->anchorage.ends != (right ? ENDS_LEFT : ENDS_RIGHT)))
    return "anchorage";
  double end = right ? plate->to : plate->from;
  for (const Stage *stage = input->stages; stage < input->stages + input->stage_count; stage++)
    for (const Load *load = stage->loads; load < stage->loads + stage->load_count; load++)
      if (load->on == reinforcement &&
          (mesh->is_whole || fabs(load->at - end) < mesh->lines[mesh->last_line]))
        return "load_on_plate";
  return NULL;
}

static bool lies_in(Interval near, double x) {
  return near.from < x && x < near.to;
}

static bool section_is_elastic(const Section *section) {
  for (int p = 0; p < section_part_count(section); p++)
    if (!part_is_virgin(section_part(section, p)))
      return false;
  return !section->in_hinge;
}

static const char *damage_in(const Model *model, int r, Interval near) {
  const char *found = NULL;
  int node = model_nearest_node(model, near.from);
  for (int e = node > 0 ? node - 1 : 0; e < model->element_count && model->node_x[e] < near.to; e++) {
    const Beam *beam = &model->elements[e].beam;
    const Interface *interface = element_interface(&model->elements[e], r);
    for (int point = 0; point < model->rule.count; point++) {
      if (!lies_in(near, beam->sections[point].x))
        continue;
      if (!section_is_elastic(&beam->sections[point]))
        return "inelastic";
      if (interface && interface->springs[point].response.energy_share > 0)
        found = "softened_bond";
    }
  }
  return found;
}

// A force on the glued face strains the timber there for about a depth to each side. The local solid has that
// if the force has a `bearing_length`, and that stays clear of the end.
static bool bears_on(Interval averaged, double depth, double at, double bearing_length) {
  double reach = isnan(bearing_length) ? depth : bearing_length / 2;
  return lies_in((Interval){averaged.from - reach, averaged.to + reach}, at);
}

// The local solid has no pressure on its face, which matters where one starts or stops.
static bool stops_near(const Case *input, const Load *line, Interval averaged) {
  double depth = input->beam.section.depth;
  return (line->from > 0 && bears_on(averaged, depth, line->from, NAN)) ||
         (line->to < input->beam.length && bears_on(averaged, depth, line->to, NAN));
}

// Supports bear on the soffit, and loads on the top.
static bool has_bearing(const Case *input, Face face, Interval averaged, int last_stage) {
  double depth = input->beam.section.depth;
  for (int i = 0; face == FACE_BOTTOM && i < input->support_count; i++)
    if (bears_on(averaged, depth, input->supports[i].at, input->supports[i].bearing_length))
      return true;
  for (const Stage *stage = input->stages; face == FACE_TOP && stage <= input->stages + last_stage; stage++)
    for (const Load *load = stage->loads; load < stage->loads + stage->load_count; load++)
      if ((load->kind == LOAD_POINT && bears_on(averaged, depth, load->at, load->bearing_length)) ||
          (load->kind == LOAD_LINE && stops_near(input, load, averaged)))
        return true;
  return false;
}

// One that shares the face or is let into it, or that ends or lies on the sides in this half of the depth. A
// perfect bond takes its force at once, so its end counts on any face.
static bool has_neighbour_in(const Case *input, const Reinforcement *plate, Interval near, int stage) {
  for (const Reinforcement *other = input->reinforcements;
       other < input->reinforcements + input->reinforcement_count; other++) {
    if (other == plate || other->bonded_at > stage || other->to <= near.from || other->from >= near.to)
      continue;
    bool ends_here = lies_in(near, other->from) || lies_in(near, other->to);
    bool covers_side =
        other->external && other->face == FACE_SIDES &&
        fabs(other->height - plate->height) - other->extent / 2 < NEAR * input->beam.section.depth;
    if (other->face == plate->face || covers_side ||
        (ends_here &&
         (other->bond < 0 || fabs(other->height - plate->height) < NEAR * input->beam.section.depth)))
      return true;
  }
  return false;
}

const char *end_scope_caveat(const Model *model, int reinforcement, bool right, int stage, double shear) {
  const Case *input = model->input;
  const Reinforcement *plate = &input->reinforcements[reinforcement];
  double margin = NEAR * input->beam.section.depth;
  double length = fmin(plate->averaging_length, plate->to - plate->from);
  double from = right ? plate->to - length : plate->from;
  const Interval near = {from - margin, from + length + margin};
  const char *damage = damage_in(model, reinforcement, near);
  if (damage)
    return damage;
  if (has_bearing(input, plate->face, (Interval){from, from + length}, stage))
    return "bearing";
  if (has_neighbour_in(input, plate, near, stage))
    return "neighbour";
  const StressRelease release = end_locked_stress_release(model, reinforcement, right, stage);
  if (release.shear > fmax(SMALL_SHARE * shear, ROUND_OFF_STRESS))
    return release.at_beam_end ? "locked_in_stress" : "neighbour";
  return NULL;
}

// The element's response: forces and residuals at a trial state.
#include "elements/beam_fields.h"

#include <string.h>

ALWAYS_INLINE void respond_springs(Beam *beam, Shape shape, const double *values, Linearisation how,
                                   double *forces) {
  double seen[MOST_ORDER];
  if (shape.modes > 0)
    values = memcpy(seen, values, (size_t)shape_order(shape) * sizeof *seen);
  for (int i = 0; i < beam->interface_count; i++) {
    const Interface *interface = &beam->interfaces[i];
    for (int f = 0; shape.modes > 0 && f < interface->field_count; f++)
      if (field_slides(interface, f))
        project_slip(beam->rule, shape, interface->field + f, seen, 1);
    for (Spring *spring = interface->springs; spring < interface->springs + interface->spring_count;
         spring++) {
      int slot = field_slot(shape, spring->point) + interface->field;
      spring_separation(spring, interface, values + slot, spring->separation);
      beam->tangent_changed |= spring_respond(spring, interface, how);
      const BondResult *response = &spring->response;
      forces[slot + SLIP] += spring->area * response->traction[SHEAR];
      if (interface->field_count > 1) {
        forces[slot + OPENING] += spring->area * response->traction[PEEL];
        forces[slot + TWIST] -= spring->area * response->traction[SHEAR] * spring->lever;
      }
      beam->stored += spring->area * response->stored;
      beam->bond_dissipation += spring->area * response->dissipated;
    }
    for (int f = 0; shape.modes > 0 && f < interface->field_count; f++)
      if (field_slides(interface, f))
        spread_bond_force(beam->rule, shape, interface->field + f, forces, 1);
    beam->tangent_changed |= interface->second_order;
  }
}

ALWAYS_INLINE void add_piece_forces(const Beam *beam, Shape shape, const Section *section, TangentKind kind,
                                    double *forces) {
  double stress[MOST_FIELDS];
  memset(stress, 0, (size_t)shape.fields * sizeof *stress);
  for (int i = 0; i < section->piece_count; i++) {
    Piece *piece = &section->pieces[i];
    if (piece->field < 0)
      continue;
    const Resultants *r = &piece->part.response;
    double weight = piece->placed ? section_weight(section) : 0;
    stress[piece->field + SLIP] = weight * r->force;
    if (piece->rotates) {
      piece->string_force = kind == TANGENT_POSITIVE ? greater(r->force, 0) : r->force;
      stress[piece->field + OPENING] = weight * piece->shear_force;
      stress[piece->field + TWIST] = weight * (piece->pivot_y * r->force + r->moment);
    }
  }
  add_relative_forces(beam, shape, section, stress, forces);
}

ALWAYS_INLINE void respond(Beam *beam, Shape shape, const double *boundary, const double *restrict unknowns,
                           Linearisation how, double *boundary_force, double *residual) {
  size_t outer = (size_t)shape_outer(shape), inner = (size_t)shape_order(shape) - outer;
  double values[MOST_ORDER], forces[MOST_ORDER], strain[MOST_FIELDS];
  beam->stored = beam->plastic_dissipation = beam->bond_dissipation = 0;
  if (shape.fields > 0) {
    memcpy(values, boundary, outer * sizeof *values);
    memcpy(values + outer, unknowns + BASIC, inner * sizeof *values);
    memset(forces, 0, (outer + inner) * sizeof *forces);
    respond_springs(beam, shape, values, how, forces);
  }
  double mismatch[BASIC] = {boundary[0], boundary[1], boundary[2]};
  for (int s = 0; s < beam->section_count; s++) {
    Section *section = &beam->sections[s];
    int index = beam_section_index(beam, s);
    double weight = section_weight(section), demand[SECTION_FORCES];
    if (shape.fields > 0)
      relative_strains(beam, shape, section, values, true, strain);
    beam->tangent_changed |=
        section_respond(section, unknowns + index, shape.fields > 0 ? strain : NULL, how);
    if (shape.fields > 0)
      add_piece_forces(beam, shape, section, how.kind, forces);
    section_forces_from(beam, section, unknowns, demand);
    for (int i = 0; i < SECTION_FORCES; i++)
      residual[index + i] = weight * (section->force[i] - demand[i]);
    add_basic_deformation(beam, section, -weight, unknowns + index, mismatch);
    beam->stored += weight * section->stored;
    beam->plastic_dissipation += weight * section->dissipated;
  }
  if (shape.fields > 0) {
    memcpy(boundary_force, forces, outer * sizeof *forces);
    memcpy(residual + BASIC, forces + outer, inner * sizeof *forces);
  }
  for (int i = 0; i < BASIC; i++) {
    boundary_force[i] = unknowns[i];
    residual[i] = mismatch[i];
  }
}

HOT void beam_respond(Beam *beam, const double *boundary, const double *unknowns, Linearisation how,
                      double *boundary_force, double *residual) {
  FOR_SHAPE_OF(beam, respond, boundary, unknowns, how, boundary_force, residual);
}

HOT void beam_commit(Beam *beam) {
  for (int s = 0; s < beam->section_count; s++)
    section_commit(&beam->sections[s]);
  for (int i = 0; i < beam->interface_count; i++) {
    Interface *interface = &beam->interfaces[i];
    interface_commit(interface);
    // A bond keeps the plate's slope so small that leaving it out keeps the element linear.
    interface->second_order = interface->bond->has_peel;
    for (int k = 0; interface->second_order && k < interface->spring_count; k++)
      interface->second_order = interface->springs[k].committed_energy_share >= 1;
  }
  beam->plastic_dissipation = beam->bond_dissipation = 0;
  beam_update_modes(beam);
}

// Over such a length a bond is as good as perfect, and the force in its piece does follow a kink.
static bool is_as_if_perfect(const Interface *interface) {
  for (int k = 0; interface->coarse && k < interface->spring_count; k++)
    if (interface->springs[k].committed_energy_share >= 1)
      return false;
  return interface->coarse;
}

void beam_update_modes(Beam *beam) {
  int modes = 1 + beam->section_count - beam->rule->count;
  if (beam->fields == 0 || beam->modes == modes)
    return;
  bool slips = beam->modes > 0, kinked = modes > 1;
  for (int i = 0; i < beam->interface_count; i++)
    slips |= !is_as_if_perfect(&beam->interfaces[i]);
  if (!slips)
    return;
  for (const Section *section = beam->sections; section < beam->sections + beam->section_count; section++)
    for (int p = 0; p < section->body_count + section->piece_count; p++)
      kinked |= !part_is_virgin(section_part(section, p));
  beam->modes = kinked ? modes : 0;
  beam->tangent_changed |= kinked;
}

void beam_part_twins(const Beam *beam, Section *section, Section *twin) {
  int mode = (int)(twin - beam->sections) - beam->rule->count;
  double both = section_weight(section) + section_weight(twin);
  section->twin_slope[mode] = section_weight(twin) / both;
  twin->twin_slope[mode] = -section_weight(section) / both;
}

void beam_spread_bond_force(const Beam *beam, double force[LOBATTO_MOST + 1]) {
  const Shape shape = {1, beam->rule->count, 1};
  double slots[BASIC + LOBATTO_MOST + 1] = {0};
  if (beam->modes == 0)
    return;
  for (int j = 0; j <= shape.points; j++)
    slots[field_slot(shape, j)] = force[j];
  spread_bond_force(beam->rule, shape, 0, slots, 1);
  for (int j = 0; j <= shape.points; j++)
    force[j] = slots[field_slot(shape, j)];
}

void beam_add_line_load(const Beam *beam, double force_per_length, double *load) {
  for (int s = 0; s < beam->section_count; s++) {
    const Section *section = &beam->sections[s];
    double along = beam->rule->position[section->point];
    double half = section_weight(section) * force_per_length * beam->length / 2;
    load[beam_section_index(beam, s) + BENDING] += half * beam->length * along * (1 - along);
    load[beam_section_index(beam, s) + TRANSVERSE] -= half * (1 - 2 * along);
  }
}

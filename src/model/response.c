#include "model/response.h"

#include "model/dashpots.h"

#include <string.h>

static inline double larger(double largest, double value) {
  return greater(fabs(value), largest);
}

static double drag_work(const Beam *beam) {
  double work = 0;
  for (const Section *section = beam->sections; section < beam->sections + beam->section_count; section++)
    for (int p = 0; p < section_part_count(section); p++)
      work += section_weight(section) * section_part(section, p)->drag_work;
  return work;
}

static void respond_element(Model *model, int e, Linearisation how) {
  Element *element = &model->elements[e];
  Beam *beam = &element->beam;
  const double *left = model->system.state + model_index(model, e, 0),
               *own = model->system.state + element->offset;
  double boundary[MOST_BOUNDARY_VALUES], force[MOST_BOUNDARY_VALUES];
  element->chord = chord_deform(beam->length, element->bow_length, left, left + model->block, boundary);
  gather_fields(model, element, left, boundary);
  beam_respond(beam, boundary, own, how, force, model->system.residual + element->offset);
  if (model->system.drag > 0)
    model->system.viscous_work += drag_work(beam);
  if (model->damped)
    dashpot_respond(model, element, boundary, force);
  scatter_forces(model, element, 1, force, model->system.residual + model_index(model, e, 0));
  model->system.tangent_changed |= beam->tangent_changed;
  model->system.stored += beam->stored;
  model->system.plastic_dissipation += beam->plastic_dissipation;
  model->system.cohesive_dissipation += beam->bond_dissipation;

  const Section *middle = &beam->sections[model->rule.count / 2];
  double largest = larger(fabs(own[1]), own[2]) / model->input->beam.section.depth;
  largest = larger(larger(largest, own[0]), middle->force[TRANSVERSE]);
  for (int i = 0; i < middle->piece_count; i++)
    largest = larger(larger(largest, middle->pieces[i].part.response.force), middle->pieces[i].shear_force);
  model->system.force_scale = larger(model->system.force_scale, largest);
}

// The order of the beam's own stiffness at a nodal freedom.
static double beam_stiffness(const Model *model, int index) {
  double length = model->input->beam.length, bending = model->cross.bending_stiffness / length;
  int freedom = index % model->block;
  if (freedom == UP || freedom == ROTATION)
    return freedom == UP ? bending / (length * length) : bending;
  return model->cross.axial_stiffness / length;
}

static void respond_springs(Model *model, Linearisation how) {
  for (int i = 0; i < model->spring_count; i++) {
    NodeSpring *spring = &model->springs[i];
    SliderResult r = slider_respond(spring->stiffness, spring->capacity, spring->plastic,
                                    node_spring_movement(model, spring), how.kind);
    if (r.tangent == 0) // a support may be made far stiffer than the beam
      r.tangent = how.residual_stiffness * fmin(spring->stiffness, beam_stiffness(model, spring->index));
    model->system.tangent_changed |= r.tangent != spring->response.tangent;
    spring->response = r;
    if (model->damped)
      dashpot_respond_at_spring(model, spring);
    model->system.residual[spring->index] += node_spring_force(spring);
    if (spring->lever != 0)
      model->system.residual[spring->index + TWIST] -= node_spring_force(spring) * spring->lever;
    model->system.stored += r.stored;
    model->system.plastic_dissipation += r.dissipated;
  }
}

HOT void model_respond(Model *model, TangentKind kind) {
  const Linearisation how = {kind, model->system.residual_stiffness, model->vector_unit, model->system.drag};
  model->system.stored = model->system.plastic_dissipation = model->system.cohesive_dissipation = 0;
  model->system.viscous_work = 0;
  model->system.force_scale = fabs(model->system.factor) * model->totals.magnitude;
  model->system.tangent_changed |= model->system.large_rotations;
  memset(model->system.residual, 0, (size_t)model->nodal_size * sizeof *model->system.residual);
  for (int e = 0; e < model->element_count; e++)
    respond_element(model, e, how);
  if (model->system.holds_loads)
    vector_add(model->system.size, model->system.residual, -1, model->system.held);
  if (model->system.factor != 0)
    vector_add(model->system.size, model->system.residual, -model->system.factor, model->system.pattern);
  respond_springs(model, how);
  system_add_inertia_forces(&model->system);
  for (int i = 0; i < model->nodal_size; i++)
    if (model->fixed[i]) {
      model->support_force[i] = model->system.residual[i];
      model->system.residual[i] = 0;
    }
}

// The axial force shears a bowed element, which turns its axis more than its sections (theory, eq. E8).
static void update_bow(Element *element) {
  const Section *section = element->beam.sections;
  double more = 1 / fmax(0.5, 1 + section->force[AXIAL] / section->shear_tangent);
  element->bow_length = element->beam.length * more * more;
}

void model_commit(Model *model) {
  for (Zone *zone = model->zones; zone; zone = zone->next)
    hinge_soften(&zone->hinge);
  for (int e = 0; e < model->element_count; e++) {
    beam_commit(&model->elements[e].beam);
    model->system.tangent_changed |= model->elements[e].beam.tangent_changed;
  }
  for (int e = 0; model->system.large_rotations && e < model->element_count; e++)
    update_bow(&model->elements[e]);
  for (int i = 0; i < model->spring_count; i++)
    model->springs[i].plastic = model->springs[i].response.plastic;
  if (model->damped)
    dashpots_commit(model);
}

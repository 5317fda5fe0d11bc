#include "model/dashpots.h"

#include "model/response.h"

#include <string.h>

bool dashpots_create(Model *model) {
  for (Element *element = model->elements; element < model->elements + model->element_count; element++) {
    size_t size = (size_t)beam_boundary_size(&element->beam);
    double *values = ARENA_NEW(model->arena, double, size *(size + 3));
    if (!values)
      return false;
    element->dashpot = (Dashpot){values, values + size, values + 2 * size, values + 3 * size};
  }
  return true;
}

static void set_origin(Model *model, int e) {
  Element *element = &model->elements[e];
  const double *left = model->system.state + model_index(model, e, 0);
  chord_deform(element->beam.length, element->bow_length, left, left + model->block, element->dashpot.origin);
  gather_fields(model, element, left, element->dashpot.origin);
}

void dashpots_renew(Model *model) {
  model_respond(model, TANGENT_POSITIVE);
  for (int e = 0; e < model->element_count; e++) {
    Element *element = &model->elements[e];
    Beam *beam = &element->beam;
    size_t size = (size_t)beam_boundary_size(beam);
    if (beam->tangent_changed)
      beam_factorise(beam);
    for (size_t i = 0; i < size; i++)
      memcpy(element->dashpot.matrix + i * size, beam_tangent_row(beam, (int)i), size * sizeof(double));
    if (!model->damped)
      set_origin(model, e);
  }
  for (NodeSpring *spring = model->springs; spring < model->springs + model->spring_count; spring++)
    spring->dashpot.stiffness = spring->response.tangent;
  model->damped = true;
}

HOT void dashpot_respond(Model *model, Element *element, const double *boundary, double *force) {
  Dashpot *dashpot = &element->dashpot;
  int size = beam_boundary_size(&element->beam);
  double movement[MOST_BOUNDARY_VALUES];
  for (int i = 0; i < size; i++)
    movement[i] = boundary[i] - dashpot->origin[i];
  const double *row = dashpot->matrix;
  for (int i = 0; i < size; i++, row += size) {
    double sum = 0;
    for (int j = 0; j < size; j++)
      sum += row[j] * movement[j];
    force[i] += dashpot->force[i] = model->system.viscosity * sum;
    model->system.viscous_work += (dashpot->force[i] + dashpot->committed_force[i]) / 2 * movement[i];
  }
}

void dashpot_respond_at_spring(Model *model, NodeSpring *spring) {
  double movement =
      node_spring_movement(model, spring) - node_spring_measure(spring, model->system.committed);
  spring->dashpot.force = model->system.viscosity * spring->dashpot.stiffness * movement;
  model->system.viscous_work += (spring->dashpot.force + spring->dashpot.committed_force) / 2 * movement;
}

void dashpots_commit(Model *model) {
  for (int e = 0; e < model->element_count; e++) {
    Element *element = &model->elements[e];
    Dashpot *dashpot = &element->dashpot;
    memcpy(dashpot->committed_force, dashpot->force,
           (size_t)beam_boundary_size(&element->beam) * sizeof(double));
    set_origin(model, e);
  }
  for (NodeSpring *spring = model->springs; spring < model->springs + model->spring_count; spring++)
    spring->dashpot.committed_force = spring->dashpot.force;
  model->damped = model->system.viscosity > 0;
}

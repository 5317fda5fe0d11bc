#include "model/response.h"

#include <float.h>
#include <string.h>

static inline double larger(double largest, double value) {
  return greater(fabs(value), largest);
}

static void respond_element(Model *model, int e) {
  Element *element = &model->elements[e];
  Beam *beam = &element->beam;
  const double *left = model->state + model_index(model, e, 0), *own = model->state + element->offset;
  double boundary[MOST_BOUNDARY_VALUES], force[MOST_BOUNDARY_VALUES];
  element->chord = chord_deform(beam->length, model->corotational, left, left + model->block, boundary);
  gather_fields(model, element, left, boundary);
  beam_respond(beam, boundary, own, model->how, force, model->residual + element->offset);
  scatter_forces(model, element, 1, force, model->residual + model_index(model, e, 0));
  model->tangent_changed |= beam->tangent_changed;
  model->stored += beam->stored;
  model->plastic_dissipation += beam->plastic_dissipation;
  model->bond_dissipation += beam->bond_dissipation;

  const Section *middle = &beam->sections[model->rule.count / 2];
  double largest = larger(fabs(own[1]), own[2]) / model->input->beam.section.depth;
  largest = larger(larger(largest, own[0]), middle->force[TRANSVERSE]);
  for (int i = 0; i < middle->piece_count; i++)
    largest = larger(larger(largest, middle->pieces[i].part.response.force), middle->pieces[i].shear_force);
  model->force_scale = larger(model->force_scale, largest);
}

static void respond_springs(Model *model) {
  for (int i = 0; i < model->spring_count; i++) {
    NodeSpring *spring = &model->springs[i];
    SliderResult r = slider_respond(spring->stiffness, spring->capacity, spring->plastic,
                                    model->state[spring->index], model->how.kind);
    if (r.tangent == 0) // a support may be made very stiff, so its floor is taken from its capacity
      r.tangent = model->how.residual_stiffness * fmin(spring->stiffness, spring->capacity);
    model->tangent_changed |= r.tangent != spring->response.tangent;
    spring->response = r;
    model->residual[spring->index] += r.force;
    model->stored += r.stored;
    model->plastic_dissipation += r.dissipated;
  }
}

static void respond_tethers(Model *model) {
  for (int node = 0; node < model->node_count; node++) {
    Tether *tether = &model->tethers[node];
    int up = model_index(model, node, UP);
    tether->resistance = tether->stiffness * (model->state[up] - model->committed[up]) + tether->force;
    model->residual[up] += tether->resistance;
    // In a very short time step the last digit of a displacement is a sizeable force.
    if (fabs(model->residual[up]) < 2 * DBL_EPSILON * tether->stiffness * fabs(model->state[up]))
      model->residual[up] = 0;
  }
}

HOT void model_respond(Model *model, TangentKind kind) {
  model->how.kind = kind;
  model->stored = model->plastic_dissipation = model->bond_dissipation = 0;
  model->force_scale = fabs(model->factor) * model->totals.magnitude;
  model->tangent_changed |= model->corotational;
  memset(model->residual, 0, (size_t)model->nodal_size * sizeof *model->residual);
  for (int e = 0; e < model->element_count; e++)
    respond_element(model, e);
  if (model->holds_loads)
    vector_add(model->size, model->residual, -1, model->held);
  if (model->factor != 0)
    vector_add(model->size, model->residual, -model->factor, model->pattern);
  respond_springs(model);
  respond_tethers(model);
  for (int i = 0; i < model->nodal_size; i++)
    if (model->fixed[i]) {
      model->support_force[i] = model->residual[i];
      model->residual[i] = 0;
    }
}

void model_set_tether(Model *model, int node, double stiffness, double force) {
  Tether *tether = &model->tethers[node];
  int up = model_index(model, node, UP);
  if (model->fixed[up])
    return;
  model->tangent_changed |= stiffness != tether->stiffness;
  model->residual[up] += force - tether->resistance;
  *tether = (Tether){stiffness, force, force, tether->committed_force};
}

void model_commit(Model *model) {
  for (Zone *zone = model->zones; zone; zone = zone->next)
    hinge_soften(&zone->hinge);
  for (int e = 0; e < model->element_count; e++)
    beam_commit(&model->elements[e].beam);
  for (int i = 0; i < model->spring_count; i++)
    model->springs[i].plastic = model->springs[i].response.plastic;
  for (int node = 0; node < model->node_count; node++)
    model->tethers[node].force = model->tethers[node].committed_force = model->tethers[node].resistance;
  memcpy(model->committed, model->state, (size_t)model->size * sizeof *model->state);
  model->committed_factor = model->factor;
  model->plastic_dissipation = model->bond_dissipation = 0;
}

void model_revert(Model *model) {
  memcpy(model->state, model->committed, (size_t)model->size * sizeof *model->state);
  model->factor = model->committed_factor;
  model_respond(model, TANGENT_LOADING);
}

#include "model/masses.h"

static bool add_upward_masses(Model *model) {
  System *system = &model->system;
  system->inertia = ARENA_NEW(model->arena, Inertia, model->node_count);
  if (!system->inertia)
    return false;
  system->inertia_count = model->node_count;
  for (int node = 0; node < model->node_count; node++) {
    int up = model_index(model, node, UP);
    system->inertia[node] = (Inertia){.index = up,
                                      .fixed = model->fixed[up],
                                      .mass = model->node_mass[node],
                                      .position = model->node_x[node]};
  }
  return true;
}

// Half of an element, at one of its nodes. A reinforcement's inertia is that of its movement against the
// beam.
static void add_half(const Model *model, const Element *element, const Section *section, double *masses) {
  double half = element->beam.length / 2;
  masses[ALONG] += half * element->mass_per_length;
  for (const Piece *piece = section->pieces; piece < section->pieces + section->piece_count; piece++) {
    double own = half * fmax(0, part_material(&piece->part)->density) * piece->part.fibres->total_area,
           extent = model->input->reinforcements[piece->reinforcement].extent;
    for (int f = 0; piece->field >= 0 && f < (piece->rotates ? PLATE_FIELDS : 1); f++)
      masses[element->freedom[piece->field + f]] += f == TWIST ? own * extent * extent / 12 : own;
  }
}

static bool add_minor_masses(Model *model) {
  System *system = &model->system;
  double *masses = ARENA_NEW(model->arena, double, model->nodal_size);
  system->minor = ARENA_NEW(model->arena, MinorInertia, model->nodal_size);
  if (!masses || !system->minor)
    return false;
  for (int e = 0; e < model->element_count; e++) {
    const Element *element = &model->elements[e];
    add_half(model, element, element->beam.sections, masses + model_index(model, e, 0));
    add_half(model, element, element->beam.sections + model->rule.count - 1,
             masses + model_index(model, e + 1, 0));
  }
  for (int i = 0; i < model->nodal_size; i++)
    if (masses[i] > 0 && !model->fixed[i])
      system->minor[system->minor_count++] = (MinorInertia){.term = {.index = i, .mass = masses[i]},
                                                            .waits_for_crack = i % model->block == ALONG};
  return true;
}

bool masses_create(Model *model) {
  return add_upward_masses(model) && add_minor_masses(model);
}

#include "model/loads.h"

#include <string.h>

typedef struct {
  const Model *model;
  double *vector;
  LoadTotals *totals;
  bool lumped;
} Target;

static void add_line(const Target *target, int e, double force_per_length) {
  const Model *model = target->model;
  const Element *element = &model->elements[e];
  double force = force_per_length * element->beam.length;
  target->vector[model_index(model, e, UP)] -= force / 2;
  target->vector[model_index(model, e + 1, UP)] -= force / 2;
  if (!target->lumped)
    beam_add_line_load(&element->beam, force_per_length, target->vector + element->offset);
  load_totals_add(target->totals, force, 0);
}

// A force on a reinforcement moves with the plane section and with the reinforcement's own fields.
static void add_on_reinforcement(const Target *target, const Load *load, int node, double force) {
  const Model *model = target->model;
  const Element *element =
      &model->elements[node < model->element_count && (model->elements[node].present >> load->on & 1)
                           ? node
                           : node - 1];
  const Piece *piece = section_piece(
      &element->beam.sections[element == &model->elements[node] ? 0 : model->rule.count - 1], load->on);
  double *block = target->vector + model_index(model, node, 0),
         *fields = block + model->first_freedom[load->on];
  if (load->kind == LOAD_POINT) {
    fields[OPENING] += element_interface(element, load->on)->side * force;
    return;
  }
  double y = fibres_centroid(piece->part.fibres);
  block[ROTATION] -= y * force;
  fields[SLIP] += force;
  if (piece->rotates)
    fields[TWIST] -= (y - piece->pivot_y) * force;
}

static void add_at_node(const Target *target, const Load *load, double value) {
  const Model *model = target->model;
  int node = model_nearest_node(model, load->at);
  double *block = target->vector + model_index(model, node, 0);
  if (load->kind == LOAD_MOMENT) {
    block[ROTATION] -= value;
    target->totals->magnitude += fabs(value) / model->input->beam.length;
    return;
  }
  bool axial = load->kind == LOAD_AXIAL;
  block[axial ? ALONG : UP] += axial ? value : -value;
  load_totals_add(target->totals, axial ? 0 : value, axial ? value : 0);
  if (load->on >= 0)
    add_on_reinforcement(target, load, node, value);
}

static void add_load(const Target *target, const Load *load, double value) {
  const Model *model = target->model;
  if (load->kind == LOAD_LINE) {
    for (int e = model_nearest_node(model, load->from); e < model_nearest_node(model, load->to); e++)
      add_line(target, e, value);
  } else if (load->kind == LOAD_SELF_WEIGHT) {
    for (int e = 0; e < model->element_count; e++)
      add_line(target, e, value * GRAVITY * model->elements[e].mass_per_length);
    for (int i = 0; i < model->input->mass_count; i++) {
      const PointMass *mass = &model->input->masses[i];
      add_at_node(target, &(Load){.kind = LOAD_POINT, .at = mass->at, .on = -1},
                  value * GRAVITY * mass->mass);
    }
  } else {
    add_at_node(target, load, value);
  }
}

static void sum_stages(const Model *model, const double *factors, double *vector, LoadTotals *totals) {
  memset(vector, 0, (size_t)model->system.size * sizeof *vector);
  *totals = (LoadTotals){0};
  for (int s = 0; s < model->input->stage_count; s++) {
    const Stage *stage = &model->input->stages[s];
    // Pressure is lumped as the mass is, so that a rigid motion strains nothing.
    Target target = {model, vector, totals, stage->kind == STAGE_DYNAMIC};
    for (int i = 0; i < stage->load_count && factors[s] != 0; i++)
      add_load(&target, &stage->loads[i], factors[s] * stage->loads[i].value);
  }
  load_totals_finish(totals);
}

// Deflections count, and any other movement that a load works on. So do rotations, a little, since a moment
// may turn a beam without moving any of its nodes. Which end is pinned then makes no difference to the steps.
static void scale_movements(Model *model) {
  for (int i = 0; i < model->nodal_size; i++) {
    int freedom = i % model->block;
    model->system.movement_scale[i] = freedom == ROTATION ? model->input->beam.section.depth / 2
                                                          : freedom == UP || model->system.pattern[i] != 0;
  }
}

void loads_rebuild(Model *model) {
  sum_stages(model, model->held_factors, model->system.held, &model->held_totals);
  sum_stages(model, model->pattern_factors, model->system.pattern, &model->totals);
  model->system.holds_loads = model->held_totals.magnitude > 0;
  model->system.load_magnitude = model->totals.magnitude;
  model->system.pattern_changed = true;
  scale_movements(model);
}

void loads_begin_stage(Model *model, int stage) {
  const Case *input = model->input;
  for (int s = 0; s < input->stage_count; s++) {
    model->held_factors[s] += model->system.factor * model->pattern_factors[s];
    model->pattern_factors[s] = s == stage;
  }
  for (int i = 0; stage >= 0 && i < input->stages[stage].unload_count; i++) {
    int earlier = input->stages[stage].unload[i];
    model->pattern_factors[earlier] = -model->held_factors[earlier];
  }
  model->system.factor = model->system.committed_factor = 0;
  loads_rebuild(model);
}

void loads_vary_held(Model *model) {
  loads_begin_stage(model, -1);
  memcpy(model->pattern_factors, model->held_factors, (size_t)model->input->stage_count * sizeof(double));
  loads_rebuild(model);
}

static double loaded_width(const Stage *stage, double x) {
  double width = 0;
  for (const Load *load = stage->loads; load < stage->loads + stage->load_count; load++)
    width += load->kind == LOAD_LINE && load->from < x && x < load->to ? load->value : 0;
  return width;
}

// The pressure on half an element comes to the support at the speed of a shear wave, not all at once.
static void pass_to_support(const Model *model, const Stage *stage, double time, Element *element, int end) {
  element->lumped_area[end] = element->lumped_force[end] = 0;
  if (!stage)
    return;
  double half = element->beam.length / 2,
         delay = half * sqrt(element->mass_per_length / model->cross.shear_stiffness);
  double pressure =
      delay > 0 ? (pulse_impulse(&stage->pulse, time) - pulse_impulse(&stage->pulse, time - delay)) / delay
                : pulse_pressure(&stage->pulse, time);
  element->lumped_area[end] = half * loaded_width(stage, element->beam.x + half);
  element->lumped_force[end] = pressure * element->lumped_area[end];
}

void loads_pass_to_supports(Model *model, const Stage *stage, double time) {
  for (int s = 0; s < model->input->support_count; s++) {
    int node = model->support_node[s];
    if (node < model->element_count)
      pass_to_support(model, stage, time, &model->elements[node], 0);
    if (node > 0)
      pass_to_support(model, stage, time, &model->elements[node - 1], 1);
  }
}

double loads_on_the_way(const Model *model, int node, double pressure) {
  double force = 0;
  for (int end = 0; end < 2; end++)
    if (node - end >= 0 && node - end < model->element_count) {
      const Element *element = &model->elements[node - end];
      force += pressure * element->lumped_area[end] - element->lumped_force[end];
    }
  return force;
}

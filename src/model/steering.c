#include "model/steering.h"

#include "elements/beam_fields.h"

#include <string.h>

double model_bond_advance(const Model *model, const double *increment, const double *base) {
  double most = 0;
  for (int e = 0; e < model->element_count; e++)
    for (int i = 0; i < model->elements[e].beam.interface_count; i++) {
      const Interface *interface = &model->elements[e].beam.interfaces[i];
      for (int k = 0; interface->law->can_fail && k < interface->spring_count; k++) {
        const Spring *spring = &interface->springs[k];
        if (spring->committed_energy_share >= 1)
          continue;
        int index = model_field_index(model, e, spring->point, interface->field);
        double to[BOND_MODES], from[BOND_MODES] = {0, 0};
        spring_separation(spring, interface, increment + index, to);
        if (base)
          spring_separation(spring, interface, base + index, from);
        for (int mode = 0; mode < BOND_MODES; mode++)
          most = greater(fabs(to[mode] - from[mode]) / interface->failure_separation[mode], most);
      }
    }
  return most;
}

static double part_limit(const Part *part, const double *deformation, double direction) {
  const Fibres *fibres = part->fibres;
  double limit = INFINITY;
  for (int face = 0; face < 2; face++) {
    double strain = deformation[AXIAL] - deformation[BENDING] * (face ? fibres->top[fibres->highest]
                                                                      : fibres->bottom[fibres->lowest]);
    const FibreLaw *law = part->law;
    limit = fmin(limit, (direction * strain > 0 ? fmin(law->elastic_tension, law->rupture_strain)
                                                : law->elastic_compression) /
                            fabs(strain));
  }
  return limit;
}

double model_elastic_limit(const Model *model, const double *response, double direction) {
  double limit = INFINITY;
  for (int e = 0; e < model->element_count; e++) {
    const Element *element = &model->elements[e];
    for (int s = 0; s < element->beam.section_count; s++) {
      const Section *section = &element->beam.sections[s];
      // A hinge zone is far softer than the beam, and would make the steps needlessly short.
      for (int p = 0; p < section->body_count && !section->in_hinge; p++)
        limit = fmin(limit, part_limit(&section->body[p],
                                       response + element->offset + beam_section_index(&element->beam, s),
                                       direction));
    }
  }
  for (int i = 0; i < model->spring_count; i++)
    if (model->springs[i].support >= 0)
      limit = fmin(limit, model->springs[i].capacity /
                              fabs(model->springs[i].stiffness * response[model->springs[i].index]));
  return fmin(limit, 1 / model_bond_advance(model, response, NULL));
}

static void add_to_field(const Model *model, int e, int field, const double *force, double *normal) {
  const Element *element = &model->elements[e];
  int points = model->rule.count;
  for (int point = 0; point < points; point++)
    normal[model_field_index(model, e, point, field)] += force[point];
  normal[element->offset + beam_inner_index(&element->beam, points - 1, field)] += force[points];
}

static bool add_softening_springs(const Model *model, int e, const Interface *interface, double *normal) {
  const double *separation = interface->failure_separation;
  double force[PLATE_FIELDS][LOBATTO_MOST + 1] = {{0}};
  bool softens = false;
  for (const Spring *spring = interface->springs; spring < interface->springs + interface->spring_count;
       spring++) {
    if (spring->advance[SHEAR] == 0 && spring->advance[PEEL] == 0)
      continue;
    softens = true;
    double along = spring->area * spring->advance[SHEAR] / (separation[SHEAR] * separation[SHEAR]);
    force[SLIP][spring->point] += along;
    force[OPENING][spring->point] +=
        spring->area * spring->advance[PEEL] / (separation[PEEL] * separation[PEEL]);
    force[TWIST][spring->point] -= along * spring->lever;
  }
  for (int f = 0; softens && f < interface->field_count; f++) {
    if (field_slides(interface, f))
      beam_spread_bond_force(&model->elements[e].beam, force[f]);
    add_to_field(model, e, interface->field + f, force[f], normal);
  }
  return softens;
}

bool model_softening_normal(const Model *model, double *normal) {
  bool softens = false;
  memset(normal, 0, (size_t)model->system.size * sizeof *normal);
  for (int e = 0; e < model->element_count; e++)
    for (int i = 0; i < model->elements[e].beam.interface_count; i++)
      softens |= add_softening_springs(model, e, &model->elements[e].beam.interfaces[i], normal);
  return softens;
}

double model_largest_slip(const Model *model, const double *vector) {
  double largest = 0;
  for (int r = 0; r < model->input->reinforcement_count; r++) {
    const Reinforcement *reinforcement = &model->input->reinforcements[r];
    for (int node = 0; model->first_freedom[r] >= 0 && node < model->node_count; node++) {
      const double *fields = vector + model_index(model, node, model->first_freedom[r]);
      double slip = fabs(fields[SLIP]);
      if (is_side_sheet(reinforcement))
        slip = hypot(slip + fabs(fields[TWIST]) * reinforcement->extent / 2, fields[OPENING]);
      largest = fmax(largest, slip);
    }
  }
  return largest;
}

double model_connection_demand(const Model *model) {
  double ratio = 0;
  for (const NodeSpring *spring = model->springs; spring < model->springs + model->spring_count; spring++)
    if (!spring->has_yielded)
      ratio = fmax(ratio, node_spring_demand(model, spring));
  return ratio;
}

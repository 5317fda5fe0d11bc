#include "model/steering.h"

#include <string.h>

static int mode_count(const Interface *interface) {
  return interface->bond->has_peel ? BOND_MODES : 1;
}

double model_bond_advance(const Model *model, const double *increment, const double *base) {
  double most = 0;
  for (int e = 0; e < model->element_count; e++)
    for (int i = 0; i < model->elements[e].beam.interface_count; i++) {
      const Interface *interface = &model->elements[e].beam.interfaces[i];
      for (int point = 0; interface->law->can_fail && point < model->rule.count; point++) {
        const Spring *spring = &interface->springs[point];
        for (int mode = 0; mode < mode_count(interface) && spring->committed_energy_share < 1; mode++) {
          int index = model_field_index(model, e, point, interface->field + mode);
          double size =
              fabs(increment[index] - (base ? base[index] : 0)) / interface->failure_separation[mode];
          most = greater(size, most);
        }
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

bool model_softening_normal(const Model *model, double *normal) {
  bool softens = false;
  memset(normal, 0, (size_t)model->system.size * sizeof *normal);
  for (int e = 0; e < model->element_count; e++) {
    const Beam *beam = &model->elements[e].beam;
    for (int i = 0; i < beam->interface_count; i++) {
      const Interface *interface = &beam->interfaces[i];
      for (int point = 0; point < model->rule.count; point++)
        for (int mode = 0; mode < mode_count(interface); mode++) {
          double area = model->rule.weight[point] * beam->length * interface->perimeter,
                 separation = interface->failure_separation[mode];
          normal[model_field_index(model, e, point, interface->field + mode)] +=
              area * interface->springs[point].advance[mode] / (separation * separation);
          softens |= interface->springs[point].advance[mode] != 0;
        }
    }
  }
  return softens;
}

double model_largest_slip(const Model *model, const double *vector) {
  double largest = 0;
  for (int r = 0; r < model->input->reinforcement_count; r++)
    for (int node = 0; model->first_freedom[r] >= 0 && node < model->node_count; node++)
      largest = fmax(largest, fabs(vector[model_index(model, node, model->first_freedom[r] + SLIP)]));
  return largest;
}

double model_connection_demand(const Model *model) {
  double ratio = 0;
  for (const NodeSpring *spring = model->springs; spring < model->springs + model->spring_count; spring++)
    if (!spring->has_yielded)
      ratio = fmax(ratio, node_spring_demand(model, spring));
  return ratio;
}

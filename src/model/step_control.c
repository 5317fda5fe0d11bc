#include "model/step_control.h"

#include "analysis/energy_balance.h"

#include <string.h>

// What one step may hold, before the stage's `step_size`.
static const double OF_REFERENCE = 0.05, OF_MOVEMENT = 0.02; // the greater of the two
static const double OF_REACH = 0.15;
static const double OFF_TANGENT = 4e-3, OFF_TANGENT_AT_PEAK = 2e-4,
                    OFF_TANGENT_AFTER_BREAK = 2e-2; // of the peak load
static const double CRACK_OVERSHOOT = 0.025, SOFTENING = 0.02;
static const double OF_ENERGY = 5e-4;

static int mode_count(const Interface *interface) {
  return interface->bond->has_peel ? BOND_MODES : 1;
}

// `increment` less `base`, which may be NULL.
static void pace_springs(const Model *model, const double *increment, const double *base, Pace *pace) {
  for (int e = 0; e < model->element_count; e++)
    for (int i = 0; i < model->elements[e].beam.interface_count; i++) {
      const Interface *interface = &model->elements[e].beam.interfaces[i];
      for (int point = 0; interface->law->can_fail && point < model->rule.count; point++) {
        const Spring *spring = &interface->springs[point];
        for (int mode = 0; mode < mode_count(interface) && spring->committed_energy_share < 1; mode++) {
          int index = model_field_index(model, e, point, interface->field + mode);
          double size =
              fabs(increment[index] - (base ? base[index] : 0)) / interface->failure_separation[mode];
          pace->bond = size > pace->bond ? size : pace->bond;
          pace->softening = spring->advance[mode] != 0 && size > pace->softening ? size : pace->softening;
        }
      }
    }
}

static Pace pace_between(const Path *path, const double *increment, const double *base) {
  const Model *model = &path->run->model;
  double step_size = path->run->stage->step_size;
  double allowed = fmax(OF_REFERENCE * path->reference_movement,
                        OF_MOVEMENT * model_distance(model, model->committed, path->start));
  Pace pace = {.movement = model_distance(model, increment, base) / (allowed * step_size)};
  pace_springs(model, increment, base, &pace);
  pace.bond /= OF_REACH * step_size;
  pace.softening /= OF_REACH * step_size;
  return pace;
}

Pace pace_of(const Path *path, const double *increment) {
  return pace_between(path, increment, NULL);
}

static double off_tangent(const Path *path, double predicted, double lag) {
  const Run *run = path->run;
  const Model *model = &run->model;
  double change = run->direction * (model->factor - model->committed_factor),
         hoped = run->direction * predicted;
  double load = fmax(run->peak, path->reference_factor / 2);
  // A step that may have cut across the peak is held far closer.
  bool at_peak = run->direction * model->committed_factor + hoped > run->peak && change < hoped / 2;
  // A break leaves yielded fibres just unloaded, so the tangent after it is a poor guide.
  double elsewhere = path->after_jump && run->model.zones ? OFF_TANGENT_AFTER_BREAK : OFF_TANGENT;
  return fabs(change - hoped) / (load * ((at_peak ? OFF_TANGENT_AT_PEAK : elsewhere) + lag));
}

double pace_excess(const Path *path, double predicted_factor_change, double lag) {
  const Run *run = path->run;
  const Model *model = &run->model;
  const Survey *survey = &run->survey;
  Pace pace = pace_between(path, model->state, model->committed);
  double energy = fmax(fmax(run->largest_work, run->energies.stored),
                       path->reference_factor * model->totals.magnitude * path->reference_movement / 8);
  const double measures[] = {
      pace.movement / 2,
      pace.bond / 2,
      off_tangent(path, predicted_factor_change, lag),
      (survey->growing.ratio - 1) / (CRACK_OVERSHOOT * fmin(1, run->stage->step_size)),
      survey->growing.ratio > 1 && survey->growing.ratio > survey->next.ratio
          ? (run->direction * model->factor / run->peak - 1) / OFF_TANGENT
          : 0,
      survey->softening / SOFTENING,
      fabs(ledger_step_imbalance(run)) / (OF_ENERGY * energy),
      survey->stiffness_left < 0 ? 3 : 0,
  };
  double worst = 0;
  for (size_t i = 0; i < sizeof measures / sizeof *measures; i++)
    worst = measures[i] > worst ? measures[i] : worst;
  return worst;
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

double pace_first_limit(const Model *model, const double *response, double direction) {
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
  Pace pace = {0};
  pace_springs(model, response, NULL, &pace);
  for (int i = 0; i < model->spring_count; i++)
    if (model->springs[i].support >= 0)
      limit = fmin(limit, model->springs[i].capacity /
                              fabs(model->springs[i].stiffness * response[model->springs[i].index]));
  return fmin(limit, 1 / pace.bond);
}

void pace_movement_normal(const Model *model, const double *response, double *normal) {
  memset(normal, 0, (size_t)model->size * sizeof *normal);
  for (int i = 0; i < model->nodal_size; i++)
    normal[i] = model->movement_scale[i] * model->movement_scale[i] * response[i];
}

void pace_softening_normal(const Model *model, double *normal) {
  memset(normal, 0, (size_t)model->size * sizeof *normal);
  for (int e = 0; e < model->element_count; e++) {
    const Beam *beam = &model->elements[e].beam;
    for (int i = 0; i < beam->interface_count; i++) {
      const Interface *interface = &beam->interfaces[i];
      for (int point = 0; point < model->rule.count; point++)
        for (int mode = 0; mode < mode_count(interface); mode++) {
          double area = model->rule.weight[point] * beam->length * interface->perimeter,
                 reach = interface->failure_separation[mode];
          normal[model_field_index(model, e, point, interface->field + mode)] +=
              area * interface->springs[point].advance[mode] / (reach * reach);
        }
    }
  }
}

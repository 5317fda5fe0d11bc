#include "analysis/reinforcement.h"

#include "analysis/ends.h"

static inline void keep_largest(double *largest, double value) {
  *largest = value > *largest ? value : *largest;
}

static void measure_interface(const Model *model, const Element *element, const Interface *interface,
                              ReinforcementSample *sample) {
  const Reinforcement *reinforcement = &model->input->reinforcements[interface->reinforcement];
  const Beam *beam = &element->beam;
  for (int point = 0; point < model->rule.count; point++) {
    const Spring *spring = &interface->springs[point];
    keep_largest(&sample->slip, fabs(spring->separation[SHEAR]));
    keep_largest(&sample->shear, fabs(spring->response.traction[SHEAR]));
    keep_largest(&sample->peel, spring->response.traction[PEEL]);
    keep_largest(&sample->opening, spring->separation[PEEL]);
    if (spring->response.energy_share >= 1)
      sample->debonded_length += model->rule.weight[point] * beam->length;
  }
  if (beam->x - reinforcement->from < beam->length / 1e3)
    keep_largest(&sample->end_slip, fabs(interface->springs[0].separation[SHEAR]));
  if (reinforcement->to - beam->x - beam->length < beam->length / 1e3)
    keep_largest(&sample->end_slip, fabs(interface->springs[model->rule.count - 1].separation[SHEAR]));
}

static bool is_loose(const Model *model, const Interface *interface) {
  for (int point = 0; point < model->rule.count; point++)
    if (interface->springs[point].response.energy_share < 1)
      return false;
  return true;
}

bool reinforcement_loose_forces(const Model *model, const Element *element, int reinforcement,
                                double forces[]) {
  const Interface *interface = element_interface(element, reinforcement);
  if (!interface || !is_loose(model, interface))
    return false;
  const Beam *beam = &element->beam;
  for (int point = 0; point < model->rule.count; point++)
    forces[point] = 0;
  for (const Section *section = beam->sections; section < beam->sections + beam->section_count; section++)
    forces[section->point] += section_piece(section, reinforcement)->part.response.force *
                              section_weight(section) / (model->rule.weight[section->point] * beam->length);
  lobatto_smooth(&model->rule, forces);
  return true;
}

static void measure_force(const Model *model, const Element *element, int piece,
                          ReinforcementSample *samples) {
  const Beam *beam = &element->beam;
  int r = beam->sections->pieces[piece].reinforcement;
  double loose[LOBATTO_MOST];
  if (reinforcement_loose_forces(model, element, r, loose))
    for (int point = 0; point < model->rule.count; point++)
      keep_largest(&samples[r].force, fabs(loose[point]));
  else
    for (int s = 0; s < beam->section_count; s++)
      keep_largest(&samples[r].force, fabs(beam->sections[s].pieces[piece].part.response.force));
}

HOT void reinforcement_measure(const Model *model, ReinforcementSample *samples) {
  for (int r = 0; r < model->input->reinforcement_count; r++) {
    double start = model->first_freedom[r] < 0 ? NAN : 0;
    double peel = model->bonds[r].has_peel ? 0 : NAN;
    samples[r] = (ReinforcementSample){0, start, start, start, peel, start, peel};
  }
  for (int e = 0; e < model->element_count; e++) {
    const Beam *beam = &model->elements[e].beam;
    for (int i = 0; i < beam->sections->piece_count; i++)
      measure_force(model, &model->elements[e], i, samples);
    for (int i = 0; i < beam->interface_count; i++)
      measure_interface(model, &model->elements[e], &beam->interfaces[i],
                        &samples[beam->interfaces[i].reinforcement]);
  }
}

void reinforcement_track(Run *run) {
  for (int r = 0; r < run->input->reinforcement_count; r++) {
    const ReinforcementSample *now = &run->history.reinforcements[r];
    ReinforcementSample *largest = &run->summary->reinforcements[r].largest;
    if (run->input->reinforcements[r].bonded_at > run->stage_index)
      continue;
    *largest = (ReinforcementSample){
        fmax(largest->force, now->force),       fmax(largest->slip, now->slip),
        fmax(largest->end_slip, now->end_slip), fmax(largest->shear, now->shear),
        fmax(largest->peel, now->peel),         fmax(largest->debonded_length, now->debonded_length),
        fmax(largest->opening, now->opening)};
    ends_track(run, r, 0);
    ends_track(run, r, 1);
  }
}

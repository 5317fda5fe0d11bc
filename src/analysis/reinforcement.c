#include "analysis/reinforcement.h"

#include "analysis/ends.h"

static inline void keep_largest(double *largest, double value) {
  *largest = value > *largest ? value : *largest;
}

static void measure_interface(const Model *model, const Element *element, const Interface *interface,
                              ReinforcementSample *sample) {
  const Reinforcement *reinforcement = &model->input->reinforcements[interface->reinforcement];
  const Beam *beam = &element->beam;
  double per_area = 1 / reinforcement->perimeter;
  for (const Spring *spring = interface->springs; spring < interface->springs + interface->spring_count;
       spring++) {
    keep_largest(&sample->slip, fabs(interface_shear(interface, spring->separation)));
    keep_largest(&sample->shear, fabs(interface_shear(interface, spring->response.traction)));
    keep_largest(&sample->peel, spring->response.traction[PEEL]);
    keep_largest(&sample->opening, spring->separation[PEEL]);
    if (spring->response.energy_share >= 1)
      sample->debonded_length += spring->area * per_area;
  }
  if (beam->x - reinforcement->from < beam->length / 1e3)
    keep_largest(&sample->end_slip,
                 fabs(interface_shear(interface, interface_spring_at(interface, 0)->separation)));
  if (reinforcement->to - beam->x - beam->length < beam->length / 1e3)
    keep_largest(
        &sample->end_slip,
        fabs(interface_shear(interface, interface_spring_at(interface, model->rule.count - 1)->separation)));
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
      for (const Section *section = beam->sections; section < beam->sections + beam->section_count; section++)
        keep_largest(&samples[section->pieces[i].reinforcement].force,
                     fabs(section->pieces[i].part.response.force));
    for (int i = 0; i < beam->interface_count; i++)
      measure_interface(model, &model->elements[e], &beam->interfaces[i],
                        &samples[beam->interfaces[i].reinforcement]);
  }
}

// A spring may have been through its strength and on between two states.
static void track_passed_strengths(Run *run) {
  const Model *model = &run->model;
  for (const Element *element = model->elements; element < model->elements + model->element_count; element++)
    for (int i = 0; i < element->beam.interface_count; i++) {
      const Interface *interface = &element->beam.interfaces[i];
      ReinforcementSample *largest = &run->summary->reinforcements[interface->reinforcement].largest;
      for (Spring *spring = interface->springs; spring < interface->springs + interface->spring_count;
           spring++) {
        if (spring->strength.trial == 0)
          continue;
        keep_largest(&largest->shear, fabs(interface_shear(interface, spring->traction_at_strength)));
        keep_largest(&largest->peel, spring->traction_at_strength[PEEL]);
        spring->traction_at_strength[SHEAR] = spring->traction_at_strength[PEEL] = 0;
      }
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
  if (run->balance.energies.bond > 0)
    track_passed_strengths(run);
}

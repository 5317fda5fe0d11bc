#include "model/loose_lengths.h"

// A loose length is buckled again once it has grown so much that its force is this far too high.
static const double OVERLOAD = 1.02;

// Of the weakest way that it can bow.
static double square_of_gyration(const Reinforcement *piece) {
  double size = piece->extent > 0 ? piece->plate.thickness : piece->bar.diameter;
  return size * size / (piece->extent > 0 ? 12 : 16);
}

// The next one, from the point `*next` of the whole beam on. It has no length if there is none.
static LooseLength next_loose_length(const Model *model, int r, int *next) {
  LooseLength loose = {0};
  double stiffness = 0;
  int points = model->rule.count;
  for (; *next < model->element_count * points; ++*next) {
    const Element *element = &model->elements[*next / points];
    const Interface *interface = element_interface(element, r);
    const Section *section = &element->beam.sections[*next % points];
    if (!interface || interface_energy_share(interface, section->point) < 1) {
      if (loose.to > loose.from)
        break;
      continue;
    }
    const Piece *piece = &section->pieces[interface->piece];
    const Part *part = &piece->part;
    loose.from = loose.to > loose.from ? loose.from : section->from;
    loose.to = section->to;
    // A broken piece has some compression from bending alone, which bowing does not take away.
    double most = piece->buckling_force > 0 ? piece->buckling_force : INFINITY;
    loose.compression = fmax(loose.compression, fmin(most, -part->response.force));
    loose.has_buckled |= piece->buckling_force > 0;
    stiffness = fmax(stiffness, part_elastic_stiffness(part).axial);
  }
  double length = loose.to - loose.from;
  loose.buckling_force =
      4 * M_PI * M_PI * stiffness * square_of_gyration(&model->input->reinforcements[r]) / (length * length);
  return loose;
}

static bool end_is_free(const Model *model, int r, double x) {
  int index = model_index(model, model_nearest_node(model, x), model->first_freedom[r] + SLIP);
  for (int i = 0; i < model->spring_count; i++)
    if (model->springs[i].index == index)
      return false;
  return !model->fixed[index] && model->system.held[index] == 0 && model->system.pattern[index] == 0;
}

// Nothing but its own inertia compresses a free tail, in waves that pass too fast to buckle it.
static bool is_free_tail(const Model *model, int r, const LooseLength *loose) {
  const Reinforcement *piece = &model->input->reinforcements[r];
  double near = 1e-6 * model->input->beam.length;
  return !(model->bonds[r].friction > 0) &&
         ((loose->from < piece->from + near && end_is_free(model, r, piece->from)) ||
          (loose->to > piece->to - near && end_is_free(model, r, piece->to)));
}

LooseLength loose_length_nearest_buckling(const Model *model, int r) {
  LooseLength worst = {0};
  if (!model->input->reinforcements[r].external || !bond_law(&model->bonds[r])->can_fail)
    return worst;
  for (int next = 0; next < model->element_count * model->rule.count;) {
    LooseLength loose = next_loose_length(model, r, &next);
    if (loose.compression > 0 && !is_free_tail(model, r, &loose) &&
        (worst.compression == 0 ||
         loose.compression * worst.buckling_force > worst.compression * loose.buckling_force))
      worst = loose;
  }
  return worst;
}

static bool is_overloaded(const Model *model, int r, LooseLength *loose) {
  if (is_side_sheet(&model->input->reinforcements[r]))
    return false;
  *loose = loose_length_nearest_buckling(model, r);
  // What the solver leaves out of balance is no compression.
  return loose->compression > OVERLOAD * loose->buckling_force + 1e-5 * model->system.force_scale +
                                  model->system.least_force_scale;
}

bool loose_lengths_are_overloaded(const Model *model) {
  LooseLength loose;
  for (int r = 0; r < model->input->reinforcement_count; r++)
    if (is_overloaded(model, r, &loose))
      return true;
  return false;
}

static void buckle(Element *element, int r, const LooseLength *loose) {
  const Interface *interface = element_interface(element, r);
  for (int s = 0; interface && s < element->beam.section_count; s++) {
    const Section *section = &element->beam.sections[s];
    Spring *spring = &interface->springs[section->point];
    if (section->to <= loose->from || section->from >= loose->to)
      continue;
    section->pieces[interface->piece].buckling_force = loose->buckling_force;
    spring->committed.lifted |= spring->committed_energy_share >= 1;
  }
}

void loose_lengths_buckle(Model *model) {
  LooseLength loose;
  for (int r = 0; r < model->input->reinforcement_count; r++)
    if (is_overloaded(model, r, &loose))
      for (int e = 0; e < model->element_count; e++)
        buckle(&model->elements[e], r, &loose);
}

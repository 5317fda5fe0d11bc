#include "analysis/held_loads.h"

#include "analysis/settle.h"
#include "model/loads.h"
#include "model/response.h"

// As under load control, a beam left with half its loads has collapsed. One that takes 2% more can carry
// them.
static const double LOST = -0.5, CARRIED = 0.02;
enum { MOST_STEPS = 2000 };

static void soften_by_creep(Section *section) {
  Resultants sum = {0};
  for (int p = 0; p < section_part_count(section); p++) {
    Part *part = section_part(section, p);
    double left = 1 / (1 + part_material(part)->creep_factor);
    Stiffness *k = &part->response.stiffness;
    *k = (Stiffness){left * k->axial, left * k->coupling, left * k->bending};
    resultants_add(&sum, &part->response);
  }
  section->stiffness = sum.stiffness;
  double factor = section_shear_creep_factor(section);
  section->shear_tangent -= section->shear_stiffness * factor / (1 + factor);
}

bool held_loads_buckle_it_in_time(Run *run) {
  Model *model = &run->model;
  System *system = &model->system;
  if (!system->large_rotations || system->cracked)
    return false;
  model_respond(model, TANGENT_POSITIVE);
  for (Element *element = model->elements; element < model->elements + model->element_count; element++) {
    for (int s = 0; s < element->beam.section_count; s++)
      soften_by_creep(&element->beam.sections[s]);
    element->beam.tangent_changed = true;
  }
  bool stable = newton_is_stable(&run->newton);
  for (int e = 0; e < model->element_count; e++)
    model->elements[e].beam.tangent_changed = true;
  model_respond(model, TANGENT_LOADING);
  return !stable;
}

static bool push_on(Run *run) {
  const StepRequest request = {
      .stops = {NAN, NAN, NAN, NAN}, .peak_factor = 1, .largest_work = run->balance.most_stored};
  if (path_step(&run->path, &request) != SOLVE_CONVERGED &&
      path_jump(&run->path, &request.stops) != SOLVE_CONVERGED)
    return false;
  settle_commit(run, run->path.jumped, balance_imbalance(&run->balance));
  return true;
}

bool held_loads_are_lost(Run *run) {
  Model *model = &run->model;
  System *system = &model->system;
  if (!system->holds_loads)
    return false;
  loads_vary_held(model);
  model_respond(model, TANGENT_LOADING);
  bool followed = path_rebalance(&run->newton, path_hold(&run->newton)) == SOLVE_CONVERGED;
  if (followed)
    settle_commit(run, true, balance_imbalance(&run->balance));
  followed = followed && newton_load_response(&run->newton);
  if (followed)
    path_begin(&run->path, 1, 1, 1);
  for (int steps = 0; followed && steps < MOST_STEPS && system->factor > LOST && system->factor < CARRIED;
       steps++)
    followed = settle(run, path_hold, NAN) == SOLVE_CONVERGED && (system->factor <= LOST || push_on(run));
  history_stand(run, 0, 0);
  return system->committed_factor <= LOST;
}

#include "analysis/energy_balance.h"

#include "model/response.h"

// A crack with its tip under this share of the strength has come to rest.
static const double AT_REST = 0.98;

double ledger_load_work(const Model *model) {
  double factor = (model->factor + model->committed_factor) / 2, work = 0;
  if (factor != 0)
    work += factor * vector_dot_difference(model->size, model->pattern, model->state, model->committed);
  if (model->holds_loads)
    work += vector_dot_difference(model->size, model->held, model->state, model->committed);
  return work;
}

double ledger_step_imbalance(const Run *run) {
  const Model *model = &run->model;
  return ledger_load_work(model) - (model->stored - run->energies.stored) - model->plastic_dissipation -
         model->bond_dissipation;
}

double ledger_imbalance(const Energies *e) {
  return e->work - e->stored - e->kinetic - e->plastic - e->bond - e->released - e->damped;
}

void ledger_commit(Run *run, bool sudden, double imbalance_before) {
  Model *model = &run->model;
  Energies *energies = &run->energies;
  energies->work += run->work_done = ledger_load_work(model);
  energies->plastic += run->plastic_spent = model->plastic_dissipation;
  energies->bond += run->bond_spent = model->bond_dissipation;
  energies->stored = model->stored;
  if (sudden)
    energies->released += fmax(0, ledger_imbalance(energies) - imbalance_before);
  model_commit(model);
  for (Zone *zone = model->zones; zone; zone = zone->next)
    if (zone->utilisation < AT_REST)
      zone->cracking_part = -1;
  run->sample_is_recorded = false;
}

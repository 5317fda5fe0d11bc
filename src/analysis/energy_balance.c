#include "analysis/energy_balance.h"

// Of the stage's largest work. This much more energy is over 20% more movement.
static const double RUNAWAY = 0.5;

static double imbalance(const Energies *e) {
  return e->work - e->stored - e->kinetic - e->plastic - e->bond - e->released - e->damped;
}

void balance_begin_stage(EnergyBalance *balance) {
  *balance = (EnergyBalance){.energies = balance->energies,
                             .stage_start = balance->energies,
                             .most_stored = balance->most_stored,
                             .most_movement = balance->most_movement};
}

double balance_imbalance(const EnergyBalance *balance) {
  return imbalance(&balance->energies);
}

void balance_commit(EnergyBalance *balance, System *system, bool sudden, double imbalance_before) {
  Energies *energies = &balance->energies;
  system_commit(system);
  energies->work += system->last_step.work;
  energies->plastic += system->last_step.plastic;
  energies->bond += system->last_step.cohesive;
  energies->damped += system->last_step.viscous;
  energies->stored = system->stored;
  balance->most_stored = fmax(balance->most_stored, system->stored);
  if (system->cracked)
    balance->most_movement = fmax(balance->most_movement, system_movement(system, system->state));
  if (sudden)
    energies->released += fmax(0, imbalance(energies) - imbalance_before);
}

double balance_observe(EnergyBalance *balance) {
  double work = balance->energies.work - balance->stage_start.work;
  balance->largest_work = fmax(balance->largest_work, fabs(work));
  balance->largest_imbalance = fmax(balance->largest_imbalance,
                                    fabs(imbalance(&balance->energies) - imbalance(&balance->stage_start)));
  return work;
}

static double energy_scale(const EnergyBalance *balance) {
  double scale = fmax(balance->largest_work, balance->stage_start.stored + balance->stage_start.kinetic);
  // A stage that does next to no work, such as a recovery from creep, has only round-off to compare.
  return fmax(scale, 1e-4 * balance->most_stored);
}

bool balance_has_run_away(const EnergyBalance *balance) {
  return imbalance(&balance->stage_start) - imbalance(&balance->energies) > RUNAWAY * energy_scale(balance);
}

double balance_error(const EnergyBalance *balance) {
  double scale = energy_scale(balance);
  return scale > 0 ? balance->largest_imbalance / scale : 0;
}

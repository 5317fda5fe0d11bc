#include "solve/system.h"

#include <string.h>

void system_commit(System *system) {
  system->last_step = (StepEnergies){system_load_work(system), system->plastic_dissipation,
                                     system->cohesive_dissipation, system->viscous_work};
  system->methods->commit(system);
  for (Inertia *term = system->inertia; term < system->inertia + system->inertia_count; term++)
    term->force = term->committed_force = term->resistance;
  for (int i = 0; system->minor_acts && i < system->minor_count; i++)
    system->minor[i].term.committed_force = system->minor[i].term.resistance;
  memcpy(system->committed, system->state, (size_t)system->size * sizeof *system->state);
  system->committed_factor = system->factor;
  system->committed_stored = system->stored;
  system->committed_limits = system->limits;
  system->plastic_dissipation = system->cohesive_dissipation = system->viscous_work = 0;
}

void system_revert(System *system) {
  memcpy(system->state, system->committed, (size_t)system->size * sizeof *system->state);
  system->factor = system->committed_factor;
  system->limits = system->committed_limits;
  system_respond(system, TANGENT_LOADING);
}

void system_check_limits(System *system) {
  if (system->failure)
    system->limits = system->failure->check_limits(system);
}

double system_load_work(const System *system) {
  double factor = (system->factor + system->committed_factor) / 2, work = 0;
  if (factor != 0)
    work += factor * vector_dot_difference(system->size, system->pattern, system->state, system->committed);
  if (system->holds_loads)
    work += vector_dot_difference(system->size, system->held, system->state, system->committed);
  return work;
}

double system_step_imbalance(const System *system) {
  return system_load_work(system) - (system->stored - system->committed_stored) -
         system->plastic_dissipation - system->cohesive_dissipation;
}

void system_set_term(System *system, Inertia *term, double effective_stiffness, double force) {
  if (term->fixed)
    return;
  system->tangent_changed |= effective_stiffness != term->effective_stiffness;
  system->residual[term->index] += force - term->resistance;
  term->effective_stiffness = effective_stiffness;
  term->force = term->resistance = force;
}

void system_set_viscosity(System *system, double viscosity) {
  system->tangent_changed |= viscosity != system->viscosity;
  system->viscosity = viscosity;
}

void system_find_shared_resistances(System *system) {
  double from_left = 0;
  for (int i = 0; i < system->inertia_count; i++) {
    Inertia *term = &system->inertia[i];
    double from_right = term->shared_mass > 0
                            ? system->shared_stiffness * term->shared_mass * system_movement_apart(system, i)
                            : 0;
    term->shared_resistance = term->fixed ? 0 : from_right - from_left;
    from_left = from_right;
  }
}

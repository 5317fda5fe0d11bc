#include "solve/newmark.h"

#include "materials/dispatch.h"
#include "solve/minor_inertia.h"
#include "solve/shared_mass.h"

// Force per length: beside any structure, a spring this stiff is rigid.
static const double RIGID = 1e16;

// A freedom without mass passes its load on at once. Each mass gets what it would take to hold it still.
static bool find_drives(Newmark *newmark, Newton *newton, double *response) {
  System *system = newmark->system;
  const Inertia *inertia = system->inertia;
  bool passed_on = false;
  for (int i = 0; i < system->inertia_count; i++) {
    double load = system->pattern[inertia[i].index];
    newmark->motions[i] = (Motion){.load = load, .drive = load};
    passed_on |= load != 0 && inertia[i].mass == 0 && !inertia[i].fixed;
  }
  if (!passed_on)
    return true;
  for (int i = 0; i < system->inertia_count; i++)
    system_set_inertia(system, i, inertia[i].mass > 0 ? RIGID : 0, 0);
  bool solved = newton_linear_solve(newton, system->pattern, response);
  for (int i = 0; i < system->inertia_count; i++) {
    newmark->motions[i].drive = inertia[i].effective_stiffness * response[inertia[i].index];
    system_set_inertia(system, i, 0, 0);
  }
  return solved;
}

SolveReason newmark_begin(Newmark *newmark, Newton *newton, Scheme scheme, LoadHistory history,
                          Motion *motions, double *scratch) {
  System *system = newton->system;
  double load = history.value(history.context, 0), radius = scheme.spectral_radius;
  *newmark = (Newmark){.system = system,
                       .history = history,
                       .motions = motions,
                       .beta = scheme.beta,
                       .gamma = scheme.gamma,
                       .load = load,
                       .auxiliary_load = load};
  if (!isnan(radius)) { // Chung and Hulbert's choice
    newmark->alpha_m = (2 * radius - 1) / (radius + 1);
    newmark->alpha_f = radius / (radius + 1);
    newmark->gamma = 0.5 - newmark->alpha_m + newmark->alpha_f;
    newmark->beta = (newmark->gamma + 0.5) * (newmark->gamma + 0.5) / 4;
  }
  if (!find_drives(newmark, newton, scratch))
    return SOLVE_GAVE_UP;
  for (int i = 0; i < system->inertia_count; i++)
    if (system->inertia[i].mass > 0 && !system->inertia[i].fixed) {
      motions[i].unit_acceleration = motions[i].drive / system->inertia[i].mass;
      motions[i].auxiliary = motions[i].acceleration = load * motions[i].unit_acceleration;
    }
  return SOLVE_CONVERGED;
}

// A freedom's motion at the end of the step, had it moved by `movement`.
static inline Motion motion_after(const Newmark *newmark, const Motion *before, double mass,
                                  double movement) {
  double h = newmark->step, kick = newmark->missed_load * before->unit_acceleration;
  Motion after = *before;
  after.auxiliary =
      (movement - h * before->velocity - h * h * ((0.5 - newmark->beta) * before->auxiliary + kick / 2)) *
      (1 / (newmark->beta * h * h));
  after.velocity += h * ((1 - newmark->gamma) * before->auxiliary + newmark->gamma * after.auxiliary + kick);
  after.acceleration = ((1 - newmark->alpha_m) * after.auxiliary + newmark->alpha_m * before->auxiliary -
                        newmark->alpha_f * before->acceleration) *
                       (1 / (1 - newmark->alpha_f));
  return mass > 0 ? after : (Motion){.load = before->load, .velocity = movement / h};
}

HOT void newmark_aim(Newmark *newmark, double time) {
  System *system = newmark->system;
  const LoadHistory *history = &newmark->history;
  // Steps that differ by round-off alone share one factorisation.
  if (fabs(time - newmark->time - newmark->step) > 1e-8 * newmark->step)
    newmark->step = time - newmark->time;
  double h = newmark->step;
  newmark->next_load = history->value(history->context, time);
  newmark->next_impulse = history->impulse(history->context, time);
  newmark->next_auxiliary_load =
      ((1 - newmark->alpha_f) * newmark->next_load + newmark->alpha_f * newmark->load -
       newmark->alpha_m * newmark->auxiliary_load) /
      (1 - newmark->alpha_m);
  newmark->missed_load = (newmark->next_impulse - newmark->impulse) / h -
                         (1 - newmark->gamma) * newmark->auxiliary_load -
                         newmark->gamma * newmark->next_auxiliary_load;
  system_set_viscosity(system, newmark->stiffness_damping / h);
  minor_inertia_aim(system, h);
  double per_mass =
      ((1 - newmark->alpha_m) / (1 - newmark->alpha_f) + newmark->mass_damping * h * newmark->gamma) /
      (newmark->beta * h * h);
  for (int i = 0; i < system->inertia_count; i++) {
    Motion *motion = &newmark->motions[i];
    double mass = system->inertia[i].mass;
    Motion still = motion_after(newmark, motion, mass, 0);
    double force = mass * (still.acceleration + newmark->mass_damping * still.velocity) -
                   newmark->next_load * motion->load;
    system_set_inertia(system, i, mass * per_mass, force);
    motion->still_acceleration = still.acceleration;
  }
  if (newmark->shares_mass)
    shared_mass_aim(newmark, (1 - newmark->alpha_m) / (1 - newmark->alpha_f) / (newmark->beta * h * h));
}

static double movement_of(const System *system, int i) {
  return system->state[system->inertia[i].index] - system->committed[system->inertia[i].index];
}

HOT void newmark_advance(Newmark *newmark, double time, MotionEnergies *energies) {
  System *system = newmark->system;
  double mean_load = (newmark->load + newmark->next_load) / 2, kinetic = 0;
  // What lies between the masses takes up the first load as a spring does, with half the work.
  double unworked = newmark->time == 0 ? newmark->load / 2 : 0;
  const SharedEnergies before = shared_mass_energies(newmark);
  for (int i = 0; i < system->inertia_count; i++) {
    Motion *motion = &newmark->motions[i];
    double mass = system->inertia[i].fixed ? 0 : system->inertia[i].mass, movement = movement_of(system, i);
    Motion after = motion_after(newmark, motion, mass, movement);
    double kick = newmark->missed_load * motion->drive;
    double gain = mass * (after.velocity * after.velocity - motion->velocity * motion->velocity) / 2;
    double damping = mass * newmark->mass_damping * (motion->velocity + after.velocity) / 2;
    energies->work +=
        (mean_load * motion->load + kick - unworked * (motion->load - motion->drive)) * movement;
    energies->damped += damping * movement;
    // What the inertia forces take and the masses do not keep is the method's own damping.
    if (newmark->gamma != 0.5 || newmark->beta != 0.25)
      energies->damped += mass *
                              ((motion->acceleration + after.acceleration) / 2 +
                               newmark->missed_load * motion->unit_acceleration) *
                              movement -
                          gain;
    kinetic += mass * after.velocity * after.velocity / 2;
    *motion = after;
  }
  const SharedEnergies shared = shared_mass_energies(newmark);
  kinetic += shared.kinetic;
  if (newmark->gamma != 0.5 || newmark->beta != 0.25)
    energies->damped += before.half_work + shared.half_work - (shared.kinetic - before.kinetic);
  // The commit counts all the work against the minor inertia as damped, but some of it is kept.
  energies->damped += minor_inertia_kinetic(system);
  minor_inertia_advance(system, newmark->step);
  double minor_kinetic = minor_inertia_kinetic(system);
  energies->damped -= minor_kinetic;
  energies->kinetic = kinetic + minor_kinetic;
  newmark->time = time;
  newmark->load = newmark->next_load;
  newmark->auxiliary_load = newmark->next_auxiliary_load;
  newmark->impulse = newmark->next_impulse;
}

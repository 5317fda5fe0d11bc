#include "solve/shared_mass.h"

#include <gsl/gsl_linalg.h>

static bool moves(const Inertia *term) {
  return term->mass > 0 && !term->fixed;
}

bool shared_mass_begin(Newmark *newmark, double *scratch) {
  const Inertia *inertia = newmark->system->inertia;
  size_t count = (size_t)newmark->system->inertia_count;
  double *own = scratch, *shared = own + count, *drive = shared + count, *response = drive + count;
  for (size_t i = 0; i < count; i++) {
    double before = i > 0 ? inertia[i - 1].shared_mass : 0;
    own[i] = moves(&inertia[i]) ? inertia[i].mass - before - inertia[i].shared_mass : 1;
    shared[i] = i + 1 < count && moves(&inertia[i]) && moves(&inertia[i + 1]) ? inertia[i].shared_mass : 0;
    drive[i] = moves(&inertia[i]) ? newmark->motions[i].drive : 0;
  }
  gsl_vector_view diagonal = gsl_vector_view_array(own, count),
                  beside = gsl_vector_view_array(shared, count - 1),
                  right = gsl_vector_view_array(drive, count),
                  solution = gsl_vector_view_array(response, count);
  if (gsl_linalg_solve_symm_tridiag(&diagonal.vector, &beside.vector, &right.vector, &solution.vector) != 0)
    return false;
  for (size_t i = 0; i < count; i++) {
    Motion *motion = &newmark->motions[i];
    motion->unit_acceleration = response[i];
    motion->auxiliary = motion->acceleration = newmark->load * response[i];
  }
  newmark->shares_mass = true;
  return true;
}

void shared_mass_aim(Newmark *newmark, double per_movement) {
  System *system = newmark->system;
  system->tangent_changed |= per_movement != system->shared_stiffness;
  system->shared_stiffness = per_movement;
  double from_left = 0;
  for (int i = 0; i < system->inertia_count; i++) {
    const Inertia *term = &system->inertia[i];
    const Motion *motion = &newmark->motions[i];
    double from_right = term->shared_mass > 0
                            ? term->shared_mass * (motion[1].still_acceleration - motion->still_acceleration)
                            : 0;
    system_set_inertia(system, i, term->effective_stiffness, term->force + from_right - from_left);
    from_left = from_right;
  }
}

SharedEnergies shared_mass_energies(const Newmark *newmark) {
  const System *system = newmark->system;
  SharedEnergies sum = {0, 0};
  for (int i = 0; newmark->shares_mass && i + 1 < system->inertia_count; i++) {
    const Motion *left = &newmark->motions[i], *right = left + 1;
    double mass = system->inertia[i].shared_mass, velocity = right->velocity - left->velocity;
    double acceleration = right->acceleration - left->acceleration +
                          newmark->missed_load * (right->unit_acceleration - left->unit_acceleration);
    sum.kinetic -= mass * velocity * velocity / 2;
    sum.half_work -= mass * acceleration * system_movement_apart(system, i) / 2;
  }
  return sum;
}

void shared_mass_end(System *system) {
  system->tangent_changed |= system->shared_stiffness != 0;
  system->shared_stiffness = 0;
  for (int i = 0; i < system->inertia_count; i++)
    system->inertia[i].shared_mass = system->inertia[i].shared_resistance = 0;
}

// Mass that neighbouring freedoms share, as in a consistent mass matrix (theory, eq. W1). Beside its own
// inertia, each then feels the shared mass times its neighbour's acceleration less its own.
#pragma once

#include "solve/newmark.h"

// Takes up the system's `shared_mass`, after `newmark_begin`. `scratch` has room for four values a freedom.
bool shared_mass_begin(Newmark *newmark, double *scratch);

// Adds to the effective forces of a step. `per_movement` is the acceleration that a unit movement adds.
void shared_mass_aim(Newmark *newmark, double per_movement);

// What sharing adds to the kinetic energy, and to half of the inertia forces' work over the solved step, at
// the motions as they stand.
typedef struct {
  double kinetic, half_work;
} SharedEnergies;

SharedEnergies shared_mass_energies(const Newmark *newmark);

// In the committed state.
void shared_mass_end(System *system);

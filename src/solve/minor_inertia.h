// The inertia of the freedoms that carry no mass in Newmark's method (theory, eq. D4).
//
// Without it they would snap from one equilibrium to the next, however short the step. Their own vibration is
// far too fast for a step to follow, so they move by backward Euler, which damps it away.
#pragma once

#include "solve/system.h"

// Sets their effective stiffnesses and forces for a step, from the committed state.
void minor_inertia_aim(System *system, double step);

// Takes the solved step's velocities, before the commit.
void minor_inertia_advance(System *system, double step);

double minor_inertia_kinetic(const System *system);

// With which one unknown resists the last step; 0 if it has no such inertia.
double minor_inertia_force(const System *system, int index);

// Leaves them without motion or force, for a static stage.
void minor_inertia_stop(System *system);

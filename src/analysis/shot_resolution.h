// Fits the time step and the mass matrix to a shot, and warns where a step or a mesh cannot follow it.
#pragma once

#include "analysis/run.h"

// Sets the summary's. Its periods must be known.
void choose_time_step(Run *run);

// Once the time step is known, if the pulse is short. `scratch` has room for two states.
bool share_mass_for_pulse(Run *run, Newmark *newmark, double *scratch);

void warn_of_mesh_for_pulses(const Model *model, const Observer *observer);

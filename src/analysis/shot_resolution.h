// The time step of a shot, and warnings where a step or a mesh cannot follow it.
#pragma once

#include "analysis/run.h"

// Sets the summary's. Its periods must be known.
void choose_time_step(Run *run);

void warn_of_mesh_for_pulses(const Model *model, const Observer *observer);

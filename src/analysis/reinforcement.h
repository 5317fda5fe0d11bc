// What is reported of each reinforcement: its forces and its largest values.
#pragma once

#include "analysis/run.h"

void reinforcement_measure(const Model *model, ReinforcementSample *samples);

// Carries the last measures, and the stresses at the ends, into the summary.
void reinforcement_track(Run *run);

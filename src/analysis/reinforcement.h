// What is reported of each reinforcement: its forces and its largest values.
#pragma once

#include "analysis/run.h"

void reinforcement_measure(const Model *model, ReinforcementSample *samples);

// Carries the last measures, and the stresses at the ends, into the summary.
void reinforcement_track(Run *run);

// If a reinforcement is debonded all along an element, gives its force at each point there. Its slip is one
// degree short of following a kink in the beam, which leaves a ripple that carries no load; that is left out.
bool reinforcement_loose_forces(const Model *model, const Element *element, int reinforcement,
                                double forces[]);

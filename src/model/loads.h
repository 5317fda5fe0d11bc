// The load vectors of a model.
#pragma once

#include "model/model.h"

// Keeps the last stage's loads on at the factor they reached, and makes `stage` the pattern, at factor 0.
// With `stage` -1 there is no pattern.
void loads_begin_stage(Model *model, int stage);

// Makes the loads that are held the pattern as well, so that a factor of -1 takes them off.
void loads_vary_held(Model *model);

// Call it when a section has been cut in two.
void loads_rebuild(Model *model);

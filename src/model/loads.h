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

// Sets the elements' `lumped_force` for this time of a shot. NULL for `stage` clears it.
void loads_pass_to_supports(Model *model, const Stage *stage, double time);

// The force that lumping puts on a support's node under `pressure`, but that has yet to reach it.
double loads_on_the_way(const Model *model, int node, double pressure);

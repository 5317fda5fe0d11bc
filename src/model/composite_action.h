// How much of the shear force the reinforcement really takes off the timber (theory, "Shear in the timber").
#pragma once

#include "model/model.h"

// Sets each section's `bare_shear` from the trial state.
void composite_action_update(Model *model);

// Locks in what the bare timber carries. Call it with the limits checked, just before a piece is bonded to
// the section.
void composite_action_lock(Section *section);

// The shear force that, with full action, would stress the timber as `shear` does now.
double section_shear_demand(const Section *section, double shear, bool on_net_width);

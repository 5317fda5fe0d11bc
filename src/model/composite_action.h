// How much of the shear force the reinforcement really takes off the timber (theory, "Shear in the timber").
#pragma once

#include "model/model.h"

// Sets each section's `composite_action` from the trial state.
void composite_action_update(Model *model);

// The timber's shear stress with that action, over what it would be with full action.
double section_shear_overload(const Section *section, bool on_net_width);

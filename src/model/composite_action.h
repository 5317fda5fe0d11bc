// How much of the shear force the reinforcement really takes off the timber (theory, "Shear in the timber").
#pragma once

#include "model/model.h"

// Sets each section's `shear_overload` from the trial state.
void composite_action_update(Model *model);

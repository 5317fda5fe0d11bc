// Brings the beam to rest after a shot (theory, "Coming to rest").
#pragma once

#include "analysis/run.h"

// Leaves it without motion, damping or inertia, and all but in equilibrium. False if the run stopped.
bool come_to_rest(Run *run);

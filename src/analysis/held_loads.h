// Whether a beam can still carry the loads that are held on it while it creeps, warms or is prestressed.
#pragma once

#include "analysis/run.h"

// Whether it would buckle under them, with each material at the modulus that creep leaves it.
bool held_loads_buckle_it_in_time(Run *run);

// Pushes the beam on from its committed state, with those loads free to vary. True if they fall to half.
bool held_loads_are_lost(Run *run);

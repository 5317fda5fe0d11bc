// Breaks what the survey has found at its limit. It happens between solves, never inside one.
#pragma once

#include "analysis/run.h"

// A limit counts as met within this much of 1.
#define LIMIT_TOLERANCE 1e-6

// Whether something sound has reached its limit, so that the state before the break is worth a row.
bool damage_starts(const Survey *survey);

// Whether `damage_apply` has anything to do.
bool damage_is_due(const Survey *survey);

// In the committed state. The model then has responded, and is out of balance. False if the run stopped.
bool damage_apply(Run *run);

// Lets growing cracks follow a trial state.
void damage_grow_cracks(Run *run);

// Finds equilibrium again, and breaks on, until the beam is at rest. `hold` chooses what stays as it is.
// False if the run stopped, or no equilibrium was found.
bool damage_settle(Run *run, Constraint (*hold)(Run *run));

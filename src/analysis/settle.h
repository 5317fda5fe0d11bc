// Breaks what has reached its limit, and brings the beam back to equilibrium.
#pragma once

#include "analysis/run.h"

// `balance_commit`, with the audit of what a sudden step released.
void settle_commit(Run *run, bool sudden, double imbalance_before);

// Breaks it, in the committed state. The model is then out of balance. False if the run stopped.
bool settle_break(Run *run);

// Finds equilibrium again, and breaks on, until the beam is at rest. `hold` chooses what stays as it is.
// It also gives up if the run has stopped. A beam that is a mechanism ends it early once the load factor, in
// the stage's direction, is under `least_factor`, which may be NAN: more breaks can only lower that.
SolveReason settle(Run *run, Constraint (*hold)(Newton *newton), double least_factor);

// Stops the run as a collapse if a damaged beam has moved by a quarter of its length. Returns whether it did.
bool settle_stop_if_fallen(Run *run);

// Stops it as a failure of the solver if the energy of a shot has run away. Returns whether it did.
bool settle_stop_if_unbalanced(Run *run);

// Stops a run whose solver has given up. It is a collapse only if the loads that are held were seen to drive
// a mechanism. Returns false.
bool settle_give_up(Run *run);

// Breaks what has reached its limit, and brings the beam back to equilibrium.
#pragma once

#include "analysis/run.h"

// `balance_commit`, with the audit of what a sudden step released.
void settle_commit(Run *run, bool sudden, double imbalance_before);

// Breaks it, in the committed state. The model is then out of balance. False if the run stopped.
bool settle_break(Run *run);

// Finds equilibrium again, and breaks on, until the beam is at rest. `hold` chooses what stays as it is.
// It also gives up if the run has stopped.
SolveReason settle(Run *run, Constraint (*hold)(Newton *newton));

// Stops a run whose solver has given up. It is a collapse only if the loads that are held were seen to drive
// a mechanism. Returns false.
bool settle_give_up(Run *run);

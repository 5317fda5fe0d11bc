// Accepts steps, and keeps the books of energy (theory, "Energy").
#pragma once

#include "analysis/run.h"

// The work done by the static loads in the trial step.
double ledger_load_work(const Model *model);

// What the trial step's loads put in, less what its materials store and spend.
double ledger_step_imbalance(const Run *run);

// Commits the trial state. The caller has booked any work, kinetic and damped energy of its own.
// After a `sudden` step, what the books have gained over `imbalance_before` has been released.
void ledger_commit(Run *run, bool sudden, double imbalance_before);

// Work done, less all that is stored and spent.
double ledger_imbalance(const Energies *energies);

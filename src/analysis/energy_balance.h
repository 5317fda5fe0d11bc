// Accepts steps, and keeps the balance of energy (theory, "Energy").
#pragma once

#include "analysis/outcome.h"
#include "solve/system.h"

typedef struct {
  Energies energies, stage_start;
  double most_stored;                     // in the whole analysis
  double most_movement;                   // since the first crack
  double largest_work, largest_imbalance; // in this stage
} EnergyBalance;

void balance_begin_stage(EnergyBalance *balance);

// Commits the trial state. The caller has added any work, kinetic and damped energy of its own.
// After a `sudden` step, what the imbalance has gained over `imbalance_before` has been released.
void balance_commit(EnergyBalance *balance, System *system, bool sudden, double imbalance_before);

// Work done, less all that is stored and dissipated.
double balance_imbalance(const EnergyBalance *balance);

// Counts the committed state towards the stage's error, and returns the stage's work so far.
double balance_observe(EnergyBalance *balance);

// Whether the stage has gained so much energy from nowhere that it no longer shows the beam's motion.
bool balance_has_run_away(const EnergyBalance *balance);

// The stage's largest imbalance over its largest work.
double balance_error(const EnergyBalance *balance);

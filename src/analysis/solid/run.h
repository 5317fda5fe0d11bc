// One analysis of a solid in progress. Each part of it is kept by the file of its name.
#pragma once

#include "analysis/analysis.h"
#include "model/load_totals.h"
#include "model/solid/condensed.h"
#include "model/solid/strength.h"
#include "solve/path.h"

// Where the beam stands in a stage.
typedef struct {
  double load_factor, load, deflection;
} SolidStanding;

typedef struct {
  double onset_ratio, debonded_length; // at the last state
  double first_loose_x;
  bool unstable;
  bool spread; // in this stage
} BondWatch;

typedef struct {
  Sample sample;
  double *reactions, *reaction_moments;
  ReinforcementSample reinforcements[MAX_REINFORCEMENTS];
  SolidStanding now, before;
  double direction, peak, progress; // the peak is a load factor, in that direction
  bool peak_unmarked, past_half;
  double end_severity[MAX_REINFORCEMENTS][2];
  int rows, stage_rows;
  bool reported; // the present state is the last row
} SolidHistory;

typedef struct {
  Energies energies, stage_start;
  double held_work; // the product of the held loads with the last displacements
  double largest_work, largest_imbalance, most_stored;
} SolidBalance;

typedef struct SolidFrames SolidFrames;

typedef struct {
  const Case *input;
  Observer observer;
  Outcome *outcome;
  Error *error;

  Solid solid;
  Condensed condensed;
  Newton newton;
  Path path;

  int stage_index;
  const Stage *stage;
  StageSummary *summary;

  // The held loads and the pattern are each a sum over stages, with these factors.
  double *held_factors, *pattern_factors;
  double *held_loads; // without what stands for free strains
  LoadTotals totals, held_totals;
  bool imposing; // the pattern is that of the pending free strains

  SolidHistory history;
  SolidBalance balance;
  SolidFrames *frames;
  BondWatch bonds[MAX_REINFORCEMENTS];

  StrengthCheck strength;
  bool passed[STRENGTH_KINDS];
  Demand demands[STRENGTH_KINDS];
  int demands_of; // which expansion of the solid
  double largest_displacement;
  unsigned warned;
} SolidRun;

static inline bool solid_has_stopped(const SolidRun *run) {
  return run->summary->stop_reason != STOP_NOT_RUN;
}

// The first reason given stands. Returns false.
static inline bool solid_stop(SolidRun *run, StopReason reason) {
  if (!solid_has_stopped(run))
    run->summary->stop_reason = run->newton.interrupted ? STOP_INTERRUPTED : reason;
  return false;
}

// A stage with no transverse load has its loads given as the size of the axial one.
static inline double solid_unit_load(const SolidRun *run) {
  return run->totals.transverse != 0 ? run->totals.transverse : run->totals.axial_size;
}

// loading.c. Those that return false have stopped the stage.
bool solid_begin_loads(SolidRun *run, int stage); // -1 for none of its own
bool solid_prepare_stage(SolidRun *run);          // bonds and releases what it adds
void solid_begin_path(SolidRun *run, double direction, double farthest_factor, double step_size);
bool solid_expand(SolidRun *run);
bool solid_accept(SolidRun *run, bool sudden); // commits the solved state, and balances its energy
void solid_run_long_term_stage(SolidRun *run);

// static.c
void solid_run_static_stage(SolidRun *run);

// history.c
void solid_history_begin_stage(SolidRun *run);
void solid_observe(SolidRun *run);
bool solid_report(SolidRun *run, bool wants_frame);
void solid_history_end_stage(SolidRun *run);

// bonds.c
void solid_measure_bonds(const SolidRun *run, ReinforcementSample *samples);
double solid_largest_slip(const Solid *solid);
bool solid_can_debond(const Solid *solid);      // whether any bond is left that can fail
bool solid_bonds_are_spent(const Solid *solid); // each that can fail has lost half its area
double solid_next_onset(const SolidRun *run);   // reaches 1 where a sound bond starts to fail
void solid_watch_bonds(SolidRun *run);
void solid_note_instability(SolidRun *run, const SolidStanding *peak);
void solid_name_failure(SolidRun *run);

// warnings.c
const Demand *solid_demands(SolidRun *run); // of each kind, in the trial state
void solid_warn_of_state(SolidRun *run);
void solid_warn_of_stage(SolidRun *run);

// frames.c
bool solid_frames_create(SolidRun *run);
bool solid_frames_offer(SolidRun *run, bool wanted);

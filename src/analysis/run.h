// One analysis in progress: what the stages, and those who report on them, share.
#pragma once

#include "analysis/analysis.h"
#include "model/limit_check.h"
#include "solve/newton.h"

// Where the analysis stands. In a dynamic stage the load is the resistance.
typedef struct {
  double time, load_factor, load, deflection;
} Standing;

// What is watched of one reinforcement, until it happens.
typedef struct {
  double yield_ratio, onset_ratio; // at the last step; 1 or more once reported
  bool debonded, unstable, pulled_out;
  double end_severity[2]; // of the terminations in the summary
} Watch;

// How far the monitor can move from the start of a shot before the beam leaves its elastic range.
typedef struct {
  double down, up; // NAN for no limit
  double *held;    // the loads that it was found under
  bool kept;       // for later shots, since one has left the beam damaged
} ElasticRange;

enum { SCRATCH_VECTORS = 3 };

typedef struct Frames Frames;

typedef struct {
  const Case *input;
  Observer observer;
  Outcome *outcome;
  Error *error;
  Model model;
  Newton newton;
  double *scratch[SCRATCH_VECTORS]; // for the stage in hand
  Survey survey;                    // of the last state solved
  Energies energies;
  double bond_spent, plastic_spent, work_done; // in the last step
  unsigned warned;
  int event_capacity;

  int stage_index;
  const Stage *stage;
  StageSummary *summary;
  double direction; // 1 or -1: the sign of the load factor, or of the resistance, whose peak counts
  double progress;
  Energies stage_start;
  double largest_work, largest_imbalance;

  Standing now, before;
  double peak; // of the load factor or the resistance, times `direction`
  bool past_half_peak, peak_is_unmarked;
  Sample sample;
  double *reactions, *reaction_moments;
  ReinforcementSample *reinforcement_samples;
  double crushing_ratio, yield_ratio; // of the beam's own timber and its other parts, as in a Watch
  Watch *watches;
  int sample_count, stage_rows;
  bool sample_is_recorded;
  Frames *frames;

  double first_period; // the shortest found at the start of a dynamic stage; NAN before one
  ElasticRange sound_range;
} Run;

static inline bool run_has_stopped(const Run *run) {
  return run->summary->stop_reason != STOP_NOT_RUN;
}

// The first reason given stands. Returns false, so that `return run_stop(...)` reads well.
static inline bool run_stop(Run *run, StopReason reason) {
  if (!run_has_stopped(run))
    run->summary->stop_reason = reason;
  return false;
}

// Whether anything has left the elastic range.
static inline bool run_is_damaged(const Run *run) {
  return run->energies.plastic > 0 || run->energies.bond > 0 || run->model.zones;
}

// The stages. Each sets the summary's stop reason.
void run_static_stage(Run *run);
void run_dynamic_stage(Run *run);
void run_long_term_stage(Run *run);

// Brings the beam to rest after a shot, and bonds and releases what this stage adds. False if it stopped.
bool run_prepare_stage(Run *run);

// One analysis in progress. Each part of it is kept by the file of its name.
#pragma once

#include "analysis/analysis.h"
#include "analysis/audit.h"
#include "analysis/energy_balance.h"
#include "analysis/events.h"
#include "analysis/frames.h"
#include "analysis/history.h"
#include "analysis/linear_geometry.h"
#include "analysis/shot.h"
#include "model/model.h"
#include "solve/path.h"

struct Run {
  const Case *input;
  Observer observer;
  Outcome *outcome;
  Error *error;

  Model model;
  Newton newton;
  Path path;

  int stage_index;
  const Stage *stage;
  StageSummary *summary;

  EnergyBalance balance;
  History history;
  EventLog events;
  Frames *frames;
  ShotMemory shots;
  Audit audit;
  Sway sway;
  ShotSway shot_sway;
  unsigned warned;
};

static inline bool run_has_stopped(const Run *run) {
  return run->summary->stop_reason != STOP_NOT_RUN;
}

// The first reason given stands, unless an interrupted solve is behind it. Returns false, so that
// `return run_stop(...)` reads well.
static inline bool run_stop(Run *run, StopReason reason) {
  if (!run_has_stopped(run))
    run->summary->stop_reason = run->newton.interrupted ? STOP_INTERRUPTED : reason;
  return false;
}

// Whether anything has left the elastic range.
static inline bool run_is_damaged(const Run *run) {
  return run->balance.energies.plastic > 0 || run->balance.energies.bond > 0 || run->model.zones;
}

// The stages. Each sets the summary's stop reason.
void run_static_stage(Run *run);
void run_dynamic_stage(Run *run);
void run_long_term_stage(Run *run);

// Brings the beam to rest after a shot, and bonds and releases what this stage adds. False if it stopped.
bool run_prepare_stage(Run *run);

// Notices what happens to the beam, and names the failure mode.
#pragma once

#include "analysis/history.h"

// The events still to come for one reinforcement.
typedef struct {
  double yield_ratio, onset_ratio; // at the last step; 1 or more once reported
  bool debonded, unstable, pulled_out;
  const Stage *spread_stage; // the last in which serious debonding spread, and from where
  double spread_x;
  double debonded_length; // at the last step
} ReinforcementEvents;

typedef struct {
  double crushing_ratio, yield_ratio; // of the beam's own timber and its other parts, likewise
  ReinforcementEvents *reinforcements;
} EventLog;

// Also has the model report its breaks here. False if memory runs out.
bool events_create(Run *run);

// `y` is measured from the beam's axis.
void events_add(Run *run, EventKind kind, int reinforcement, double x, double y, const Standing *when);

// A connection that yields again in a later shot is an event again.
void events_begin_shot(Run *run);

// First yield, crushing and debonding in the last step, each placed within it by interpolation.
void events_watch(Run *run);

// The load has begun to fall, at `peak`, because a bond is giving way.
void events_bond_instability(Run *run, const Standing *peak);

// The first failure names the stage's mode; in a shot with no other, a yielded support does.
// `fallback` is for a stage with none; it may be NULL.
void events_name_failure(Run *run, const char *fallback);

// Notices what happens to the beam, and names the failure mode.
#pragma once

#include "analysis/run.h"

// Moves `now` to the state just solved.
void events_stand(Run *run, double time, double load);

// `y` is measured from the beam's axis.
void events_add(Run *run, EventKind kind, int reinforcement, double x, double y, const Standing *when);

// First yield, crushing and debonding in the last step, each placed within it by interpolation.
void events_watch(Run *run);

// The load has begun to fall, at `peak`, because a bond is giving way.
void events_bond_instability(Run *run, const Standing *peak);

// The first failure names the stage's mode. `fallback` is for a stage with none; it may be NULL.
void events_name_failure(Run *run, const char *fallback);

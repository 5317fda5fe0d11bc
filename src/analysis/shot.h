// What a dynamic stage needs before it starts, and what a blast analyst reads from it.
#pragma once

#include "elements/section.h"
#include "solve/newmark.h"

typedef struct Run Run;

// How far the monitor can move from the start of a shot before the beam leaves its elastic range.
typedef struct {
  double down, up; // NAN for no limit
} ElasticRange;

// What one shot leaves to the next.
typedef struct {
  double first_period; // the shortest found at the start of a shot; NAN before one
  ElasticRange sound;  // of the beam before any shot damaged it
  double *held;        // the loads that it was found under
  bool damaged;        // so later shots keep `sound`
} ShotMemory;

typedef struct {
  Run *run;
  const Newmark *newmark;
  const Section *gauge; // whose moment gives the resistance
  double start_moment;
  double load_per_moment; // of the static response
  double outward;         // 1 or -1: the sign of the deflection that the blast causes
  double crest;           // the outward movement at the time of the largest deflection
  double least, most;     // deflection
  ElasticRange range;
} Shot;

// Starts `newmark`, and finds the periods, and from them the damping and the time step. The tangent must be
// the unloading one.
bool shot_begin(Shot *shot, Run *run, Newmark *newmark);

// The largest in any fibre of the beam, over the trial step.
double shot_strain_rate(const Shot *shot);

// `history_observe`, with the dynamic entries. Call it once at the start, and once after each step.
void shot_observe(Shot *shot, double strain_rate);

void shot_end(const Shot *shot);

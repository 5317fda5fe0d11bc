// What a dynamic stage needs before it starts, and what a blast analyst reads from it.
#pragma once

#include "analysis/elastic_range.h"
#include "analysis/resistance.h"
#include "analysis/shot_strain.h"
#include "analysis/shot_watch.h"
#include "case/case.h"
#include "solve/newmark.h"

// What one shot leaves to the next.
typedef struct {
  double first_period;                // the shortest found at the start of a shot; NAN before one
  ElasticRange sound;                 // of the beam before any shot damaged it
  double *held, *pattern, axial_load; // the loads that it was found under
  int stage;                          // and in
  bool damaged;                       // so later shots keep `sound`
} ShotMemory;

typedef struct {
  Run *run;
  const Newmark *newmark;
  ResistanceGauge gauge;
  StrainGauge strain;
  ShotWatch watch;
  double outward;                      // 1 or -1: the sign of the deflection that the blast causes
  double crest;                        // the outward movement at the time of the largest deflection
  bool has_turned;                     // since then
  bool has_broken;                     // since when strain rates are those of a jump, and depend on the step
  double debonded[MAX_REINFORCEMENTS]; // lengths, at the start
  double braked, braked_at_crest;      // the work against the mass term of the damping
  double resistance_at_crest;
  ElasticRange range;
  int ductility_place;    // among those watched
  double ductility_scale; // the monitor's elastic movement over that place's
} Shot;

// Starts `newmark`, and finds the periods, and from them the damping and the time step. The tangent must be
// the unloading one.
bool shot_begin(Shot *shot, Run *run, Newmark *newmark);

// `history_observe`, with the dynamic entries. Call it once at the start, and once after each step.
void shot_observe(Shot *shot, double strain_rate);

void shot_end(Shot *shot);

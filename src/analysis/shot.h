// What a dynamic stage needs before it starts, and what a blast analyst reads from it.
#pragma once

#include "solve/integrator.h"

typedef struct {
  const Section *gauge; // whose moment gives the resistance
  double start_moment;
  double load_per_moment; // of the static response
  double outward;         // 1 or -1: the sign of the deflection that the blast causes
  double crest;           // the outward movement at the time of the largest deflection
  double least, most;     // deflection
  ElasticRange range;
} Shot;

// Finds the periods, and from them the damping and the time step. The tangent must be the unloading one.
bool shot_begin(Shot *shot, Integrator *integrator);

// The largest in any fibre of the beam, over the trial step.
double shot_strain_rate(const Model *model, double step);

// `record_observe`, with the dynamic entries.
void shot_observe(Shot *shot, Integrator *integrator, double strain_rate);

void shot_end(const Shot *shot, const Integrator *integrator);

// When a static stage ends, and what its end says of the beam.
#pragma once

#include "analysis/run.h"

// A share within this of a target has reached it.
static const double STATIC_NEAR = 1e-9;

typedef struct {
  Run *run;
  Standing start;
  double held_factor; // the load factor that earlier stages' loads amount to; 0 if they oppose this one's
  int next_row;       // of a fixed number of steps
  double play;        // how far the beam can move before its cracks must close
  double last_slope;  // of load factor against movement
} StaticStage;

// How far the stage has gone towards its deflection, or its load factor; NAN without one.
double static_deflection_share(const StaticStage *loading);
double static_factor_share(const StaticStage *loading);

// The load factor, in the stage's direction, at which the load has dropped far enough; NAN for none.
double static_least_factor(const StaticStage *loading);

// Whether the trial state, on the way back in a snap-back, has so little load that it would pass for a
// collapse.
bool static_retreats_to_nothing(const StaticStage *loading);

// Under this load factor the beam has collapsed, and the stage's loads have turned round to hold it up.
double static_propping_factor(const StaticStage *loading);

// STOP_NOT_RUN while it should go on.
StopReason static_reason_to_stop(const StaticStage *loading);

// Names the failure, and warns where the peak may not be the capacity.
void static_judge_end(const StaticStage *loading);

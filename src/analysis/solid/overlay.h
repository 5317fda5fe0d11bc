// The beam model's bond stresses, for laying over the solid's.
#pragma once

#include "analysis/analysis.h"

typedef struct BeamState BeamState;

typedef struct {
  const Case *input;
  Arena *arena;
  int point_count; // 0 where the beam model cannot run the case, or has no bond that slips
  const double *point_x;
  BeamState *first, *last;
  Sample sample;
  double *values;
  ReinforcementFrame frames[MAX_REINFORCEMENTS];
} Overlay;

// Runs the beam model as far as it gets, and keeps its states. False if memory runs out.
bool overlay_create(Overlay *overlay, const Case *input, Arena *arena);

typedef struct {
  int stage;
  double load_factor;
  bool falling; // the load has passed a peak, and is under it
  bool at_end;  // of a stage, which tells apart those that have no load of their own
} OverlayPlace;

// One for each reinforcement; all NAN where the beam model never came to that load.
const ReinforcementFrame *overlay_at(Overlay *overlay, OverlayPlace place);

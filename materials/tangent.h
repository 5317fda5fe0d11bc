// Which tangent a law gives. The stress is the same for all.
#pragma once

typedef enum {
  TANGENT_LOADING,   // consistent; a state on its limit goes on yielding
  TANGENT_UNLOADING, // consistent; a state on its limit unloads
  TANGENT_RELOADING, // fibres just under their limit count as on it, as they soon will be again
  TANGENT_POSITIVE,  // as loading but never negative, so that Newton always runs downhill in energy
} TangentKind;

// Round-off leaves a committed state a hair to either side of its limit; this fraction decides the side.
static inline double limit_margin(TangentKind kind) {
  if (kind == TANGENT_RELOADING)
    return 0.05;
  return kind == TANGENT_UNLOADING ? -1e-9 : 1e-9;
}

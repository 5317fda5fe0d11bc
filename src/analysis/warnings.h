// Says when a result rests on more than the model is good for. Each kind is said once.
#pragma once

#include "analysis/run.h"
#include "analysis/warn.h"

// A monitor that moves less than this share of another place does not stand for the beam.
#define FAIR_MONITOR_SHARE 0.8

// A mesh of the user's that is too coarse for the bonds.
void warn_of_mesh(const Model *model, const Observer *observer);

// Of a state that the beam has passed through.
void warn_of_state(Run *run);

// A stage that missed its target, or whose energy does not balance.
void warn_of_stage(Run *run);

// Warnings that are given once in an analysis.
enum {
  WARNED_ROTATION = 1,
  WARNED_MEMBRANE = 2,
  WARNED_COMPRESSION = 4,
  WARNED_NET_SHEAR = 8,
  WARNED_STIFF_BOND = 16,
  WARNED_FRP_COMPRESSION = 32
};

static inline bool first_time(Run *run, unsigned kind) {
  bool first = !(run->warned & kind);
  run->warned |= kind;
  return first;
}

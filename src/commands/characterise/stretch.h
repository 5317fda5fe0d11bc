// A stretch of a simulated beam over which the cross-section does not change, and the load that fails it.
#pragma once

#include "commands/characterise/specimen.h"

// The next thing to happen as the load rises.
typedef struct {
  double load;            // factor
  int member;             // that breaks; -1 where the section passes its peak moment
  const Segment *segment; // of that member
  double from, to;        // the length that fails
} Failure;

// By more than round-off.
static inline bool load_is_below(double load, double other) {
  return load < (1 - 1e-6) * other;
}

// Lengthens `failure` by one that goes on from its right end, in the same member and at the same load.
bool failure_join(Failure *failure, const Failure *next);

// Room for the fibre laws to work in: `most_fibres` doubles each, and in `trial` that many for each member.
typedef struct {
  const double *ones, *zeros;
  FibreHistory virgin, trial;
  VectorUnit unit;
} FibreRoom;

typedef struct {
  const Specimen *specimen;
  const FibreRoom *room;
  double from, to;
  const bool *broken; // per member, or NULL for none
} Stretch;

double stretch_bending_stiffness(const Stretch *stretch);

// With `bound_only`, a stretch that yields before it fails gives instead the load at which it yields,
// and clears `*exact`.
Failure stretch_failure(const Stretch *stretch, bool bound_only, bool *exact);

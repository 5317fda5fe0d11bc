// Lengths of a piece on a face that have debonded, and so can buckle (theory, eq. E9).
#pragma once

#include "model/model.h"

typedef struct {
  double from, to;
  double compression;    // the largest along it
  double buckling_force; // Euler's, with both ends built in
  bool has_buckled;      // without opening, so that its force is held at that (theory, eq. E9)
} LooseLength;

// The one whose compression is highest beside its buckling force; all 0 if none is compressed.
LooseLength loose_length_nearest_buckling(const Model *model, int reinforcement);

// A plate with peel lifts before that, unless it lies too straight.
bool loose_lengths_are_overloaded(const Model *model);
void loose_lengths_buckle(Model *model);

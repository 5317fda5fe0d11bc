// Lengths of a piece on a face that have debonded, and so can buckle (theory, eq. E9).
#pragma once

#include "model/model.h"

typedef struct {
  double from, to;
  double compression;    // the largest along it
  double buckling_force; // Euler's, with both ends built in
} LooseLength;

// The one whose compression is highest beside its buckling force; all 0 if none is compressed.
LooseLength loose_length_nearest_buckling(const Model *model, int reinforcement);

// A plate with peel buckles by its own fields. A piece that has only slip has its compression capped instead.
bool loose_length_is_capped(const Model *model, int reinforcement);
bool loose_lengths_are_overloaded(const Model *model);
void loose_lengths_buckle(Model *model);

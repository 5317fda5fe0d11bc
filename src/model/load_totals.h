// The sums of a set of loads.
#pragma once

#include <math.h>

typedef struct {
  double transverse, axial, magnitude;
  double axial_size; // the sum of the axial loads that act one way, or the other if that is more
} LoadTotals;

// `axial_size` is right only after `load_totals_finish`.
static inline void load_totals_add(LoadTotals *totals, double transverse, double axial) {
  totals->transverse += transverse;
  totals->axial += axial;
  totals->axial_size += fabs(axial);
  totals->magnitude += fabs(transverse) + fabs(axial);
}

static inline void load_totals_finish(LoadTotals *totals) {
  totals->axial_size = (totals->axial_size + fabs(totals->axial)) / 2;
}

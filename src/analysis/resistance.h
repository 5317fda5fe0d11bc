// The resistance of a beam in motion: the load of the stage's pattern that does the same virtual work as the
// beam's restoring forces, over a kink in the monitor's span (theory, eq. W2).
#pragma once

#include <stdbool.h>

typedef struct Run Run;

typedef struct {
  int first, kink, last; // nodes; `kink` is one of the others on an overhang
  double slopes[2];      // of the virtual movement, left and right of the kink
  double start_work, load_per_work;
} ResistanceGauge;

// In the state at rest from which the resistance counts.
bool resistance_gauge_place(ResistanceGauge *gauge, Run *run);

double resistance_gauge_read(const ResistanceGauge *gauge, const Run *run);

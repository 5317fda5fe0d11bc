// The analysis of a dynamic stage by an equivalent single-degree-of-freedom (SDOF) system.
#pragma once

#include "analysis/analysis.h"

// Deflections are totals at the monitor, as the beam's are. What does not apply is NAN.
typedef struct {
  double mass;                     // tonne, of the beam and its `masses`
  double load_mass_factor;         // from the elastic shape
  double plastic_load_mass_factor; // from the shape of the deflection past the elastic limit
  double stiffness, period;
  double peak_resistance, time_at_peak;
  double max_deflection, time_at_max_deflection, rebound_deflection;
  double ductility;
  bool collapsed; // it ran off the end of its resistance curve, where the history ends
} SdofSummary;

typedef struct {
  Arena arena;
  SdofSummary summary;
  int count; // of the history
  double *time, *deflection, *velocity, *resistance, *load;
  int curve_count; // of the static resistance curve, in the direction of the pulse's peak
  double *curve_deflection, *curve_resistance;
} Sdof;

// Runs the stages before `stage`, then static analyses in its place, so PETSc must be running.
// `observer` hears only warnings: those of the static curves, as far as the system moved along them.
// Without a duration it runs until its own swings are past, and at least for `beam_time`.
// Always call `sdof_free`.
bool sdof_run(const Case *input, int stage, double beam_time, const Observer *observer, Sdof *result,
              Error *error);

// Warns where its largest deflection is far from the beam's, or only one of the two collapses.
void sdof_compare(const Sdof *result, const Stage *shot, const StageSummary *beam, const Observer *observer);

void sdof_free(Sdof *result);

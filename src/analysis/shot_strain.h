// The strain rate of a shot. At a point it has no limit as steps and elements shrink, since what has no mass
// can jump and crushing gathers in one section. So it is a mean over a short time and over the beam's depth.
#pragma once

#include <stdbool.h>

typedef struct Run Run;

// From the left end of the beam to the start of one integration point's share of its length.
typedef struct {
  double x;
  double stretching, turning; // the integrals of the rates of axial strain and of curvature
} StrainSum;

typedef struct {
  StrainSum *sums; // one for each point, and one for the right end
  int count;       // of the points
} StrainGauge;

bool strain_gauge_place(StrainGauge *gauge, Run *run);

// The largest rate at either face. Call it once a step, before the commit.
double strain_gauge_read(StrainGauge *gauge, const Run *run, double step);

// What the beam's shear force adds to the means at a plate's end: by warping the timber's face, and by
// entering at bearings.
#pragma once

#include "analysis/end_solid.h"

typedef struct {
  const EndInfluence *influence;
  double end, inward, side; // the local solid's origin in the beam, and the signs of its x and y there

  int first, count;                // of the beam's elements that the local solid covers
  double (*weights)[2][END_MEANS]; // per unit of shear force at each side of those
} EndShear;

// Fills in the second group from the first. False if memory runs out.
bool end_shear_weigh(EndShear *shear, const Model *model, const EndMesh *mesh);

void end_shear_add(const EndShear *shear, const Model *model, double means[END_MEANS]);

// The one that holds `x`, or else the nearest.
int end_element_at(const Model *model, double x);

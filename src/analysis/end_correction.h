// Turns the beam model's state into the mean stresses that a solid has at a plate's end.
#pragma once

#include "analysis/end_solid.h"

// Means over the averaging length. The shear has the sign of the bond's slip.
typedef struct {
  PlaneStress timber;
  double reinforcement_along;
} EndMeans;

typedef struct EndCorrection EndCorrection;

// Call it as the plate is bonded. NULL if the local solid has no solution.
EndCorrection *end_correction_create(const Model *model, int reinforcement, bool right, const EndMesh *mesh);

// `beam` is what the beam model has there now, and `relief` the part of its `timber.along` that
// `end_correction_relief` gives.
EndMeans end_correction_apply(const EndCorrection *correction, const Model *model, EndMeans beam,
                              double relief);

// The stress that the plate's force and moment cause in the timber's face, by beam theory.
double end_correction_relief(const EndCorrection *correction, const Section *section);

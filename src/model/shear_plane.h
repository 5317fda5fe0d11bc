// Where the timber of a section would split in shear.
#pragma once

#include "model/cross_section.h"

typedef struct {
  double area, y; // shear force over stress there, and its level
  int part;
  NetShearPlane net; // with no area unless there is a groove
  CompositeShear composite;
} ShearPlane;

// The levels at which V Q / (I b) of the transformed section first reaches a shear strength, with the glue in
// grooves counted as timber and without it.
ShearPlane find_shear_plane(const CrossSection *cross, ReinforcementSet present);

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

// The model adds up G A over the parts, which overrates stiff faces on a soft core. This is the shear
// stiffness by energy, over the model's.
double true_shear_stiffness_share(const CrossSection *cross);

#define UNLIKE_SHEAR_MODULI                                                                                  \
  "the section's shear moduli differ so much that its shear stiffness is only %.0f%% of their sum, which "   \
  "is used, so deflections are too low; scale every `G` of it by that, or make stiff faces reinforcement"
static const double UNLIKE_SHEAR_SHARE = 0.8;

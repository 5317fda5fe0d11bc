// Unequal free strains lock stresses into a section. Where the beam or a reinforcement ends they are let go,
// and the section warps. Neither the beam model nor a plate's local solid has that warping.
#pragma once

#include "model/model.h"

typedef struct {
  double shear;     // the order of what it adds to the mean at the plate's end
  bool at_beam_end; // or else at other reinforcement's
} StressRelease;

// The one that is felt most at this end. The plate's own free strain is left out, as its local solid has it.
StressRelease end_locked_stress_release(const Model *model, int reinforcement, bool right, int stage);

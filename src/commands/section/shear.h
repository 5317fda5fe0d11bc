// Elastic shear stresses by the transformed section, with or without sheets on its sides
// (Schober et al., 4.2.1).
#pragma once

#include "commands/section/cut.h"

// Per unit of shear force; NAN where there are no sheets or no strengths.
typedef struct {
  double timber_at_neutral_axis, timber_largest;
  double sheets, sheets_cracked; // the latter with the timber split along the neutral axis
  double capacity, capacity_cracked;
  bool sheets_unchecked; // some have no shear strength, and the capacity leaves them out
} ShearStresses;

ShearStresses shear_stresses(const Cut *cut);

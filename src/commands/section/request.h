// The case's `section` block.
#pragma once

#include "case/reading.h"

// What is left out is NAN.
typedef struct {
  double at;
  double axial_force, shear_force;
  double direction; // 1 for sagging, -1 for hogging
  bool dynamic_strengths;
  double moment_at_bonding;
  double measured_stiffness;
  const Value *block; // for messages; NULL if the case has none
} SectionRequest;

SectionRequest section_request(const Reading *reading);

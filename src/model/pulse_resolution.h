// How fine a mesh and how short a step the waves of a short pulse need (theory, "Short pulses").
#pragma once

#include "model/cross_section.h"

// Each is INFINITY where the beam's own mesh and periods suffice.
typedef struct {
  double element, step;                 // the defaults
  double longest_element, longest_step; // that still give reactions and shear to about 5%
} PulseResolution;

PulseResolution pulse_resolution(const CrossSection *cross, const Stage *stage);

// The least default over the case's dynamic stages.
double pulse_element_size(const CrossSection *cross);

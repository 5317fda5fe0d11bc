// How fine a mesh and how short a step the waves of a short pulse need (theory, "Short pulses").
#pragma once

#include "model/cross_section.h"

// Each size is INFINITY where the beam's own mesh and periods suffice.
typedef struct {
  double element, least_step;           // of the defaults
  double longest_element, longest_step; // that still give reactions and shear to about 5%
  bool shares_mass;                     // the pulse is short enough for `pulse_shared_mass` to matter
  bool disperses; // bending carries its waves, so the later peaks of a reaction hang on the phases of many
                  // modes
} PulseResolution;

PulseResolution pulse_resolution(const CrossSection *cross, const Stage *stage);

// The least default over the case's dynamic stages.
double pulse_element_size(const CrossSection *cross);

// The default for a mesh.
double pulse_time_step(const CrossSection *cross, const PulseResolution *resolution, double longest_element);

// The mass that an element's nodes must share for short shear waves to keep their speed (theory, eq. W1).
// Lumping and Newmark's method both slow them, which blunts the front that carries the largest shear.
double pulse_shared_mass(const CrossSection *cross, double length, double mass_per_length, double step);

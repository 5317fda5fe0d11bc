// Load and deflection of a simple span from one moment-curvature curve: moment-area plus shear up to the
// peak (Gharaibeh, Eqs. E9 to E11), and a hinge of fixed length after it (Eq. 5.2).
#pragma once

#include "commands/section/curve.h"
#include "model/simple_span.h"

typedef struct {
  const char *obstacle;      // why the method does not apply, or NULL
  const Stage *stage;        // whose loads it scales
  double *load, *deflection; // per point of the curve
  double stiffness, peak_load, deflection_at_peak, deflection_at_half_peak;
  double shear_per_load;                         // the largest along the beam
  double bending_flexibility, shear_flexibility; // deflection per unit load, times EI and times 5/6 GA
} HandMethod;

typedef struct {
  const Case *input;
  const Curve *curve;
  double bending_stiffness, shear_stiffness;
  double weight; // per unit length
  double axial_force;
} HandProblem;

bool hand_method(const HandProblem *problem, Arena *arena, HandMethod *method, Error *error);

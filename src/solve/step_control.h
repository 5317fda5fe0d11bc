// How long a static step may be.
#pragma once

#include "solve/path.h"

// The size of an increment, as a share of what one step may hold.
typedef struct {
  double movement, cohesive;
} StepSize;

StepSize step_size_of(const Path *path, const double *increment);

// The solved step's size, by its worst measure; 1 is as planned.
double step_overrun(const Path *path, const StepRequest *request, double predicted_factor_change);

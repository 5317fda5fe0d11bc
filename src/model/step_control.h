// How long a static step may be, and the normals that steer it.
#pragma once

#include "solve/path.h"

// The size of an increment, each measure as a share of what one step may hold.
typedef struct {
  double movement;
  double bond;      // of any spring that can still fail
  double softening; // of those that softened in the last step
} Pace;

Pace pace_of(const Path *path, const double *increment);

// The solved step's size, by its worst measure; 1 is as planned. `lag` is the share of strength that zones
// lost at the last commit, which moves the load whatever the step's length.
double pace_excess(const Path *path, double predicted_factor_change, double lag);

// The load factor at which an elastic `response` alone would first bring something to a limit.
double pace_first_limit(const Model *model, const double *response, double direction);

// The movements of `response`: the normal of the classical arc-length step.
void pace_movement_normal(const Model *model, const double *response, double *normal);

// The last advance of the softening springs. Its product with a step is a measure of the energy they spend.
void pace_softening_normal(const Model *model, double *normal);

// Follows a static equilibrium path, one step at a time, choosing each step's length and constraint
// (theory, "Path following").
#pragma once

#include "analysis/run.h"

// What a step may not pass. Each is NAN where there is none.
typedef struct {
  double deflection, load_factor;
  double slip, least_factor; // the latter is in the stage's direction
} Stops;

typedef struct {
  Run *run;
  double *start;  // the state at the start of the stage
  double *normal; // of the step's constraint
  double *last_step;
  double reference_factor, reference_movement; // of the elastic response, at the first limit or the target
  double scale;                                // of the next step, against the longest allowed
  double travelled;
  double held_factor; // the load factor that earlier stages' loads amount to; 0 if they oppose this one's
  double trouble;     // recent failed attempts
  bool after_jump;    // the last increment was not along the path, so it cannot steer the next
  bool buckled;       // the last step ended where the beam loses its stability sideways
} Path;

// Sets the run's direction and the stage's stiffness. False if the run stopped.
bool path_begin(Path *path, Run *run);

typedef enum { STEP_SMOOTH, STEP_SUDDEN, STEP_FAILED } StepResult;

// Solves the next state on the path and surveys it, leaving it to be committed. It ends on the first stop
// or limit that it meets. On failure the model is back in its committed state.
StepResult path_step(Path *path, const Stops *stops);

// Lets the beam snap to the next stable state, a little farther on.
StepResult path_jump(Path *path, const Stops *stops);

// What to keep as it is while the beam finds equilibrium after a break.
Constraint path_hold(Run *run);

// How far the trial state is from the stage's start.
double path_movement(const Path *path);

double largest_slip(const Model *model, const double *vector);

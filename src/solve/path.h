// Follows a static equilibrium path, one step at a time, choosing each step's length and constraint
// (docs/solver.md).
#pragma once

#include "solve/newton.h"

// What a step may not pass. Each is NAN where there is none.
typedef struct {
  double monitor, load_factor;
  double slip, least_factor; // the latter is in the path's direction
} Stops;

// What a step is given: where it must stop, and what its errors are measured against.
typedef struct {
  Stops stops;
  double peak_factor; // the highest so far, in the path's direction
  double largest_work;
} StepRequest;

typedef struct {
  Newton *newton;
  System *system;
  const SolverOptions *options;
  double direction; // 1 or -1: the sign of the load factor
  double step_size; // a factor on the longest step allowed
  double *start;    // the state where the path began
  double *normal;   // of the step's constraint
  double *last_step;
  double reference_factor, reference_movement; // of the elastic response, at the first limit or the target
  double slack_factor; // a load factor under this is lost among the residuals of earlier forces
  double play_factor;  // a cracked system that has carried less than this is taking up play
  bool takes_up_play;
  double scale; // of the next step, against the longest allowed
  double travelled;
  bool jumped;     // the last increment was not along the path, so it cannot steer the next
  bool bifurcated; // the last step ended where the path loses its stability while the load still rises
} Path;

// False if memory runs out.
bool path_create(Path *path, Newton *newton, Arena *arena);

// Starts from the committed state, whose tangent must not be singular. `farthest_factor` is the size of the
// load factor at which an elastic system would reach its target.
void path_begin(Path *path, double direction, double farthest_factor, double step_size);

// Solves the next state on the path, and leaves it to be committed. It ends on the first stop or limit that
// it meets. If it gives up, the system is back in its committed state.
SolveReason path_step(Path *path, const StepRequest *request);

// Lets the system snap to the next stable state, a little farther on.
SolveReason path_jump(Path *path, const Stops *stops);

// What to keep as it is while the system finds equilibrium after a break.
Constraint path_hold(Newton *newton);

// Finds that equilibrium, however far off. If it gives up, the system is back in its committed state.
SolveReason path_rebalance(Newton *newton, Constraint hold);

// How far the trial state is from the path's start.
double path_movement(const Path *path);

// Reaches 1 as the load factor, in the path's direction, falls to `least_factor`; NAN if that is.
double path_fall(const Path *path, double least_factor);

// Chooses the length of each time step: it is cut to converge, and to end where something breaks.
#pragma once

#include "solve/newmark.h"

typedef struct {
  Newton *newton;
  Newmark newmark;
  double usual;        // step
  double longest;      // step to try next
  double reached;      // the time of the solved step
  bool out_of_balance; // something has just broken: set by the caller, and by a crack that grows in the step
  double *rate;        // of the state, in the last step
  bool nonlinear;      // the tangent changed in the last step, so the next starts from `rate`
} TimeStepper;

// `newmark` must have begun. False if memory runs out.
bool time_step_begin(TimeStepper *stepper, Newton *newton, double usual_step, Arena *arena);

// Solves one step towards the time `goal`, shorter if it must be, and leaves it to be advanced and committed.
// If it gives up, the system is back in its committed state.
SolveReason time_step_solve(TimeStepper *stepper, double goal);

// Whether a crack had still not caught up when the solved step was accepted.
bool time_step_is_approximate(const TimeStepper *stepper);

// Whether the solved step was too abrupt for its energy to be followed.
bool time_step_was_sudden(const TimeStepper *stepper);

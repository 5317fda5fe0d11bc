// Newmark's method, and generalised-alpha in the form that keeps equilibrium at the end of each step
// (theory, eqs. D1 to D3). Only the nodes' upward freedoms have mass, so it acts through their tethers.
#pragma once

#include "analysis/run.h"

// Upward, at one node.
typedef struct {
  double velocity, acceleration;
  double auxiliary; // the method's own acceleration; in Newmark's, the true one
  double restoring; // the beam's force on the node, less any static load
  double viscous;   // the part of the damping force that comes from stiffness
  double load;      // per unit pressure
  double drive;     // likewise, on its mass: with what the nodes that have none pass on to it
} Motion;

typedef struct {
  double force, moment;
} Reaction;

typedef struct {
  Run *run;
  Motion *motions;
  Reaction *undamped; // per support, at the last step
  double beta, gamma, alpha_m, alpha_f;
  double mass_damping, stiffness_damping; // Rayleigh's factors
  double time, pressure, auxiliary_pressure, impulse;

  // Of the step being tried
  double step, next_pressure, next_auxiliary_pressure, next_impulse;
  double missed_pressure; // the mean over the step that its two ends do not show
  double relaxation;      // `stiffness_damping`, or 0 while something breaks
} Integrator;

// Starts from rest, with the acceleration that the first pressure gives. False if that fails.
bool integrator_begin(Integrator *integrator, Run *run);

// Sets the tethers for a step to `time`, from the committed state.
void integrator_aim(Integrator *integrator, double time, bool stiffness_damps);

// Whether the solved step's damping from stiffness feeds the motion, as it would on a falling branch.
bool integrator_damping_is_spurious(const Integrator *integrator);

// Takes the solved step, and books its work and its kinetic and damped energy. Call it before the commit.
void integrator_advance(Integrator *integrator);

// Adds to the static reactions what pressure and damping put on the supports. Call it once at the start, and
// once after each step.
void integrator_add_reactions(Integrator *integrator, double *forces, double *moments);

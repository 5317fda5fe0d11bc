// Newmark's method, and generalised-alpha in the form that keeps equilibrium at the end of each step
// (theory, eqs. D1 to D3). It acts on the system through the effective stiffness of each freedom with
// inertia.
#pragma once

#include "solve/newton.h"

// The factor on the system's load pattern in time, and its integral.
typedef struct {
  const void *context;
  double (*value)(const void *context, double time);
  double (*impulse)(const void *context, double time);
} LoadHistory;

typedef struct {
  double beta, gamma;
  double
      spectral_radius; // NAN for Newmark's method; else generalised-alpha, which sets its own beta and gamma
} Scheme;

// Of one freedom with inertia.
typedef struct {
  double velocity, acceleration;
  double auxiliary;          // the method's own acceleration; in Newmark's, the true one
  double load;               // per unit load factor
  double drive;              // likewise, on its mass: with what the freedoms that have none pass on to it
  double unit_acceleration;  // that `drive` gives it
  double still_acceleration; // at the end of the step being tried, if it does not move
} Motion;

typedef struct {
  double work, damped, kinetic;
} MotionEnergies;

typedef struct {
  System *system;
  LoadHistory history;
  Motion *motions;
  double beta, gamma, alpha_m, alpha_f;
  double mass_damping, stiffness_damping; // Rayleigh's factors
  bool shares_mass;
  double time, load, auxiliary_load, impulse;

  // Of the step being tried
  double step, next_load, next_auxiliary_load, next_impulse;
  double missed_load; // the mean over the step that its two ends do not show
} Newmark;

// Starts from rest, with the acceleration that the first load gives. `motions` has room for each of the
// system's freedoms with inertia, and `scratch` for its state. It gives up on a singular tangent.
SolveReason newmark_begin(Newmark *newmark, Newton *newton, Scheme scheme, LoadHistory history,
                          Motion *motions, double *scratch);

// Sets the effective stiffnesses and forces for a step to `time`, from the committed state.
void newmark_aim(Newmark *newmark, double time);

// Takes the solved step to `time`, and brings `energies` up to date. Call it before the commit.
void newmark_advance(Newmark *newmark, double time, MotionEnergies *energies);

// Newton's method on the whole model, bordered by one linear constraint (theory, eq. S1).
#pragma once

#include "model/tangent.h"

// Holds the load factor, the monitor's deflection, or the product of `normal` with the state, at `target`.
typedef enum { HOLD_FACTOR, HOLD_DEFLECTION, HOLD_NORMAL } HoldKind;

typedef struct {
  HoldKind kind;
  const double *normal;
  double target;
} Constraint;

typedef enum {
  SEARCH_NEARBY,   // for the equilibrium that continues the path, stable or not; gives up early
  SEARCH_STABLE,   // for a stable one, not far off
  SEARCH_DOWNHILL, // for a stable one, however far
} Search;

typedef struct {
  Model *model;
  LinearSolver *linear;
  double *excess; // what a full Newton step takes off the state
  double *load_response;
  bool load_response_known;
  double force_scale; // the largest internal force so far
  int iterations;
} Newton;

bool newton_create(Newton *newton, Model *model, Error *error);

// The constraint's value in the trial state.
double constraint_value(const Model *model, const Constraint *constraint);

// Solves with the present tangent. Returns false if it is singular.
bool newton_linear_solve(Newton *newton, const double *rhs, double *solution);

// The state's change per unit of load factor, by the present tangent; NULL if that is singular.
const double *newton_load_response(Newton *newton);

// Starts from the trial state, to which the model has responded. On failure that state is spoilt.
bool newton_solve(Newton *newton, const Constraint *constraint, Search search);

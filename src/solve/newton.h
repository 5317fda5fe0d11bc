// Newton's method, bordered by one linear constraint (docs/solver.md, eq. S1).
#pragma once

#include "base/arena.h"
#include "solve/options.h"
#include "solve/system.h"

// How a solve, a step or a search has ended. None of them says that a structure has collapsed.
typedef enum {
  SOLVE_CONVERGED,
  SOLVE_RETRY_SMALLER, // a shorter step may do
  SOLVE_GAVE_UP,
} SolveReason;

// Holds the load factor, the monitor, or the product of `normal` with the state, at `target`.
typedef enum { HOLD_FACTOR, HOLD_MONITOR, HOLD_NORMAL } HoldKind;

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
  System *system;
  const SolverOptions *options;
  double *correction; // what a full Newton step takes off the state
  double *load_response;
  bool load_response_known;
  double force_scale; // the largest internal force so far
  double tolerance;   // of the solve under way, as a share of that
  int iterations;
  // The last solve failed since the energy went on falling while the system moved by more than its own size:
  // no equilibrium holds its loads. Unlike any other failure, this says something of the system.
  bool ran_away;
  bool interrupted; // by a signal, after which every solve gives up at once
} Newton;

// False if memory runs out.
bool newton_create(Newton *newton, System *system, const SolverOptions *options, Arena *arena);

// The constraint's value in the trial state.
double constraint_value(const System *system, const Constraint *constraint);

// Solves with the present tangent. Returns false if it is singular.
bool newton_linear_solve(Newton *newton, const double *rhs, double *solution);

// The state's change per unit of load factor, by the present tangent; NULL if that is singular.
const double *newton_load_response(Newton *newton);

// Whether the tangent of the last response is positive definite.
bool newton_is_stable(Newton *newton);

// Whether large rotations have made the trial state unstable, with what is yielding at its tangent modulus.
// Softening alone does not count, nor does a cracked system, which is bent and so has a peak instead.
bool newton_has_buckled(Newton *newton);

// Starts from the trial state, to which the system has responded, and checks the limits of the one that it
// converges to. Otherwise the trial state is spoilt.
SolveReason newton_solve(Newton *newton, const Constraint *constraint, Search search);

// The same with the coarse tolerance, for a state that is only passed through.
SolveReason newton_solve_coarsely(Newton *newton, const Constraint *constraint, Search search);

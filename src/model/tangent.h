// Solves with the model's tangent: elements condense onto the nodes, and PETSc solves for those.
#pragma once

#include "model/model.h"

typedef struct LinearSolver LinearSolver;

// NULL on failure.
LinearSolver *linear_create(Model *model, Error *error);
void linear_destroy(LinearSolver *solver);

// Takes up the model's tangent if it has changed, and returns whether it had.
bool linear_update(LinearSolver *solver);

// Returns false if the tangent is singular. The solution is 0 at fixed freedoms.
bool linear_solve(LinearSolver *solver, const double *rhs, double *solution);

// Whether the nodal tangent of the last update is positive definite.
bool linear_is_stable(LinearSolver *solver);

// PETSc's own words if it has refused a call; else NULL.
const char *linear_fault(const LinearSolver *solver);

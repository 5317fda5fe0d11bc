// Solves with the model's tangent: elements condense onto the nodes, and PETSc solves for those.
#pragma once

#include "model/model.h"

// NULL on failure. `tangent_destroy` accepts NULL.
Tangent *tangent_create(Model *model, Error *error);
void tangent_destroy(Tangent *tangent);

void tangent_factorise(Tangent *tangent);

// Returns false if the tangent is singular. The solution is 0 at fixed freedoms.
bool tangent_solve(Tangent *tangent, const double *rhs, double *solution);

// Whether the nodal tangent, as last factorised, is positive definite.
bool tangent_is_stable(Tangent *tangent);

// PETSc's own words if it has refused a call; else NULL.
const char *tangent_fault(const Tangent *tangent);

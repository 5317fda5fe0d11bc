// The block tridiagonal equations of the nodes, in PETSc. Options given to PETSc apply to its Mat and KSP.
#pragma once

#include "base/error.h"

typedef struct NodalSystem NodalSystem;

// NULL on failure. `nodal_system_release` accepts NULL.
NodalSystem *nodal_system_create(int node_count, int block, Error *error);
void nodal_system_release(NodalSystem *system);

// `rows` has for each freedom its row over the node before, its own node and the node after.
void nodal_system_set_matrix(NodalSystem *system, const double *rows);

// Returns false if the matrix is singular.
bool nodal_system_solve(NodalSystem *system, const double *rhs, double *solution);

// Whether the symmetric part of such `rows` is positive definite, without the `fixed` freedoms. `band` has
// room for as many values as `rows`.
bool nodal_rows_are_positive_definite(const NodalSystem *system, const double *rows, const bool *fixed,
                                      double *band);

// PETSc's own words if it has refused a call, as it does for an option it cannot honour; else NULL.
const char *nodal_system_fault(const NodalSystem *system);

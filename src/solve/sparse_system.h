// Sparse equations with two freedoms at each node, which PETSc assembles and factorises. Options given to
// PETSc apply to its Mat and KSP.
#pragma once

#include "base/error.h"

typedef struct SparseSystem SparseSystem;

// `neighbours` has for each node at least the number of nodes that it is coupled to, itself among them.
// NULL on failure. `sparse_system_destroy` accepts NULL.
SparseSystem *sparse_system_create(int node_count, const int *neighbours, Error *error);
void sparse_system_destroy(SparseSystem *system);

// Starts a new matrix, which must couple the same nodes as the last.
void sparse_system_clear(SparseSystem *system);

// `values` is the square matrix of the freedoms of `nodes`, row by row.
void sparse_system_add(SparseSystem *system, int count, const int *nodes, const double *values);

// The first solve after a change factorises. Returns false if the matrix is singular.
bool sparse_system_solve(SparseSystem *system, const double *rhs, double *solution);

// PETSc's own words if it has refused a call, as it does for an option it cannot honour; else NULL.
const char *sparse_system_fault(const SparseSystem *system);

#include "solve/sparse_system.h"

#include <petscksp.h>
#include <stdlib.h>

_Static_assert(sizeof(PetscInt) == sizeof(int), "node numbers go to PETSc as they are");

struct SparseSystem {
  Mat matrix;
  KSP ksp;
  Vec rhs, solution; // without arrays of their own
  bool assembled;
  PetscErrorCode fault;
};

void sparse_system_destroy(SparseSystem *system) {
  if (!system)
    return;
  (void)KSPDestroy(&system->ksp);
  (void)VecDestroy(&system->rhs);
  (void)VecDestroy(&system->solution);
  (void)MatDestroy(&system->matrix);
  free(system);
}

static PetscErrorCode create_objects(SparseSystem *system, int node_count, const int *neighbours) {
  PetscInt size = 2 * node_count;
  PC preconditioner = NULL;
  PetscCall(MatCreate(PETSC_COMM_SELF, &system->matrix));
  PetscCall(MatSetSizes(system->matrix, size, size, size, size));
  PetscCall(MatSetType(system->matrix, MATSEQBAIJ));
  PetscCall(MatSetFromOptions(system->matrix));
  PetscCall(MatXAIJSetPreallocation(system->matrix, 2, neighbours, NULL, neighbours, NULL));
  PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 2, size, NULL, &system->rhs));
  PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 2, size, NULL, &system->solution));
  PetscCall(KSPCreate(PETSC_COMM_SELF, &system->ksp));
  PetscCall(KSPSetOperators(system->ksp, system->matrix, system->matrix));
  PetscCall(KSPSetType(system->ksp, KSPPREONLY));
  PetscCall(KSPGetPC(system->ksp, &preconditioner));
  PetscCall(PCSetType(preconditioner, PCLU));
#ifdef PETSC_HAVE_SUITESPARSE
  PetscCall(PCFactorSetMatOrderingType(preconditioner, MATORDERINGAMD)); // a fifth less fill than the default
#endif
  return KSPSetFromOptions(system->ksp);
}

SparseSystem *sparse_system_create(int node_count, const int *neighbours, Error *error) {
  SparseSystem *system = calloc(1, sizeof *system);
  if (!system) {
    fail_out_of_memory(error);
    return NULL;
  }
  system->fault = create_objects(system, node_count, neighbours);
  if (!system->fault)
    return system;
  fail(error, ERROR_INPUT, "PETSc refused to set up the solver: %s; check the options after --",
       sparse_system_fault(system));
  sparse_system_destroy(system);
  return NULL;
}

void sparse_system_clear(SparseSystem *system) {
  if (!system->fault && system->assembled)
    system->fault = MatZeroEntries(system->matrix);
}

void sparse_system_add(SparseSystem *system, int count, const int *nodes, const double *values) {
  system->assembled = false;
  if (!system->fault)
    system->fault = MatSetValuesBlocked(system->matrix, count, nodes, count, nodes, values, ADD_VALUES);
}

static PetscErrorCode solve(SparseSystem *system, const double *rhs, double *solution,
                            KSPConvergedReason *reason) {
  if (!system->assembled) {
    PetscCall(MatAssemblyBegin(system->matrix, MAT_FINAL_ASSEMBLY));
    PetscCall(MatAssemblyEnd(system->matrix, MAT_FINAL_ASSEMBLY));
    system->assembled = true;
  }
  PetscCall(VecPlaceArray(system->rhs, rhs));
  PetscCall(VecPlaceArray(system->solution, solution));
  PetscCall(KSPSolve(system->ksp, system->rhs, system->solution));
  PetscCall(VecResetArray(system->rhs));
  PetscCall(VecResetArray(system->solution));
  return KSPGetConvergedReason(system->ksp, reason);
}

bool sparse_system_solve(SparseSystem *system, const double *rhs, double *solution) {
  KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
  if (!system->fault)
    system->fault = solve(system, rhs, solution, &reason);
  return !system->fault && reason >= 0;
}

const char *sparse_system_fault(const SparseSystem *system) {
  const char *general = NULL;
  char *specific = NULL;
  if (!system || !system->fault)
    return NULL;
  (void)PetscErrorMessage(system->fault, &general, &specific);
  if (specific && *specific)
    return specific;
  return general ? general : "no reason given";
}

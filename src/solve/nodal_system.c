#include "solve/nodal_system.h"

#include <lapacke.h>
#include <petscksp.h>
#include <stdlib.h>
#include <string.h>

struct NodalSystem {
  PetscInt node_count, block;
  char *options; // all that PETSc had when it was set up
  Mat matrix;
  KSP ksp;
  Vec rhs, solution; // without arrays of their own
  PetscErrorCode fault;
};

// Setting PETSc's objects up costs as much as solving a small beam, so the next analysis may take them over.
static NodalSystem *spare;

static void destroy(NodalSystem *system) {
  if (!system)
    return;
  (void)KSPDestroy(&system->ksp);
  (void)VecDestroy(&system->rhs);
  (void)VecDestroy(&system->solution);
  (void)MatDestroy(&system->matrix);
  (void)PetscFree(system->options);
  free(system);
}

static bool spare_is_registered;

static PetscErrorCode destroy_spare(void) {
  destroy(spare);
  spare = NULL;
  spare_is_registered = false;
  return 0;
}

static bool spare_fits(int node_count, int block) {
  char *options = NULL;
  bool fits = spare && spare->node_count == node_count && spare->block == block &&
              PetscOptionsGetAll(NULL, &options) == 0 && strcmp(options, spare->options) == 0;
  (void)PetscFree(options);
  return fits;
}

static PetscErrorCode create_objects(NodalSystem *system) {
  PetscInt block = system->block, size = system->node_count * block;
  PetscInt neighbours = PetscMin(3, system->node_count);
  PC preconditioner = NULL;
  PetscCall(PetscOptionsGetAll(NULL, &system->options));
  PetscCall(MatCreate(PETSC_COMM_SELF, &system->matrix));
  PetscCall(MatSetSizes(system->matrix, size, size, size, size));
  PetscCall(MatSetBlockSize(system->matrix, block));
  PetscCall(MatSetType(system->matrix, MATSEQBAIJ));
  PetscCall(MatSetFromOptions(system->matrix));
  PetscCall(MatSeqBAIJSetPreallocation(system->matrix, block, neighbours, NULL));
  PetscCall(MatSeqAIJSetPreallocation(system->matrix, neighbours * block, NULL));
  PetscCall(MatSetUp(system->matrix));
  PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, block, size, NULL, &system->rhs));
  PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, block, size, NULL, &system->solution));
  PetscCall(KSPCreate(PETSC_COMM_SELF, &system->ksp));
  PetscCall(KSPSetOperators(system->ksp, system->matrix, system->matrix));
  PetscCall(KSPSetType(system->ksp, KSPPREONLY));
  PetscCall(KSPGetPC(system->ksp, &preconditioner));
  PetscCall(PCSetType(preconditioner, PCLU));
  PetscCall(PCFactorSetMatOrderingType(preconditioner, MATORDERINGNATURAL));
  return KSPSetFromOptions(system->ksp);
}

NodalSystem *nodal_system_create(int node_count, int block, Error *error) {
  if (spare_fits(node_count, block)) {
    NodalSystem *system = spare;
    spare = NULL;
    return system;
  }
  NodalSystem *system = calloc(1, sizeof *system);
  if (!system) {
    fail_out_of_memory(error);
    return NULL;
  }
  *system = (NodalSystem){.node_count = node_count, .block = block};
  system->fault = create_objects(system);
  if (!system->fault)
    return system;
  fail(error, ERROR_INPUT, "PETSc refused to set up the solver: %s; check the options after --",
       nodal_system_fault(system));
  destroy(system);
  return NULL;
}

void nodal_system_release(NodalSystem *system) {
  spare_is_registered = spare_is_registered || (system && PetscRegisterFinalize(destroy_spare) == 0);
  if (!system || system->fault || !spare_is_registered) {
    destroy(system);
    return;
  }
  destroy(spare);
  spare = system;
}

static PetscErrorCode set_matrix(NodalSystem *system, const double *rows) {
  for (PetscInt node = 0; node < system->node_count; node++, rows += 3 * system->block * system->block) {
    const PetscInt columns[] = {node - 1, node, node + 1 < system->node_count ? node + 1 : -1};
    PetscCall(MatSetValuesBlocked(system->matrix, 1, &node, 3, columns, rows, INSERT_VALUES));
  }
  PetscCall(MatAssemblyBegin(system->matrix, MAT_FINAL_ASSEMBLY));
  return MatAssemblyEnd(system->matrix, MAT_FINAL_ASSEMBLY);
}

void nodal_system_set_matrix(NodalSystem *system, const double *rows) {
  if (!system->fault)
    system->fault = set_matrix(system, rows);
}

static PetscErrorCode solve(NodalSystem *system, const double *rhs, double *solution,
                            KSPConvergedReason *reason) {
  PetscCall(VecPlaceArray(system->rhs, rhs));
  PetscCall(VecPlaceArray(system->solution, solution));
  PetscCall(KSPSolve(system->ksp, system->rhs, system->solution));
  PetscCall(VecResetArray(system->rhs));
  PetscCall(VecResetArray(system->solution));
  return KSPGetConvergedReason(system->ksp, reason);
}

bool nodal_system_solve(NodalSystem *system, const double *rhs, double *solution) {
  KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
  if (!system->fault)
    system->fault = solve(system, rhs, solution, &reason);
  return !system->fault && reason >= 0;
}

static double entry(const double *rows, int block, int row, int column) {
  int offset = column - (row / block - 1) * block;
  return offset >= 0 && offset < 3 * block ? rows[(size_t)row * 3 * block + offset] : 0;
}

// PETSc gives no inertia for an LU factorisation, so LAPACK tries Cholesky's on a copy.
bool nodal_rows_are_positive_definite(const NodalSystem *system, const double *rows, const bool *fixed,
                                      double *band) {
  int block = system->block, size = system->node_count * block, width = 2 * block;
  for (int j = 0; j < size; j++)
    for (int i = j; i < j + width; i++)
      band[(size_t)j * width + i - j] = i >= size || fixed[i] || fixed[j]
                                            ? i == j
                                            : (entry(rows, block, i, j) + entry(rows, block, j, i)) / 2;
  return LAPACKE_dpbtrf(LAPACK_COL_MAJOR, 'L', size, width - 1, band, width) == 0;
}

const char *nodal_system_fault(const NodalSystem *system) {
  const char *general = NULL;
  char *specific = NULL;
  if (!system->fault)
    return NULL;
  (void)PetscErrorMessage(system->fault, &general, &specific);
  if (specific && *specific)
    return specific;
  return general ? general : "no reason given";
}

// Lanczos's method on the flexibility between the masses, with full reorthogonalisation. GSL finds the
// eigenvalues of the projection. LAPACK on the whole flexibility takes 2.5 times as long with 24 elements,
// and 105 times with 600.
#include "solve/modes.h"

#include <gsl/gsl_eigen.h>
#include <gsl/gsl_sort_vector.h>
#include <stdlib.h>
#include <string.h>

enum { EXTRA_VECTORS = 10 };

static double root_mass(const System *system, int node) {
  return system->inertia[node].fixed ? 0 : sqrt(system->inertia[node].mass);
}

// Takes the first `count` vectors out of the next, notes their shares, and returns what length is left.
static double orthonormalise(double *vectors, int count, int nodes, double *shares) {
  double *next = vectors + (size_t)count * nodes;
  for (int pass = 0; pass < 2; pass++)
    for (int k = 0; k < count; k++) {
      const double *other = vectors + (size_t)k * nodes;
      double share = vector_dot(nodes, next, other);
      shares[k] += share;
      vector_add(nodes, next, -share, other);
    }
  double length = sqrt(vector_dot(nodes, next, next));
  for (int i = 0; i < nodes && length > 0; i++)
    next[i] /= length;
  return length;
}

// Projects the flexibility on up to `most` vectors, a row of `projection` for each. Returns how many, or -1.
static int project(Newton *newton, double *rhs, double *solution, int most, double *vectors,
                   double *projection) {
  const System *system = newton->system;
  int nodes = system->inertia_count;
  for (int node = 0; node < nodes; node++) // lopsided, so that it holds some of every mode
    vectors[node] = root_mass(system, node) * exp(3 * system->inertia[node].position / system->length_scale);
  if (orthonormalise(vectors, 0, nodes, projection) == 0)
    return 0;
  memset(rhs, 0, (size_t)system->size * sizeof *rhs);
  for (int k = 0; k < most; k++) {
    double *vector = vectors + (size_t)k * nodes, *next = vector + nodes;
    for (int node = 0; node < nodes; node++)
      rhs[system->inertia[node].index] = root_mass(system, node) * vector[node];
    if (!newton_linear_solve(newton, rhs, solution))
      return -1;
    for (int node = 0; node < nodes; node++)
      next[node] = root_mass(system, node) * solution[system->inertia[node].index];
    if (!(orthonormalise(vectors, k + 1, nodes, projection + (size_t)k * most) > 1e-13 * fabs(projection[0])))
      return k + 1;
  }
  return most;
}

bool find_periods(Newton *newton, double *rhs, double *solution, int count, double *periods) {
  size_t most = 2 * (size_t)count + EXTRA_VECTORS, nodes = (size_t)newton->system->inertia_count;
  double *projection = calloc(most * most + most + (most + 1) * nodes, sizeof *projection);
  if (!projection)
    return false;
  double *values = projection + most * most;
  int found = project(newton, rhs, solution, (int)most, values + most, projection);
  gsl_eigen_symm_workspace *workspace = found > 0 ? gsl_eigen_symm_alloc((size_t)found) : NULL;
  if (workspace) {
    gsl_matrix_view matrix = gsl_matrix_view_array_with_tda(projection, (size_t)found, (size_t)found, most);
    gsl_vector_view eigenvalues = gsl_vector_view_array(values, (size_t)found);
    gsl_eigen_symm(&matrix.matrix, &eigenvalues.vector, workspace);
    gsl_sort_vector(&eigenvalues.vector);
    gsl_eigen_symm_free(workspace);
  }
  for (int i = 0; i < count; i++)
    periods[i] =
        workspace && i < found && values[found - 1 - i] > 0 ? 2 * M_PI * sqrt(values[found - 1 - i]) : NAN;
  free(projection);
  return found >= 0;
}

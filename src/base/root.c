#include "base/root.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <math.h>
#include <stdbool.h>

double root_within(RootFunction *function, void *context, double low, double high, double tolerance) {
  const bool bracketed = function(low, context) * function(high, context) <= 0;
  gsl_root_fsolver *solver = bracketed ? gsl_root_fsolver_alloc(gsl_root_fsolver_brent) : NULL;
  if (!solver)
    return NAN;
  gsl_function wrapped = {function, context};
  gsl_root_fsolver_set(solver, &wrapped, low, high);
  for (int i = 0; i < 200 && gsl_root_test_interval(low, high, 1e-14, tolerance) == GSL_CONTINUE; i++) {
    gsl_root_fsolver_iterate(solver);
    low = gsl_root_fsolver_x_lower(solver);
    high = gsl_root_fsolver_x_upper(solver);
  }
  const double root = gsl_root_fsolver_root(solver);
  gsl_root_fsolver_free(solver);
  return root;
}

double root_between(RootFunction *function, void *context, double low, double high) {
  return root_within(function, context, low, high, 1e-13);
}

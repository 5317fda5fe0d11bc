// PETSc's objects pass from one analysis to the next, and must bring nothing with them.
#include "base/runtime.h"
#include "solve/nodal_system.h"
#include "within.h"

#include <math.h>
#include <petscsys.h>

enum { NODES = 2, BLOCK = 3, SIZE = NODES * BLOCK, ROW = 3 * BLOCK };

static Error error;

// Solves `diagonal` times x = 1 in a system of its own. NAN if it is singular.
static double solve_diagonal(double diagonal) {
  double rows[SIZE][ROW] = {{0}}, rhs[SIZE], solution[SIZE];
  for (int i = 0; i < SIZE; i++) {
    rows[i][BLOCK + i % BLOCK] = diagonal;
    rhs[i] = 1;
  }
  NodalSystem *system = nodal_system_create(NODES, BLOCK, &error);
  assert_non_null(system);
  nodal_system_set_matrix(system, rows[0]);
  bool solved = nodal_system_solve(system, rhs, solution);
  nodal_system_release(system);
  return solved ? solution[SIZE - 1] : NAN;
}

static void a_failed_matrix_does_not_spoil_the_next(void **state) {
  (void)state;
  assert_true(isnan(solve_diagonal(0)));
  assert_true(solve_diagonal(4) == 0.25);
  assert_true(isnan(solve_diagonal(NAN)));
  assert_true(solve_diagonal(2) == 0.5);
}

static void options_given_between_two_analyses_count(void **state) {
  (void)state;
  assert_true(solve_diagonal(4) == 0.25);
  PetscOptionsSetValue(NULL, "-pc_type", "none"); // which leaves the right-hand side as it is
  assert_true(solve_diagonal(4) == 1);
  PetscOptionsClearValue(NULL, "-pc_type");
  assert_true(solve_diagonal(4) == 0.25);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_failed_matrix_does_not_spoil_the_next),
      cmocka_unit_test(options_given_between_two_analyses_count),
  };
  if (!runtime_start(&error))
    return 1;
  int failures = cmocka_run_group_tests(tests, NULL, NULL);
  runtime_stop();
  return failures;
}

// The solid's element and its condensed flexibility.
#include "elements/quad.h"
#include "solve/flexibility.h"
#include "within.h"

static void a_distorted_element_passes_the_patch_test(void **state) {
  (void)state;
  const double corner_x[] = {0, 4, 5, -1}, corner_y[] = {0, 0.5, 3, 2}, area = 11.25;
  const double along = 1e-3, across = -2e-3, shear = 3e-3, turn = 0.01, free = 4e-4;
  Quad quad = {
      .moduli = plane_moduli(12000, 400, 700, 0.4), .width = 10, .net = 1, .free_along = {free, free, free}};
  double moved[QUAD_FREEDOMS], forces[QUAD_FREEDOMS], at_rest[QUAD_FREEDOMS],
      stiffness[QUAD_FREEDOMS][QUAD_FREEDOMS];
  for (int n = 0; n < QUAD_NODES; n++) {
    double s = QUAD_STATION[n] / 2.0, t = QUAD_LEVEL[n] / 2.0;
    const double shape[] = {(1 - s) * (1 - t), s * (1 - t), s * t, (1 - s) * t};
    for (int c = 0; c < QUAD_CORNERS; c++) {
      quad.x[n] += shape[c] * corner_x[c];
      quad.y[n] += shape[c] * corner_y[c];
    }
    moved[2 * n] = along * quad.x[n] + (shear - turn) * quad.y[n];
    moved[2 * n + 1] = across * quad.y[n] + turn * quad.x[n];
  }
  PlaneStress stresses[QUAD_NODES];
  quad_stresses(&quad, moved, stresses);
  for (const PlaneStress *s = stresses; s < stresses + QUAD_NODES; s++) {
    assert_near((s->along - 0.4 * s->across) / 12000, along - free, 1e-12);
    assert_near(s->across / 400 - 0.4 * s->along / 12000, across, 1e-12);
    assert_near(s->shear, 700 * shear, 1e-9);
  }
  double density = stresses->along * (along - free) + stresses->across * across + stresses->shear * shear;
  assert_near(quad_respond(&quad, moved, forces), density / 2 * 10 * area, 1e-9);
  quad_respond(&quad, (double[QUAD_FREEDOMS]){0}, at_rest);
  quad_stiffness(&quad, stiffness);
  for (int i = 0; i < QUAD_FREEDOMS; i++) {
    double force = at_rest[i];
    for (int j = 0; j < QUAD_FREEDOMS; j++)
      force += stiffness[i][j] * moved[j];
    assert_near(force, forces[i], 1e-8);
  }
}

enum { CHAIN = 5 };

// Unit springs in a row, from a wall.
static bool pull_chain(void *solves, int coordinate, double *movements) {
  ++*(int *)solves;
  for (int i = 0; i < CHAIN; i++)
    movements[i] = 1 + (i < coordinate ? i : coordinate);
  return true;
}

static void folded_and_passing_changes_solve_the_changed_structure(void **state) {
  (void)state;
  int solves = 0;
  FlexibilityMatrix *flexibility = flexibility_create(CHAIN, pull_chain, &solves);
  const StiffnessChange changes[] = {{3, 3, -0.2}, {3, 1, 0.7}};
  const double forces[CHAIN] = {0, 0, 0, 0, 2};
  double net[CHAIN], z[CHAIN];
  assert_true(flexibility_fold(flexibility, 1, 3));
  assert_false(flexibility_fold(flexibility, 1, -4));
  assert_true(flexibility_renew(flexibility, 4));
  assert_true(flexibility_factorise(flexibility, changes, 2));
  assert_true(flexibility_solve(flexibility, forces, net, z));
  const double of_changes[CHAIN] = {0, 3 * z[1], 0, -0.2 * z[3] + 0.7 * z[1], 0};
  for (int i = 0; i < CHAIN; i++) {
    double of_chain = z[i] - (i > 0 ? z[i - 1] : 0) - (i + 1 < CHAIN ? z[i + 1] - z[i] : 0);
    assert_near(of_chain + of_changes[i], forces[i], 1e-12);
    assert_near(net[i], of_chain, 1e-12);
  }
  assert_int_equal(solves, 3);
  flexibility_destroy(flexibility);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_distorted_element_passes_the_patch_test),
      cmocka_unit_test(folded_and_passing_changes_solve_the_changed_structure)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

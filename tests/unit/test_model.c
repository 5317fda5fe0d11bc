// The assembled element against finite differences, and what must not change a result.
#include "analysis/analysis.h"
#include "base/runtime.h"
#include "case_fixture.h"
#include "model/beam_system.h"
#include "model/loads.h"
#include "model/response.h"
#include "solve/newton.h"

static const char *const COHESIVE_PEEL =
    "bonds.glue={law: bilinear, shear: {stiffness: 500 MPa/mm, strength: 6 MPa, energy: 0.5 N/mm}, "
    "peel: {stiffness: 1500 MPa/mm, strength: 4 MPa, energy: 0.3 N/mm}}";

typedef struct {
  Model model;
  Newton newton;
} Bench;

static void build(Bench *bench, const Case *input) {
  Model *model = &bench->model;
  assert_true(model_build(model, input, NULL, &arena, &error) && model_begin_solving(model, &error) &&
              newton_create(&bench->newton, &model->system, &DEFAULT_SOLVER_OPTIONS, &arena));
  for (int e = 0; e < model->element_count; e++)
    for (int s = 0; s < model->rule.count; s++)
      for (int i = 0; i < model->elements[e].beam.sections[s].piece_count; i++)
        model->elements[e].beam.sections[s].pieces[i].placed = true;
  loads_begin_stage(model, 0);
  model_respond(model, TANGENT_LOADING);
}

// The last step is left on trial, so that what yields or debonds in it is clear of its limit.
static void bend_to(Bench *bench, double from, double to, int steps) {
  for (int step = 1; step <= steps; step++) {
    system_commit(&bench->model.system);
    assert_true(newton_solve(&bench->newton,
                             &(Constraint){HOLD_MONITOR, NULL, from + (to - from) * step / steps},
                             SEARCH_NEARBY) == SOLVE_CONVERGED);
  }
}

// The residual's change along any direction, put through the condensed solve, must give that direction back.
static void check_tangent(const char *path, const char *const *assignments, double deflection) {
  Bench bench;
  Model *model = &bench.model;
  build(&bench, accept_case(path, assignments));
  bend_to(&bench, 0, deflection, 12);
  assert_true(model->system.plastic_dissipation + model->system.cohesive_dissipation > 0);
  double *direction = ARENA_NEW(&arena, double, 3 * model->system.size),
         *change = direction + model->system.size, *found = change + model->system.size;
  const double h = 1e-7, moves[] = {h, -2 * h, h}, weights[] = {0.5 / h, -0.5 / h, 0};
  for (int i = 0; i < model->system.size; i++)
    direction[i] = model->system.state[i] * sin(1 + 1.7 * i);
  model->system.residual_stiffness = 0;
  for (int k = 0; k < 3; k++) {
    vector_add(model->system.size, model->system.state, moves[k], direction);
    model_respond(model, TANGENT_LOADING);
    vector_add(model->system.size, change, weights[k], model->system.residual);
  }
  assert_true(newton_linear_solve(&bench.newton, change, found));
  // Weighted by the residual's change, so that every kind of unknown counts as the energy it stands for.
  double miss = 0, whole = 0;
  for (int i = 0; i < model->system.size; i++) {
    miss += fabs((found[i] - direction[i]) * change[i]);
    whole += fabs(direction[i] * change[i]);
  }
  assert_true(miss < 1e-5 * whole);
  assert_true(system_distance(&model->system, found, direction) < 1e-4 * deflection);
  model_end_solving(model);
}

static void the_tangent_is_exact_with_perfect_bond(void **state) {
  (void)state;
  check_tangent(NSM, SET("mesh={elements: 3, points: 4, layers: 21}", "reinforcement.bars.bond=perfect"), 31);
}

static void the_tangent_is_exact_with_slip_and_a_line_load(void **state) {
  (void)state;
  check_tangent(NSM,
                SET("mesh={elements: 5, points: 5}", "materials.rebar.hardening_strain=0.0022",
                    "stages.bending.loads=[{force_per_length: 1 kN/m}]"),
                33);
}

static void the_tangent_is_exact_with_peel_and_large_rotations(void **state) {
  (void)state;
  check_tangent(PLATE,
                SET(COHESIVE_PEEL, "mesh={elements: 90, points: 5, layers: 8}", "beam.geometry=corotational"),
                35);
  check_tangent(
      PLATE, SET(COHESIVE_PEEL, "mesh={elements: 60, points: 6, layers: 8}", "reinforcement.plate.face=top"),
      35);
}

static void a_rejected_step_leaves_no_trace(void **state) {
  (void)state;
  Bench benches[2];
  for (int detour = 0; detour < 2; detour++) {
    Bench *bench = &benches[detour];
    build(bench, accept_case(NSM, SET("mesh={elements: 6}")));
    bend_to(bench, 0, 25, 5);
    system_commit(&bench->model.system);
    if (detour)
      bend_to(bench, 25, 34, 1);
    system_revert(&bench->model.system);
    bend_to(bench, 25, 30, 2);
    model_end_solving(&bench->model);
  }
  assert_memory_equal(benches[0].model.system.state, benches[1].model.system.state,
                      (size_t)benches[0].model.system.size * sizeof(double));
}

static StageSummary summary_of(const char *path, const char *const *assignments) {
  Outcome outcome;
  assert_true(analysis_run(accept_case(path, assignments), NULL, NULL, &outcome, &error));
  StageSummary summary = outcome.stages[0];
  outcome_free(&outcome);
  return summary;
}

static void cases_a_b_a_give_a_twice(void **state) {
  (void)state;
  const char *const *coarse = SET("mesh={elements: 6, points: 4, layers: 20}");
  StageSummary first = summary_of(NSM, coarse), other = summary_of(BLAST, coarse),
               again = summary_of(NSM, coarse);
  assert_string_equal(first.failure_mode, "timber_rupture");
  assert_string_equal(other.failure_mode, "timber_rupture");
  assert_int_equal(first.iterations, again.iterations);
  assert_true(first.work == again.work && first.final_load == again.final_load &&
              first.peak_load == again.peak_load);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_teardown(the_tangent_is_exact_with_perfect_bond, free_case),
      cmocka_unit_test_teardown(the_tangent_is_exact_with_slip_and_a_line_load, free_case),
      cmocka_unit_test_teardown(the_tangent_is_exact_with_peel_and_large_rotations, free_case),
      cmocka_unit_test_teardown(a_rejected_step_leaves_no_trace, free_case),
      cmocka_unit_test_teardown(cases_a_b_a_give_a_twice, free_case),
  };
  if (!runtime_start(&error))
    return 1;
  int failures = cmocka_run_group_tests(tests, NULL, NULL);
  runtime_stop();
  return failures;
}

// When the energy of a stage counts as having run away, and what then becomes of the run.
#include "analysis/settle.h"
#include "within.h"

#include <string.h>

static bool stops(Energies energies, StageSummary *summary, Error *error) {
  const Stage stage = {.name = "shot"};
  Run run = {.stage = &stage, .summary = summary, .error = error, .balance = {.energies = energies}};
  balance_observe(&run.balance);
  return settle_stop_if_unbalanced(&run);
}

static void energy_from_nowhere_is_a_failure_of_the_solver(void **state) {
  (void)state;
  StageSummary summary = {0};
  Error error = {0};
  assert_true(stops((Energies){.work = 100, .stored = 40, .kinetic = 160}, &summary, &error));
  assert_int_equal(summary.stop_reason, STOP_NO_CONVERGENCE);
  assert_int_equal(error.kind, ERROR_SOLVER);
  assert_non_null(strstr(error.message, "time_step"));
}

static void a_loss_or_a_small_gain_lets_the_run_go_on(void **state) {
  (void)state;
  StageSummary summary = {0};
  Error error = {0};
  assert_false(stops((Energies){.work = 100, .stored = 40, .kinetic = 70}, &summary, &error));
  assert_false(stops((Energies){.work = 100, .kinetic = 10}, &summary, &error));
  assert_int_equal(summary.stop_reason, STOP_NOT_RUN);
  assert_int_equal(error.kind, ERROR_NONE);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(energy_from_nowhere_is_a_failure_of_the_solver),
      cmocka_unit_test(a_loss_or_a_small_gain_lets_the_run_go_on),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

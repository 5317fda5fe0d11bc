#include "load/airblast.h"
#include "load/shapes.h"
#include "within.h"

#include <string.h>

static Pulse tabulate(PulseShape shape, Arena *arena) {
  Pulse pulse;
  Error error;
  assert_true(pulse_tabulate(&shape, arena, &pulse, &error));
  return pulse;
}

static void look_ups_follow_straight_pieces_and_jumps(void **state) {
  (void)state;
  double impulse[5];
  Pulse pulse = pulse_from_points(5, (double[]){0, 1, 1, 4, 5}, (double[]){0, 2, 4, -2, -2}, impulse);
  assert_near(pulse_pressure(&pulse, 0.5), 1, 0);
  assert_near(pulse_pressure(&pulse, 1), 4, 0);
  assert_near(pulse_pressure(&pulse, 5), -2, 0);
  assert_near(pulse_pressure(&pulse, 5.1), 0, 0);
  assert_near(pulse_impulse(&pulse, 2), 4, 1e-14);
  assert_near(pulse_impulse(&pulse, INFINITY), 2, 1e-14);
  assert_near(pulse_peak(&pulse), 4, 0);
  assert_near(pulse_positive_duration(&pulse), 3, 1e-14);
  assert_near(pulse_positive_phase(&pulse).impulse, 5, 1e-14);
}

// NAVFAC DM 2.08 tabulates the decay against the fullness, to two decimals.
static void decay_matches_the_design_manual(void **state) {
  (void)state;
  const double table[][2] = {{0.7, -0.93}, {0.6, -0.52}, {0.5, 0}, {0.4, 0.71}, {0.3, 1.77}, {0.1, 8.87}};
  for (int i = 0; i < 6; i++)
    assert_near(friedlander_decay(table[i][0]), table[i][1], 0.011);
  assert_true(isnan(friedlander_decay(0.8)));
}

static void friedlander_keeps_its_curve_and_its_impulse(void **state) {
  (void)state;
  const double decays[] = {-1, 0.3, 1, 2.5, 40, 1000};
  Arena arena = {0};
  for (int i = 0; i < 6; i++) {
    double b = decays[i];
    Pulse pulse = tabulate((PulseShape){.peak = 3, .duration = 2.5, .rise_time = 0.5, .decay = b}, &arena);
    double exact = 3 * 0.25 + 3 * 2 * (1 / b - (1 - exp(-b)) / (b * b));
    assert_near(pulse_impulse(&pulse, 9), exact, 1e-13);
    for (int k = 0; k <= 5000; k++) {
      double s = pow(k / 5000.0, 2);
      assert_near(pulse_pressure(&pulse, 0.5 + 2 * s), 3 * (1 - s) * exp(-b * s), 3 * 2e-4);
    }
  }
  arena_free(&arena);
}

static void negative_phases_have_their_exact_impulse(void **state) {
  (void)state;
  Arena arena = {0};
  Pulse own =
      tabulate((PulseShape){.peak = 1, .duration = 1, .decay = 2, .negative = NEGATIVE_FRIEDLANDER}, &arena);
  assert_near(pulse_impulse(&own, INFINITY), 1.0 / 2 - 1.0 / 4, 1e-14);
  assert_near(pulse_pressure(&own, 1.5), -0.5 * exp(-3), 1e-5);
  assert_near(pulse_positive_duration(&own), 1, 1e-14);
  Pulse cubic = tabulate(
      (PulseShape){
          .peak = 1, .duration = 1, .negative = NEGATIVE_CUBIC, .negative_peak = 0.2, .negative_duration = 3},
      &arena);
  assert_near(pulse_impulse(&cubic, INFINITY), 0.5 - 9.0 / 16 * 0.2 * 3, 1e-14);
  assert_near(pulse_pressure(&cubic, 2), -0.2, 1e-5);
  arena_free(&arena);
}

static double airblast(AirblastQuantity quantity, double kilograms, double metres) {
  double value;
  Error error;
  return airblast_value(quantity, kilograms / 1e3, metres * 1e3, &value, &error) ? value : NAN;
}

// The Rankine-Hugoniot relation for an ideal gas ties the two fits together where the shock is weak.
static void reflected_pressure_follows_from_incident(void **state) {
  (void)state;
  const double ambient = 0.101325;
  for (int metres = 2; metres <= 40; metres++) {
    double incident = airblast(AIRBLAST_INCIDENT_PRESSURE, 1, metres);
    double reflected = 2 * incident * (7 * ambient + 4 * incident) / (7 * ambient + incident);
    assert_near(airblast(AIRBLAST_REFLECTED_PRESSURE, 1, metres) / reflected, 1, 0.04);
  }
}

static void fits_join_and_scale_with_the_cube_root(void **state) {
  (void)state;
  for (AirblastQuantity quantity = 0; quantity <= AIRBLAST_DURATION; quantity++) {
    for (int i = 0; i < 5000; i++) {
      double metres = 0.2 * pow(200, i / 5001.0);
      assert_near(airblast(quantity, 1, metres * 1.0011) / airblast(quantity, 1, metres), 1, 0.03);
    }
    bool pressure = quantity == AIRBLAST_REFLECTED_PRESSURE || quantity == AIRBLAST_INCIDENT_PRESSURE;
    assert_near(airblast(quantity, 1000, 50) / airblast(quantity, 1, 5), pressure ? 1 : 10, 1e-10);
  }
}

static void distances_outside_a_fit_are_refused(void **state) {
  (void)state;
  double value;
  Error error;
  assert_false(airblast_value(AIRBLAST_DURATION, 1, 401e3, &value, &error));
  assert_non_null(strstr(error.message, "from 2 m to 400 m"));
  assert_false(airblast_value(AIRBLAST_DURATION, 1, 1.9e3, &value, &error));
  assert_true(airblast_value(AIRBLAST_DURATION, 1, 400e3, &value, &error));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(look_ups_follow_straight_pieces_and_jumps),
      cmocka_unit_test(decay_matches_the_design_manual),
      cmocka_unit_test(friedlander_keeps_its_curve_and_its_impulse),
      cmocka_unit_test(negative_phases_have_their_exact_impulse),
      cmocka_unit_test(reflected_pressure_follows_from_incident),
      cmocka_unit_test(fits_join_and_scale_with_the_cube_root),
      cmocka_unit_test(distances_outside_a_fit_are_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

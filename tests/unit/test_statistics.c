#include "base/sampling.h"
#include "base/statistics.h"
#include "within.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>

enum { SAMPLES = 40000, VARIABLES = 4 };

static void tolerance_factors_match_the_noncentral_t(void **state) {
  (void)state;
  const int counts[] = {10, 30, 100, 1000};
  const double factors[] = {2.104, 1.869, 1.758, 1.678};
  for (int i = 0; i < 4; i++)
    assert_near(tolerance_factor(counts[i], TOLERANCE_CONFIDENCE), factors[i], 0.0005);
  assert_near(tolerance_factor(10000000, TOLERANCE_CONFIDENCE), 1.645, 0.0005);
  assert_true(isnan(tolerance_factor(1, TOLERANCE_CONFIDENCE)));
}

static void order_statistics_change_rank_at_the_tabulated_sizes(void **state) {
  (void)state;
  const int sizes[] = {28, 53, 78};
  for (int i = 0; i < 3; i++) {
    assert_int_equal(tolerance_rank(sizes[i] - 1), i);
    assert_int_equal(tolerance_rank(sizes[i]), i + 1);
  }
  assert_near(tolerance_rank(10000000), 500000 - 0.6745 * sqrt(475000), 1);
}

static void a_limit_that_falls_on_an_unknown_value_is_withheld(void **state) {
  (void)state;
  double values[59];
  for (int i = 0; i < 59; i++)
    values[i] = i + 1;
  values[0] = -INFINITY;
  assert_near(order_percentile(values, 59), 3, 1e-12);
  assert_near(order_tolerance_limit(values, 59), 2, 0);
  values[1] = -INFINITY;
  assert_true(isnan(order_tolerance_limit(values, 59)));
  assert_true(isnan(order_percentile(values + 2, 18)));
}

static void score_correlations_match_closed_forms(void **state) {
  (void)state;
  const Distribution wide = distribution_make(DISTRIBUTION_LOGNORMAL, 30, 0.8);
  const Distribution narrow = distribution_make(DISTRIBUTION_LOGNORMAL, 5, 0.2);
  const Distribution flat = distribution_make(DISTRIBUTION_UNIFORM, 1, 0.3);
  const Expansion first = expansion_of(&wide), second = expansion_of(&narrow), third = expansion_of(&flat);
  assert_near(correlation_of_scores(&first, &second, 0.7),
              log(1 + 0.7 * 0.8 * 0.2) / sqrt(log(1.64) * log(1.04)), 1e-9);
  assert_near(correlation_of_scores(&third, &third, -0.5), 2 * sin(-0.5 * M_PI / 6), 1e-9);
  assert_near(correlation_of_scores(&third, &third, 1), 1, 0);
  assert_true(isnan(correlation_of_scores(&first, &second, 0.99)));
}

static void contradictory_correlations_are_refused(void **state) {
  (void)state;
  double impossible[] = {1, 0.9, 0.9, 0.9, 1, -0.9, 0.9, -0.9, 1};
  double as_one[] = {1, 1, 0.5, 1, 1, 0.5, 0.5, 0.5, 1}, not_as_one[] = {1, 1, 0.5, 1, 1, 0, 0.5, 0, 1};
  assert_false(correlation_factorise(impossible, 3));
  assert_true(correlation_factorise(as_one, 3));
  assert_false(correlation_factorise(not_as_one, 3));
}

static void check_samples(bool hypercube) {
  Distribution distributions[VARIABLES];
  Expansion expansions[VARIABLES];
  for (int i = 0; i < VARIABLES; i++) {
    distributions[i] = distribution_make((DistributionKind)i, 10.0 * (i + 1), 0.2 + 0.1 * i);
    expansions[i] = expansion_of(&distributions[i]);
  }
  double factor[VARIABLES][VARIABLES];
  for (int i = 0; i < VARIABLES; i++)
    for (int j = 0; j < VARIABLES; j++)
      factor[i][j] = i == j ? 1 : correlation_of_scores(&expansions[i], &expansions[j], 0.6);
  assert_true(correlation_factorise(factor[0], VARIABLES));
  Sampling sampling = {VARIABLES, SAMPLES, 3, distributions, (uint64_t[]){1, 2, 3, 4}, factor[0], NULL};
  Arena arena = {0};
  Error error;
  assert_true(!hypercube || sampling_stratify(&sampling, &arena, &error));
  double *values = ARENA_NEW(&arena, double, (SAMPLES * VARIABLES));
  int *visits = ARENA_NEW(&arena, int, SAMPLES), repeats = 0;
  for (int sample = 0; sample < SAMPLES; sample++) {
    sampling_draw(&sampling, sample, values + sample * VARIABLES);
    repeats += visits[(int)(SAMPLES * gsl_cdf_gaussian_P(values[sample * VARIABLES] - 10, 2))]++;
  }
  assert_true(hypercube == (repeats == 0));
  const double error_of_mean = hypercube ? 1e-4 : 4 / sqrt(SAMPLES);
  for (int i = 0; i < VARIABLES; i++) {
    const double deviation = distributions[i].mean * distributions[i].cov;
    assert_near(gsl_stats_mean(values + i, VARIABLES, SAMPLES), distributions[i].mean,
                error_of_mean * deviation);
    assert_near(gsl_stats_sd(values + i, VARIABLES, SAMPLES), deviation, 0.02 * deviation);
    for (int j = 0; j < i; j++)
      assert_near(gsl_stats_correlation(values + i, VARIABLES, values + j, VARIABLES, SAMPLES), 0.6, 0.013);
  }
  arena_free(&arena);
}

static void samples_have_the_moments_and_correlations_asked_for(void **state) {
  (void)state;
  check_samples(false);
}

static void a_hypercube_has_them_too_and_fills_each_stratum_once(void **state) {
  (void)state;
  check_samples(true);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(tolerance_factors_match_the_noncentral_t),
      cmocka_unit_test(order_statistics_change_rank_at_the_tabulated_sizes),
      cmocka_unit_test(a_limit_that_falls_on_an_unknown_value_is_withheld),
      cmocka_unit_test(score_correlations_match_closed_forms),
      cmocka_unit_test(contradictory_correlations_are_refused),
      cmocka_unit_test(samples_have_the_moments_and_correlations_asked_for),
      cmocka_unit_test(a_hypercube_has_them_too_and_fills_each_stratum_once),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

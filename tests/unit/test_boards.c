#include "api/full_format.h"
#include "commands/characterise/specimen.h"
#include "within.h"

#include <gsl/gsl_statistics_double.h>
#include <stdio.h>

enum { BEAMS = 10000, BOARDS = 2 * BEAMS };

// Its two laminations are each one board, as long as the tension tests.
static const char case_format[] =
    "lamella: 1\n"
    "materials: {wood: {law: timber, E: 12 GPa, G: 750 MPa, tensile_strength: 30 MPa, compressive_strength: "
    "40 MPa}}\n"
    "beam: {length: 3 m, section: {width: 0.1 m, laminations: [{thickness: 40 mm, material: wood, count: "
    "2}]}}\n"
    "supports: [{at: 0 m, type: pin}, {at: 3 m, type: roller}]\n"
    "stages: [{name: a, type: static, loads: [{at: 1 m, force: 1 kN}], until: {load_drop: 0.3}}]\n"
    "characterise: {grades: {wood: {test_length: 3 m, variance_within_boards: %s,\n"
    "  E: {distribution: normal, cov: 0.13}, tensile_strength: {distribution: %s, cov: 0.3},\n"
    "  compressive_strength: {cov: 0.2},\n"
    "  correlations: {E_tension: 0.7, E_compression: 0.4, tension_compression: 0.5}}}}\n";

static void test_board(const Specimen *specimen, const Board *board, double *results) {
  double weakest = INFINITY;
  for (int i = 0; i < board->segment_count; i++)
    weakest = fmin(weakest, specimen->segments[board->first_segment + i].rupture_strain);
  results[STIFFNESS] = board->material.E;
  results[TENSION] = board->material.E * weakest;
  results[COMPRESSION] = board->material.compressive_strength;
}

static void check_tests_of_boards(const char *variance_within, const char *distribution) {
  char text[1024];
  const int size = snprintf(text, sizeof text, case_format, variance_within, distribution);
  Arena arena = {0};
  Error error;
  Document document;
  Reading reading;
  Layup layup;
  Specimen specimen = {0};
  assert_true(document_parse(text, (size_t)size, "boards.yaml", full_format(), &arena, &document, &error));
  assert_true(case_resolve(&document, &arena, &reading, &error));
  assert_true(layup_read(&reading, value_child(reading.values, "characterise"), &layup));
  double *results = ARENA_NEW(&arena, double, (BOARDS * PROPERTIES));
  for (int beam = 0; beam < BEAMS; beam++) {
    assert_true(specimen_draw(&layup, 1, beam, &specimen, &error));
    for (int i = 0; i < 2; i++)
      test_board(&specimen, &specimen.boards[i], results + (2 * beam + i) * PROPERTIES);
  }
  const double means[] = {12000, 30, 40}, covs[] = {0.13, 0.3, 0.2}, with_next[] = {0.7, 0.5, 0.4};
  for (int p = 0; p < PROPERTIES; p++) {
    const double *own = results + p, *next = results + (p + 1) % PROPERTIES, deviation = means[p] * covs[p];
    assert_near(gsl_stats_mean(own, PROPERTIES, BOARDS), means[p], 4 * deviation / sqrt(BOARDS));
    assert_within(gsl_stats_sd(own, PROPERTIES, BOARDS), deviation, 4 / sqrt(BOARDS));
    assert_near(gsl_stats_correlation(own, PROPERTIES, next, PROPERTIES, BOARDS), with_next[p],
                3 / sqrt(BOARDS));
  }
  specimen_free(&specimen);
  arena_free(&arena);
}

static void simulated_tension_tests_give_back_the_grade(void **state) {
  (void)state;
  check_tests_of_boards("0.6", "lognormal");
  check_tests_of_boards("0.3", "weibull");
  check_tests_of_boards("0", "normal");
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(simulated_tension_tests_give_back_the_grade)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

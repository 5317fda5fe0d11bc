#include "materials/criteria.h"
#include "within.h"

static const Material STRONG = {.tensile_strength = 40,
                                .compressive_strength = 30,
                                .tensile_strength_across = 1,
                                .compressive_strength_across = 4,
                                .shear_strength = 5,
                                .interfibre_tensile_strength = NAN,
                                .interfibre_compressive_strength = 60};

static void each_strength_alone_is_failure(void **state) {
  (void)state;
  const PlaneStress limits[] = {{40, 0, 0}, {-30, 0, 0}, {0, 1, 0}, {0, -4, 0}, {0, 0, 5}, {0, 0, -5}};
  for (int i = 0; i < 6; i++) {
    assert_near(criterion_tsai_wu(&STRONG, limits[i]), 1, 1e-12);
    assert_near(criterion_maximum_stress(&STRONG, limits[i]), 1, 1e-12);
    assert_near(criterion_puck_fibre(&STRONG, limits[i]), i < 2, 1e-12);
    assert_near(criterion_puck_interfibre(&STRONG, limits[i]), i == 0 ? 1 / 1.3 : i == 1 ? 0.5 : 1, 1e-12);
  }
}

static void stresses_over_the_index_lie_on_the_surface(void **state) {
  (void)state;
  double index = criterion_tsai_wu(&STRONG, (PlaneStress){20, 0.3, 2});
  double along = 20 / index, across = 0.3 / index, shear = 2 / index;
  assert_near(-along / 120 + 0.75 * across + along * along / 1200 + across * across / 4 + shear * shear / 25,
              1, 1e-12);
}

static void maximum_stress_catches_what_tsai_wu_accepts(void **state) {
  (void)state;
  PlaneStress pinched = {44, -1.5, 0};
  assert_true(criterion_tsai_wu(&STRONG, pinched) < 1);
  assert_near(criterion_maximum_stress(&STRONG, pinched), 1.1, 1e-12);
}

static void a_missing_strength_gives_no_index(void **state) {
  (void)state;
  Material partial = STRONG;
  partial.tensile_strength_across = NAN;
  PlaneStress stress = {20, 0.3, 2};
  assert_true(isnan(criterion_tsai_wu(&partial, stress)));
  assert_true(isnan(criterion_maximum_stress(&partial, stress)));
  assert_true(isnan(criterion_puck_interfibre(&partial, stress)));
  assert_near(criterion_puck_fibre(&partial, stress), 0.5, 1e-12);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_strength_alone_is_failure),
      cmocka_unit_test(stresses_over_the_index_lie_on_the_surface),
      cmocka_unit_test(maximum_stress_catches_what_tsai_wu_accepts),
      cmocka_unit_test(a_missing_strength_gives_no_index),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

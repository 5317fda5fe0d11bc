// The rupture criterion and the bridging rule, on a rectangle with one bar whose strains are given.
#include "elements/rupture.h"
#include "materials/registry.h"
#include "within.h"

static const double WHOLE[FIBRE_LANES] = {1}, BROKEN[FIBRE_LANES] = {0};
static const FibreLaw TIMBER = {.law = &timber_law, .rupture_strain = 4e-3};
static const FibreLaw GLASS = {.law = &frp_law, .rupture_strain = 2e-2};
static const double CURVATURE = 2e-5; // strains a face by 2e-3, half the timber's rupture strain

static const double MOMENT = 2e7, TENSION = 1.5 * MOMENT / 200;

// 200 mm deep, with a bridging factor of 1.25. The bar is at y, and carries that share of the tension.
static double timber_utilisation(Piece bar, double y, double share, double curvature) {
  const Fibres rectangle = {.count = 1, .bottom = (double[]){-100}, .top = (double[]){100}};
  Part body = {.fibres = &rectangle, .law = &TIMBER, .curvature = curvature, .bridging_factor = 1.25};
  bar.part.fibres = &(Fibres){.total_area = 1, .first_moment = y};
  bar.part.response.force = share * TENSION;
  const Section section = {.body = &body,
                           .body_count = 1,
                           .pieces = &bar,
                           .piece_count = 1,
                           .bottom = -100,
                           .top = 100,
                           .deformation = {0, curvature, 0},
                           .force = {0, copysign(MOMENT, curvature), 0}};
  return body_rupture_utilisation(&section, 0).ratio;
}

static const Piece BAR = {.part = {.law = &GLASS, .intact = WHOLE}, .placed = true};

static void a_bar_bridges_the_side_that_it_is_on(void **state) {
  (void)state;
  assert_close(timber_utilisation(BAR, -80, 0.1, CURVATURE), 0.5 / 1.25);
  assert_close(timber_utilisation(BAR, -80, 0.1, -CURVATURE), 0.5);
  assert_close(timber_utilisation(BAR, 80, 0.1, CURVATURE), 0.5);
  assert_close(timber_utilisation(BAR, 80, 0.1, -CURVATURE), 0.5 / 1.25);
  assert_close(timber_utilisation(BAR, 0, 0.1, CURVATURE), 0.5);
}

static void bridging_grows_with_the_share_of_tension(void **state) {
  (void)state;
  assert_close(timber_utilisation(BAR, -100, 0, CURVATURE), 0.5);
  assert_close(timber_utilisation(BAR, -100, 0.01, CURVATURE), 0.5 / 1.125);
  assert_close(timber_utilisation(BAR, -50, 0.02, CURVATURE), 0.5 / 1.125);
  assert_close(timber_utilisation(BAR, -100, 0.02, CURVATURE), 0.5 / 1.25);
}

static void a_bar_must_be_placed_whole_and_bonded(void **state) {
  (void)state;
  Piece bars[] = {BAR, BAR, BAR};
  bars[0].placed = false;
  bars[1].part.intact = BROKEN;
  bars[2].debonded = 1;
  for (size_t i = 0; i < COUNT(bars); i++)
    assert_close(timber_utilisation(bars[i], -80, 0.1, CURVATURE), 0.5);
}

static void no_force_makes_up_for_a_loose_bond(void **state) {
  (void)state;
  Piece tendon = BAR;
  tendon.looseness = 0.8;
  assert_close(timber_utilisation(tendon, -100, 0.1, CURVATURE), 0.5 / 1.05);
  assert_close(timber_utilisation(tendon, -100, 0.5, CURVATURE), 0.5 / 1.05);
}

static void only_a_ductile_fibre_counts_its_plastic_strain(void **state) {
  (void)state;
  assert_close(fibre_tensile_strain(1e-3, 0, 0, -2e-3, false).at_axis, 3e-3);
  assert_close(fibre_tensile_strain(1e-3, 0, 0, -2e-3, true).at_axis, 1e-3);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(a_bar_bridges_the_side_that_it_is_on),
                                     cmocka_unit_test(bridging_grows_with_the_share_of_tension),
                                     cmocka_unit_test(a_bar_must_be_placed_whole_and_bonded),
                                     cmocka_unit_test(no_force_makes_up_for_a_loose_bond),
                                     cmocka_unit_test(only_a_ductile_fibre_counts_its_plastic_strain)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

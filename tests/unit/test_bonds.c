// Bond laws against their strengths and energies, and against finite differences.
#include "materials/registry.h"
#include "within.h"

static const Bond ELASTIC = {&elastic_bond, {500, NAN, NAN}, {1500, NAN, NAN}, true, 0, 2};
static const Bond BILINEAR = {&bilinear_bond, {500, 6, 1.2}, {1500, 3, 0.5}, true, 0, 1.6};
static const Bond WITH_FRICTION = {&bilinear_bond, {200, 9, 4}, {NAN, NAN, NAN}, false, 2, 2};
static const Bond EXPONENTIAL = {&exponential_bond, {NAN, 6, 1.2}, {NAN, 3, 0.5}, true, 0, 2};
static const Bond ONE_ENERGY = {&exponential_bond, {NAN, 6, 0.8}, {NAN, 3, 0.8}, true, 0, 2};

typedef struct {
  const Bond *bond;
  double at[BOND_MODES];
  BondResult now;
  double work, dissipated, strongest[BOND_MODES];
} Pull;

static void check_tangent(const Pull *pull, const BondResult *result) {
  const BondLaw *law = bond_law(pull->bond);
  for (int by = 0; by < (pull->bond->has_peel ? BOND_MODES : 1); by++) {
    double h = 1e-9, more[] = {pull->at[0], pull->at[1]}, less[] = {pull->at[0], pull->at[1]};
    more[by] += h;
    less[by] -= h;
    BondResult high = law->respond(pull->bond, &pull->now.history, more, TANGENT_LOADING);
    BondResult low = law->respond(pull->bond, &pull->now.history, less, TANGENT_LOADING);
    for (int mode = 0; mode < BOND_MODES && pull->at[by] != 0; mode++)
      assert_near(result->tangent[mode][by], (high.traction[mode] - low.traction[mode]) / (2 * h), 1e-3);
  }
}

// Moves in a straight line, checking the tangent all the way.
static void pull_to(Pull *pull, double slip, double opening) {
  for (int left = 4001; left > 0; left--) {
    const double step[] = {(slip - pull->at[SHEAR]) / left, (opening - pull->at[PEEL]) / left};
    for (int mode = 0; mode < BOND_MODES; mode++)
      pull->at[mode] += step[mode];
    BondResult next =
        bond_law(pull->bond)->respond(pull->bond, &pull->now.history, pull->at, TANGENT_LOADING);
    check_tangent(pull, &next);
    for (int mode = 0; mode < BOND_MODES; mode++) {
      pull->work += (pull->now.traction[mode] + next.traction[mode]) / 2 * step[mode];
      pull->strongest[mode] = fmax(pull->strongest[mode], next.traction[mode]);
    }
    pull->dissipated += next.dissipated;
    pull->now = next;
  }
}

static void each_pure_mode_gives_its_strength_and_energy(void **state) {
  (void)state;
  for (int i = 0; i < 2 * BOND_MODES; i++) {
    int mode = i % BOND_MODES;
    Pull pull = {.bond = i < BOND_MODES ? &BILINEAR : &EXPONENTIAL};
    pull_to(&pull, mode == SHEAR ? 1.3 : 0, mode == PEEL ? 1.3 : 0);
    assert_within(pull.strongest[mode], bond_mode(pull.bond, mode)->strength, 1e-3);
    assert_within(pull.work, bond_mode(pull.bond, mode)->energy, 1e-3);
    assert_within(pull.dissipated, bond_mode(pull.bond, mode)->energy, 1e-6);
    assert_true(pull.now.energy_share == 1);
  }
}

static void a_mixture_starts_quadratically_and_dissipates_the_bk_energy(void **state) {
  (void)state;
  Pull pull = {.bond = &BILINEAR};
  pull_to(&pull, 0.6, 0.3);
  double mix = 500 * 0.36 / (500 * 0.36 + 1500 * 0.09);
  assert_within(hypot(pull.strongest[SHEAR] / 6, pull.strongest[PEEL] / 3), 1, 1e-3);
  assert_within(pull.work, 0.5 + 0.7 * pow(mix, 1.6), 1e-3);
  assert_within(pull.dissipated, pull.work, 1e-3);
}

static void with_one_energy_the_exponential_law_has_xu_and_needlemans_potential(void **state) {
  (void)state;
  Pull pull = {.bond = &ONE_ENERGY};
  pull_to(&pull, 0.1, 0.15);
  double d = 0.15 / (0.8 / (M_E * 3)), s = 0.1 / (sqrt(2 / M_E) * 0.8 / 6);
  assert_within(pull.work, 0.8 * (1 - (1 + d) * exp(-d - s * s)), 1e-5);
  assert_within(pull.dissipated + pull.now.stored, pull.work, 1e-5);
}

static void damage_stays_and_contact_is_whole(void **state) {
  (void)state;
  const Bond *const bonds[] = {&BILINEAR, &EXPONENTIAL, &ELASTIC};
  for (int i = 0; i < 3; i++) {
    Pull pull = {.bond = bonds[i]};
    pull_to(&pull, 0.13, 0.07);
    BondResult far = pull.now;
    pull_to(&pull, 0.065, 0.035);
    assert_within(pull.now.traction[SHEAR], far.traction[SHEAR] / 2, 1e-9);
    assert_within(pull.now.traction[PEEL], far.traction[PEEL] / 2, 1e-9);
    pull_to(&pull, -0.0101, -0.01);
    assert_within(pull.now.traction[PEEL], -0.01 * bond_law(bonds[i])->initial_stiffness(bonds[i], PEEL),
                  1e-9);
    pull_to(&pull, -0.31, 0.023);
  }
}

static void friction_remains_and_turns_with_the_slip(void **state) {
  (void)state;
  Pull pull = {.bond = &WITH_FRICTION};
  pull_to(&pull, 3, 0);
  assert_within(pull.strongest[SHEAR], 9, 1e-3);
  assert_within(pull.now.traction[SHEAR], 2, 1e-12);
  assert_within(pull.work, 4 + 2 * (3 - 9.0 / 200 / 2), 1e-4);
  pull_to(&pull, 2, 0);
  assert_within(pull.now.traction[SHEAR], -2, 1e-12);
  assert_within(pull.dissipated + pull.now.stored, pull.work, 1e-4);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_pure_mode_gives_its_strength_and_energy),
      cmocka_unit_test(a_mixture_starts_quadratically_and_dissipates_the_bk_energy),
      cmocka_unit_test(with_one_energy_the_exponential_law_has_xu_and_needlemans_potential),
      cmocka_unit_test(damage_stays_and_contact_is_whole),
      cmocka_unit_test(friction_remains_and_turns_with_the_slip),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

// Fibre laws against their formulas, finite differences, and each other's vector loops.
#include "materials/registry.h"
#include "within.h"

enum { FIBRES = 5 * FIBRE_LANES };

static const Material TIMBER = {.law = &timber_law,
                                .E = 13000,
                                .tensile_strength = 50,
                                .compressive_strength = 40,
                                .softening = 0.1,
                                .dynamic_increase = 1.1};
static const Material MILD = {
    .law = &steel_law, .E = 2e5, .yield_strength = 400, .ultimate_strength = NAN, .dynamic_increase = 1.3};
static const Material HARDENING = {.law = &steel_law,
                                   .E = 2e5,
                                   .yield_strength = 400,
                                   .ultimate_strength = 560,
                                   .hardening_strain = 0.01,
                                   .ultimate_strain = 0.14,
                                   .dynamic_increase = 1.3,
                                   .dynamic_increase_ultimate = 1.1};
static const Material CARBON = {.law = &frp_law,
                                .E = 165000,
                                .tensile_strength = 2800,
                                .compressive_strength = NAN,
                                .knee_stress = NAN,
                                .dynamic_increase = 1};
static const Material HYBRID = {.law = &frp_law,
                                .E = 1e5,
                                .tensile_strength = 1400,
                                .compressive_strength = 700,
                                .knee_stress = 1000,
                                .E_after_knee = 2e4,
                                .dynamic_increase = 1};
static const Material ELASTIC = {.law = &elastic_law, .E = 9000};
static const Material *const ALL[] = {&TIMBER, &MILD, &HARDENING, &CARBON, &HYBRID, &ELASTIC};
enum { MATERIALS = COUNT(ALL) };

// Turning points of a history that yields, unloads and yields the other way.
static const double CYCLE[] = {0.0011, -0.0087, 0.0173, -0.0231, 0.0412, -0.0519, 0.0007};

static FibreResult strain_to(const FibreLaw *law, FibreResult from, double strain, double intact) {
  return law->law->fibre(law, (FibreMode){TANGENT_LOADING, false},
                         (FibreInput){strain, from.plastic, from.hardening, intact});
}

static double first_stress(const Material *material, bool dynamic, double strain) {
  FibreLaw law = fibre_law_prepare(material, dynamic);
  return strain_to(&law, (FibreResult){0}, strain, 1).stress;
}

static void timber_falls_unloads_and_closes_its_cracks(void **state) {
  (void)state;
  FibreLaw law = fibre_law_prepare(&TIMBER, false);
  double crushing = 40.0 / 13000;
  FibreResult crushed = strain_to(&law, (FibreResult){0}, -3 * crushing, 1);
  assert_within(crushed.stress, -32, 1e-12);
  assert_within(strain_to(&law, crushed, -2.5 * crushing, 1).stress, -12, 1e-12);
  assert_true(first_stress(&TIMBER, false, -12 * crushing) == 0);
  assert_within(first_stress(&TIMBER, true, -1.1 * crushing), -44, 1e-12);
  assert_true(strain_to(&law, (FibreResult){0}, 0.002, 0).stress == 0);
  assert_within(strain_to(&law, (FibreResult){0}, -0.002, 0).stress, -26, 1e-12);
  assert_within(law.rupture_strain, 50.0 / 13000, 1e-12);
}

static void steel_follows_park_and_paulay(void **state) {
  (void)state;
  double r = 0.13, x = 0.03, m = (1.4 * pow(30 * r + 1, 2) - 60 * r - 1) / (15 * r * r);
  assert_within(first_stress(&HARDENING, false, 0.008), 400, 1e-12);
  assert_within(first_stress(&HARDENING, false, 0.04),
                400 * ((m * x + 2) / (60 * x + 2) + x * (60 - m) / (2 * pow(30 * r + 1, 2))), 1e-12);
  assert_within(first_stress(&HARDENING, false, -0.14), -560, 1e-12);
  assert_within(first_stress(&HARDENING, true, 0.008), 520, 1e-12);
  assert_within(first_stress(&HARDENING, true, 0.14), 616, 1e-12);
  FibreLaw law = fibre_law_prepare(&MILD, false);
  FibreResult stretched = strain_to(&law, (FibreResult){0}, 0.02, 1);
  assert_within(strain_to(&law, stretched, 0.017, 1).stress, -200, 1e-12);
  assert_within(strain_to(&law, stretched, 0.01, 1).stress, -400, 1e-12);
}

static void a_hybrid_is_bilinear_and_unloads_to_the_origin(void **state) {
  (void)state;
  FibreLaw law = fibre_law_prepare(&HYBRID, false);
  FibreResult past_knee = strain_to(&law, (FibreResult){0}, 0.02, 1);
  assert_within(past_knee.stress, 1200, 1e-12);
  assert_within(strain_to(&law, past_knee, 0.005, 1).stress, 300, 1e-12);
  assert_within(law.rupture_strain, 0.03, 1e-12);
  assert_within(first_stress(&HYBRID, false, -0.02), -700, 1e-12);
  assert_within(fibre_law_prepare(&CARBON, false).rupture_strain, 2800 / 165000.0, 1e-12);
}

// At twice the knee's strain the secant is 1200 / 0.02, and it meets the raised curve at 1.3 times that.
static void a_hybrid_keeps_its_secant_when_its_strengths_change(void **state) {
  (void)state;
  Material material = HYBRID;
  material.dynamic_increase = 1.3;
  FibreLaw slow = fibre_law_prepare(&material, false), fast = fibre_law_prepare(&material, true);
  FibreResult past_knee = strain_to(&slow, (FibreResult){0}, 0.02, 1);
  assert_within(strain_to(&fast, past_knee, 0.02, 1).stress, 1200, 1e-12);
  assert_within(strain_to(&fast, past_knee, 0.03, 1).stress, 1300 + 2e4 * (0.03 - 0.013), 1e-12);
  FibreResult short_of_knee = strain_to(&fast, (FibreResult){0}, 0.012, 1);
  assert_within(strain_to(&slow, short_of_knee, 0.005, 1).stress, 500, 1e-12);
}

static void every_law_has_a_sample_and_knows_whether_it_has_a_strength(void **state) {
  (void)state;
  for (int i = 0; fibre_law_names[i]; i++) {
    int m = 0;
    while (m < MATERIALS && ALL[m]->law != fibre_laws[i])
      m++;
    if (m == MATERIALS) {
      fail_msg("add a sample of the %s law to ALL", fibre_law_names[i]);
      return;
    }
    FibreLaw law = fibre_law_prepare(ALL[m], false);
    double first_limit = fmin(law.rupture_strain, fmin(law.elastic_tension, law.elastic_compression));
    assert_int_equal(fibre_laws[i]->has_strength, first_limit < INFINITY);
  }
}

static void tangents_and_energies_agree_with_the_stresses(void **state) {
  (void)state;
  enum { STEPS = 997 };
  for (int m = 0; m < MATERIALS; m++) {
    FibreLaw law = fibre_law_prepare(ALL[m], false);
    FibreResult now = {0};
    double strain = 0, work = 0, dissipated = 0, h = 1e-10;
    for (size_t leg = 0; leg < COUNT(CYCLE); leg++)
      for (int left = STEPS; left > 0; left--) {
        double step = (CYCLE[leg] - strain) / left;
        FibreResult next = strain_to(&law, now, strain += step, 1);
        double slope =
            (strain_to(&law, now, strain + h, 1).stress - strain_to(&law, now, strain - h, 1).stress) /
            (2 * h);
        assert_near(next.tangent, slope, 1e-5 * law.E);
        work += (now.stress + next.stress) / 2 * step;
        dissipated += next.dissipated;
        now = next;
      }
    assert_near(now.stored + dissipated, work, 1e-4 * dissipated + 1e-10);
  }
}

static void assert_same_sums(const Resultants *a, const Resultants *b) {
  assert_within(a->force, b->force, 1e-11);
  assert_within(a->moment, b->moment, 1e-11);
  assert_within(a->stiffness.axial, b->stiffness.axial, 1e-11);
  assert_within(a->stiffness.coupling, b->stiffness.coupling, 1e-11);
  assert_within(a->stiffness.bending, b->stiffness.bending, 1e-11);
  assert_within(a->stored, b->stored, 1e-11);
  assert_within(a->dissipated, b->dissipated, 1e-9);
}

static void every_vector_loop_equals_the_portable_one(void **state) {
  (void)state;
  double y[FIBRES], area[FIBRES], intact[FIBRES];
  for (int i = 0; i < FIBRES; i++) {
    y[i] = 5 * i - 81.3;
    area[i] = 300 + 7 * i;
    intact[i] = fmin(1, i / 3.0);
  }
  for (int m = 0; m < 2 * MATERIALS; m++) {
    FibreLaw law = fibre_law_prepare(ALL[m / 2], false);
    double history[2][FIBRES] = {{0}}, trial[VECTOR_UNIT_COUNT][2][FIBRES];
    for (size_t leg = 0; leg < COUNT(CYCLE); leg++) {
      FibreBatch batch = {FIBRES,
                          y,
                          area,
                          intact,
                          {history[0], history[1]},
                          {0},
                          CYCLE[leg] / 7,
                          CYCLE[leg] / 90,
                          {TANGENT_LOADING, m % 2}};
      Resultants sums[VECTOR_UNIT_COUNT];
      double force = 0;
      for (int i = 0; i < FIBRES; i++)
        force += area[i] * law.law
                               ->fibre(&law, batch.mode,
                                       (FibreInput){batch.strain - y[i] * batch.curvature, history[0][i],
                                                    history[1][i], intact[i]})
                               .stress;
      for (int unit = VECTOR_PORTABLE; unit <= (int)best_vector_unit(); unit++) {
        batch.trial = (FibreHistory){trial[unit][0], trial[unit][1]};
        law.law->loops[unit](&law, &batch, &sums[unit]);
        assert_within(sums[unit].force, force, 1e-11);
        assert_same_sums(&sums[unit], &sums[VECTOR_PORTABLE]);
        for (int i = 0; i < 2 * FIBRES; i++)
          assert_near(trial[unit][i % 2][i / 2], trial[VECTOR_PORTABLE][i % 2][i / 2], 1e-15);
      }
      for (int i = 0; i < 2 * FIBRES; i++)
        history[i % 2][i / 2] = trial[VECTOR_PORTABLE][i % 2][i / 2];
    }
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(timber_falls_unloads_and_closes_its_cracks),
      cmocka_unit_test(steel_follows_park_and_paulay),
      cmocka_unit_test(a_hybrid_is_bilinear_and_unloads_to_the_origin),
      cmocka_unit_test(a_hybrid_keeps_its_secant_when_its_strengths_change),
      cmocka_unit_test(every_law_has_a_sample_and_knows_whether_it_has_a_strength),
      cmocka_unit_test(tangents_and_energies_agree_with_the_stresses),
      cmocka_unit_test(every_vector_loop_equals_the_portable_one),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "materials/adhesive.h"
#include "within.h"

static const Adhesive EPOXY = {3000, 1100, 2}, NO_GLUE = {1e9, 1e9, 1};
static const Material GLULAM = {.E = 11500, .G = 650, .E_across = 300};

static Joint plate_on(const Material *timber) {
  return (Joint){JOINT_ON_FACE, timber, 100, 200, 1, 100, 165e3 * 140, 165e3 * 140 * 1.96 / 12, 0, 0, 0};
}

static Bond derive(Adhesive adhesive, Joint joint) {
  return bond_from_adhesive((Bond){.has_peel = true}, adhesive, &joint);
}

static void on_a_rigid_beam_only_the_glue_counts(void **state) {
  (void)state;
  Material rigid = {.E = 1e12, .G = 1e11, .E_across = 1e11};
  for (JointKind kind = JOINT_ON_FACE; kind <= JOINT_AT_SIDES; kind++) {
    Joint joint = plate_on(&rigid);
    joint.kind = kind;
    joint.height = joint.size_up = joint.size_across = 20;
    assert_near(derive(EPOXY, joint).shear.stiffness, 1100 / 2.0, 1);
    assert_near(derive(EPOXY, joint).peel.stiffness, 3000 / 2.0, 3);
  }
}

// With a long transfer length, the energy of the stresses that plane sections leave out gives the
// compliances 2 h / 15 G and 13 h / 35 E_across.
static void a_shallow_beam_has_its_energy_compliance(void **state) {
  (void)state;
  Joint joint = plate_on(&GLULAM);
  joint.beam_depth = 10;
  joint.bending_stiffness = 1e14;
  Adhesive soft = {1e9, 10, 1};
  double timber = 1 / derive(soft, joint).shear.stiffness - 0.1;
  assert_near(timber / (2 * 10.0 / (15 * 650)), 1, 0.1);
  assert_near(derive(NO_GLUE, joint).peel.stiffness * 13 * 10 / (35 * 300), 1, 0.02);
}

// Two independent solutions, plane stress and a cosine series, of one problem.
static void a_groove_of_no_depth_is_a_face(void **state) {
  (void)state;
  Material stiff_across = {.E = 11500, .G = 650, .E_across = 1e8};
  Joint face = plate_on(&stiff_across), groove = face;
  face.perimeter = groove.perimeter = groove.size_across = 50;
  groove.kind = JOINT_LET_IN;
  Adhesive soft = {3000, 100, 1};
  assert_near(derive(soft, groove).shear.stiffness / derive(soft, face).shear.stiffness, 1, 0.03);
}

// A sheet over a whole side shears the timber across its half width, with the compliance b / 6 G.
static void full_side_sheets_shear_the_width(void **state) {
  (void)state;
  Joint sheets = {JOINT_AT_SIDES, &GLULAM, 10, 200, 2, 400, 1e12, 1, 100, 200, 0};
  double timber = 1 / derive((Adhesive){3000, 2, 1}, sheets).shear.stiffness - 0.5;
  assert_near(timber / (10.0 / (6 * 650)), 1, 0.05);
}

static void a_missing_modulus_across_the_grain_is_a_thirtieth(void **state) {
  (void)state;
  Material given = {.E = 12000, .G = 650, .E_across = 400}, missing = {.E = 12000, .G = 650, .E_across = NAN};
  assert_true(derive(EPOXY, plate_on(&given)).peel.stiffness ==
              derive(EPOXY, plate_on(&missing)).peel.stiffness);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(on_a_rigid_beam_only_the_glue_counts),
      cmocka_unit_test(a_shallow_beam_has_its_energy_compliance),
      cmocka_unit_test(a_groove_of_no_depth_is_a_face),
      cmocka_unit_test(full_side_sheets_shear_the_width),
      cmocka_unit_test(a_missing_modulus_across_the_grain_is_a_thirtieth),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

// What a case resolves to, and what it is refused or warned for.
#include "case_fixture.h"

#define BARS "reinforcement.bars"
#define STRIP(keys) BARS "={material: rebar, bond: epoxy, " keys "}"
#define LAYUP "beam.section={width: 136 mm, laminations: [{thickness: 30 mm, material: spruce, count: 6}]}"
#define ADHESIVE "bonds.glue={law: elastic, adhesive: {E: 10 GPa, G: 4 GPa, thickness: 2 mm}, peel: {}}"

static void the_blast_case_resolves_to_internal_units(void **state) {
  (void)state;
  const Case *input = accept_case(BLAST, NULL);
  assert_int_equal(reading.warning_count, 0);
  const Material *steel = &input->materials[1].properties;
  assert_close(steel->density, 7.85e-9);
  assert_close(steel->dynamic_increase, 1.3);
  assert_close(steel->dynamic_increase_ultimate, 1.1);
  assert_true(isnan(steel->G) && isnan(steel->thermal_expansion) && isnan(steel->tensile_strength));
  assert_close(input->bonds[0].properties.shear.energy, 15);
  assert_close(input->masses[1].mass, 0.1418);
  assert_close(input->monitor, 1117.5);
  const Stage *shot = input->stages;
  assert_close(shot->loads[0].value, 1.775e6);
  assert_close(shot->time_step, 2e-5);
  assert_close(pulse_impulse(&shot->pulse, 1), 1012e-6);
  assert_true(shot->beta == 0.25 && shot->gamma == 0.5 && isnan(shot->spectral_radius) &&
              shot->damping.ratio == 0);
}

static void reinforcement_is_placed(void **state) {
  (void)state;
  static const struct {
    const char *assignment;
    Face face;
    double height, extent, perimeter, cut[3];
  } table[] = {
      {BARS ".count=2", FACE_BOTTOM, 12.5, 0, 32 * M_PI, {0, 25, 44}},
      {BARS ".height=170 mm", FACE_TOP, 170, 0, 32 * M_PI, {155, 180, 44}},
      {STRIP("plate: {width: 80 mm, thickness: 2 mm}, face: top, glue_line: 1 mm"),
       FACE_TOP,
       182,
       2,
       80,
       {0}},
      {STRIP("plate: {width: 180 mm, thickness: 1 mm}, face: sides, count: 2"),
       FACE_SIDES,
       90,
       180,
       360,
       {0}},
      {STRIP("plate: {width: 30 mm, thickness: 6 mm}, groove: {width: 12 mm, depth: 35 mm}"),
       FACE_BOTTOM,
       17.5,
       30,
       72,
       {0, 35, 12}},
      {STRIP("plate: {width: 30 mm, thickness: 6 mm}, groove: {width: 32 mm, depth: 6 mm}"),
       FACE_BOTTOM,
       3,
       6,
       42,
       {0, 6, 32}},
      {STRIP("plate: {width: 30 mm, thickness: 6 mm}, groove: {width: 12 mm, depth: 35 mm}, face: sides, "
             "height: 25 mm, count: 2"),
       FACE_SIDES,
       25,
       6,
       144,
       {19, 31, 70}},
      {STRIP("plate: {width: 136 mm, thickness: 4 mm}, above_lamination: 1"),
       FACE_NONE,
       32,
       4,
       272,
       {30, 34, 136}},
      {STRIP("plate: {width: 100 mm, thickness: 4 mm}, height: 2 mm"), FACE_NONE, 2, 4, 108, {0, 4, 100}},
      {STRIP("bar: {diameter: 20 mm}, height: 50 mm"), FACE_NONE, 50, 0, 20 * M_PI, {40, 60, 5 * M_PI}},
  };
  for (size_t i = 0; i < COUNT(table); i++) {
    const Reinforcement *piece = accept_case(NSM, SET(LAYUP, table[i].assignment))->reinforcements;
    assert_int_equal(piece->face, table[i].face);
    assert_int_equal(piece->external, table[i].cut[2] == 0);
    assert_close(piece->height, table[i].height);
    assert_close(piece->extent, table[i].extent);
    assert_close(piece->perimeter, table[i].perimeter);
    assert_close(piece->cut.bottom, table[i].cut[0]);
    assert_close(piece->cut.top, table[i].cut[1]);
    assert_close(piece->cut.width, table[i].cut[2]);
  }
  const Case *input = accept_case(
      PLATE, SET(ADHESIVE, "materials.glulam.E_across=300 MPa", "reinforcement.plate.glue_line=null",
                 "reinforcement.next={material: cfrp, face: bottom, from: 2.6000000001 m, bond: perfect}",
                 "reinforcement.next.plate={width: 80 mm, thickness: 1 mm}"));
  assert_close(input->reinforcements[0].height, -2.7);
  assert_true(input->bonds[0].properties.has_peel && isnan(input->bonds[0].properties.shear.stiffness));
  assert_true(input->reinforcements[1].from == input->reinforcements[0].to);
}

static void stages_get_their_defaults(void **state) {
  (void)state;
  const Case *input = accept_case(
      NSM, SET("stages.bending.until=null", "stages.1={name: more, loads: [{force_per_length: 2 kN/m}]}",
               "stages.2={unload: more}", "stages.3={unload: all}",
               "stages.4={type: long-term, temperature_change: -36 degF}",
               "materials.rebar.thermal_expansion=12e-6/K", "reinforcement.bars.bonded_at=more",
               "beam.hinge_length=null", "supports.2={at: 1.5 m, type: roller}"));
  assert_close(input->stages[0].until.load_drop, 0.5);
  assert_close(input->stages[1].loads[0].to, 2235);
  assert_close(input->stages[2].until.load_factor, 1);
  assert_true(input->stages[2].unload[0] == 1 && input->stages[3].unload_count == 1 &&
              input->stages[3].unload[0] == 0);
  assert_close(input->stages[4].temperature_change, -20);
  assert_int_equal(input->reinforcements[0].bonded_at, 1);
  assert_close(input->beam.hinge_length, 500);
}

static void strengths_are_factored_and_their_basis_told(void **state) {
  (void)state;
  const Case *input =
      accept_case(NSM, SET("materials.spruce={preset: GL28c, E: 12 GPa, design: {k_mod: 0.8, gamma_m: 1.25}}",
                           "materials.rebar={law: frp, E: 165 GPa, tensile_strength: 2200 MPa, design: {eta: "
                           "0.95, gamma_m: 1.1}}",
                           "materials.unused={preset: steel-20M}"));
  assert_close(input->materials[0].properties.tensile_strength, 17.92);
  assert_close(input->materials[0].properties.compressive_strength, 15.36);
  assert_close(input->materials[0].properties.E, 12000);
  assert_close(input->materials[1].properties.tensile_strength, 1900);
  assert_close(input->materials[2].properties.ultimate_strain, 0.084);
  assert_true(input->basis == BASIS_DESIGN && reading.warning_count == 0);
  assert_int_equal(accept_case(NSM, SET("materials.spruce={preset: C24}"))->basis, BASIS_MIXED);

  // Gharaibeh, section 6.2: 48.0 MPa, with K_zbg = 1.287 not governing.
  input = accept_case(NSM, SET("materials.spruce.tensile_strength=30.7 MPa",
                               "materials.spruce.size_factor=csa-o86",
                               "materials.spruce.specified_to_mean={cov: 0.16, load_duration_factor: 1.15}"));
  assert_near(input->materials[0].properties.tensile_strength, 48.0, 0.05);
  assert_int_equal(input->basis, BASIS_MEAN);
  input = accept_case(NSM,
                      SET("materials.spruce.size_factor=csa-o86", "beam.length=18.2 m",
                          "supports.1.at=18.2 m", "beam.section.width=260 mm", "beam.section.depth=1220 mm"));
  assert_close(input->materials[0].properties.tensile_strength, 49.2 * pow(2, -0.3));
}

typedef struct {
  const char *path, *message;
  const char *assignments[4];
} Example;

static const Example refusals[] = {
    {NSM, "does not belong to law 'timber'", {"materials.spruce.yield_strength=400 MPa"}},
    {NSM, "compressive_strength: missing", {"materials.spruce.compressive_strength=null"}},
    {NSM, "spruce.G: missing", {"materials.spruce.G=null"}},
    {NSM, "must be above zero", {"materials.spruce.E=-1 GPa"}},
    {NSM, "all three, or none", {"materials.rebar.ultimate_strain=null"}},
    {NSM, "at least the yield strain", {"materials.rebar.hardening_strain=0.002"}},
    {BLAST, "at least the dynamic yield strain", {"materials.rebar.hardening_strain=0.0025"}},
    {NSM, "above the hardening_strain", {"materials.rebar.ultimate_strain=0.01"}},
    {BLAST, "below the yield strength", {"materials.rebar.dynamic_increase.yield=1.6"}},
    {NSM, "only steel has two", {"materials.spruce.dynamic_increase={yield: 1.2}"}},
    {NSM, "but these are mean", {"materials.rebar={preset: steel-15M, design: {gamma_m: 1.1}}"}},
    {NSM, "k_mod: missing", {"materials.spruce.design={gamma_m: 1.3}"}},
    {NSM, "'GL25h' is not known", {"materials.spruce.preset=GL25h"}},
    {NSM, "= 0.2025 N/mm", {"bonds.epoxy.shear.energy=0.2 N/mm"}},
    {NSM, "below the shear strength", {"bonds.epoxy.friction=9 MPa"}},
    {NSM, "only for a plate", {"bonds.epoxy.peel={stiffness: 500 MPa/mm, strength: 2 MPa, energy: 1 N/mm}"}},
    {NSM, "did you mean 'epoxy'?", {BARS ".bond=expoy"}},
    {PLATE, "glulam.E_across: missing", {ADHESIVE}},
    {PLATE, "cfrp.G: missing", {"materials.cfrp.G=null"}},
    {PLATE, "`adhesive` gives the stiffness", {"bonds.glue.adhesive={E: 10 GPa, G: 4 GPa, thickness: 1 mm}"}},
    {NSM, "add up to 180 mm", {LAYUP, "beam.section.depth=190 mm"}},
    {NSM, "longer than the beam", {"beam.hinge_length=3 m"}},
    {NSM, "does not fit a groove", {BARS ".height=20 mm"}},
    {NSM, "does not fit a groove", {BARS ".bar={diameter: 23 mm}"}},
    {NSM, "outside the section", {BARS ".height=200 mm"}},
    {NSM, "cuts through", {BARS ".groove.depth=190 mm"}},
    {NSM, "takes 154 mm of the section's width of 136", {BARS ".count=7"}},
    {NSM,
     "overlaps 'bars'",
     {"reinforcement.sheet={material: rebar, bond: perfect, height: 20 mm, plate: {width: 100 mm, thickness: "
      "2 mm}}"}},
    {NSM, "no lamination lies above", {LAYUP, STRIP("bar: {diameter: 8 mm}, above_lamination: 6")}},
    {NSM, "linear only to 403 MPa", {BARS ".prestress=170 kN"}},
    {NSM, "nothing to hold", {BARS ".bond=perfect", BARS ".anchorage={type: clamp}"}},
    {NSM, "can be tapered", {BARS ".taper={length: 50 mm, end_thickness: 1 mm}"}},
    {PLATE, "does not fit", {"reinforcement.plate.plate.width=101 mm"}},
    {PLATE, "must lie before", {"reinforcement.plate.from=2.6 m"}},
    {PLATE, "centroid at -1.7 mm", {"reinforcement.plate.height=5 mm"}},
    {PLATE, "at most half", {"reinforcement.plate.taper={length: 1.2 m, end_thickness: 1 mm}"}},
    {NSM, "free to turn", {"supports.1=null"}},
    {NSM, "free to slide", {"supports.0.type=roller"}},
    {NSM, "at 2235 mm too", {"supports.2={at: 2.235 m, type: pin}"}},
    {NSM, "stiffness: missing", {"supports.0.capacity=50 kN"}},
    {NSM, "to the limit of 20000", {"mesh.elements=1e9"}},
    {NSM, "above the limit of 20000000", {"mesh={elements: 20000, layers: 20000}"}},
    {NSM, "whole number", {"mesh.layers=2.5"}},
    {NSM, "may mark thousands", {"mesh.layers=1.000"}},
    {NSM, "chooses its own steps", {"stages.bending.steps=100"}},
    {NSM, "load_factor: missing", {"stages.bending.control=load"}},
    {NSM, "a load has one size", {"stages.bending.loads.0.axial=1 kN"}},
    {NSM, "needs a bond with `peel`", {"stages.bending.loads.0.reinforcement=bars"}},
    {NSM, "loads: missing", {"stages.bending.loads=[]"}},
    {NSM, "set `monitor`", {"supports.2={at: 1117.5 mm, type: roller}"}},
    {NSM, "has no loads on", {"stages.1={unload: [bending, bending]}"}},
    {NSM, "has this name too", {"stages.1={name: bending, unload: all}"}},
    {NSM, "nothing would creep", {"stages.1={type: long-term}"}},
    {NSM, "nothing would change", {"stages.1={type: long-term, moisture_change: 4 %}"}},
    {PLATE, "would never end", {"stages.service.until=null"}},
    {PLATE, "glulam.density: missing", {"stages.service.loads.0={self_weight: true}"}},
    {BLAST, "spruce.density: missing", {"materials.spruce.density=null", "masses=[]"}},
    {BLAST, "where the pressure acts", {"stages.shot.loads.0={at: 1 m, force: 1 kN}"}},
    {BLAST,
     "pulse.unit: 'kN' is a unit of force",
     {"stages.shot.pulse={file: validation/measurements.csv, unit: kN}"}},
    {BLAST, "unstable", {"stages.shot.newmark.gamma=0.6"}},
    {BLAST, "longer than the duration", {"stages.shot.time_step=0.021 s"}},
    {BLAST,
     "mildest first",
     {"stages.shot.damage_limits=[{name: a, ductility: 2}, {name: b, ductility: 1}]"}},
};

static const Example warnings[] = {
    {NSM, "13.4 MPa is unusually small", {"materials.spruce.E=13.4 MPa"}},
    {NSM, "13435 GPa is unusually large", {"materials.spruce.E=13435 GPa"}},
    {NSM, "density: 0.56 kg/m3 is unusually small", {"materials.spruce.density=0.56 kg/m3"}},
    {NSM, "close to the left end", {"stages.bending.loads.0.at=0.745 mm"}},
    {NSM, "unusually large for a beam", {"stages.bending.until.deflection=150 m"}},
    {NSM, "imply a stiffness of 14.68 MPa/mm", {"bonds.epoxy.law=exponential"}},
    {NSM, "never fails", {"bonds.epoxy.law=elastic"}},
    {NSM, "rest on a mixture", {"materials.spruce.basis=characteristic"}},
    {NSM, "preset's characteristic value", {"materials.spruce={preset: GL24h, basis: mean}"}},
    {PLATE, "the section has no timber", {"beam.defects=[{from: 1 m, to: 2 m, strength_factor: 0.9}]"}},
    {PLATE,
     "averaged over all its 200 mm",
     {"reinforcement.plate.from=2.4 m", "reinforcement.plate.averaging_length=0.3 m"}},
    {NSM, "only a piece glued on a face", {BARS ".glue_line=1 mm"}},
    {NSM, "that of one bar", {BARS ".bar.area=400 mm2"}},
    {NSM, "taken to be in the sides", {BARS ".height=60 mm"}},
    {BLAST, "spruce.density: not given", {"materials.spruce.density=null"}},
    {BLAST, "rebar.density: not given", {"materials.rebar.density=null"}},
    {BLAST, "20 s is unusually large", {"stages.shot.duration=20 s"}},
};

static void impossible_cases_are_refused(void **state) {
  (void)state;
  for (size_t i = 0; i < COUNT(refusals); i++) {
    assert_refused(try_case(refusals[i].path, refusals[i].assignments), refusals[i].message);
    assert_holds(error.message, refusals[i].path);
  }
}

static void doubtful_cases_get_one_warning(void **state) {
  (void)state;
  for (size_t i = 0; i < COUNT(warnings); i++) {
    accept_case(warnings[i].path, warnings[i].assignments);
    assert_int_equal(reading.warning_count, 1);
    assert_holds(reading.warnings[0], warnings[i].message);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(the_blast_case_resolves_to_internal_units),
                                     cmocka_unit_test(reinforcement_is_placed),
                                     cmocka_unit_test(stages_get_their_defaults),
                                     cmocka_unit_test(strengths_are_factored_and_their_basis_told),
                                     cmocka_unit_test(impossible_cases_are_refused),
                                     cmocka_unit_test(doubtful_cases_get_one_warning)};
  return cmocka_run_group_tests(tests, NULL, free_case);
}

#include "case/law_keys.h"
#include "case/presets.h"
#include "case/resolve.h"
#include "materials/registry.h"

#include <math.h>

#define STRENGTH POSITIVE(STRESS), .usual = {5, 7000}
#define LESSER_STRENGTH POSITIVE(STRESS), .usual = {0.2, 300}
#define FACTOR POSITIVE(NONE), .usual = {0.2, 5}

static KeyUse by_law(int law, const char *name) {
  return law_parameter_use(fibre_laws[law]->parameters, name);
}

static KeyUse with_strength(int law, const char *name) {
  (void)name;
  return fibre_laws[law]->has_strength ? USE_OPTIONAL : USE_NONE;
}

static KeyUse with_grain(int law, const char *name) {
  (void)name;
  return fibre_laws[law]->has_grain ? USE_OPTIONAL : USE_NONE;
}

static const Key dynamic_increase_keys[] = {
    {"yield", FACTOR, .fallback = "1", .help = "On the yield strength."},
    {"ultimate", FACTOR, .fallback = "1", .help = "On the ultimate strength."},
    {0}};

static const Key design_keys[] = {
    {"k_mod", FACTOR, .help = "For load duration and service class. Timber needs it."},
    {"eta", FACTOR, .help = "For exposure and creep. FRP needs it."},
    {"gamma_m", KEY_NUMBER, .required = true, .range = RANGE_BETWEEN, .least = 1, .most = 10,
     .help = "The partial factor of the material."},
    {0}};

static const Key to_mean_keys[] = {
    {"cov", KEY_NUMBER, .required = true, .range = RANGE_BETWEEN, .least = 0, .most = 0.5,
     .help = "The strengths' coefficient of variation, such as 0.16 for glulam."},
    {"load_duration_factor", FACTOR, .fallback = "1",
     .help = "K_D, such as 1.15 for a load of under seven days."},
    {0}};

const Key material_keys[] = {
    {"preset", KEY_CHOICE, .choices = preset_names, .choices_link = "[a preset](#presets)",
     .help = "A named material, whose values stand for the keys left out."},
    {"law", KEY_CHOICE, .required = true, .choices = fibre_law_names, .help_lists_choices = true,
     .help = "The stress-strain law:"},
    {"E", POSITIVE(STRESS), .required = true, .usual = {1000, 1e6},
     .help = "Young's modulus along the beam, free of shear."},
    {"G", POSITIVE(STRESS), .usual = {90, 2e5},
     .help = "Shear modulus. The beam's materials need it, and so does a plate with peel."},
    {"poisson", KEY_NUMBER, .range = RANGE_BETWEEN, .least = 0, .most = 0.9,
     .otherwise = "0.4 for timber, else 0.3; assumed",
     .help = "The major Poisson's ratio: the contraction across, under a stress along the beam. Beam theory "
             "has no use for it."},
    {"density", NOT_NEGATIVE(DENSITY), .usual = {5e-11, 2.5e-8}, .help = "For self-weight and dynamics."},
    {"tensile_strength", STRENGTH, .use = by_law, .help = "For timber, at the extreme fibre in bending."},
    {"compressive_strength", STRENGTH, .use = by_law,
     .help = "Timber needs it. FRP that has it crushes at constant stress."},
    {"softening", KEY_NUMBER, .range = RANGE_BETWEEN, .least = 0, .most = 1, .fallback = "0", .use = by_law,
     .help = "The falling slope in compression, as a fraction of E."},
    {"bridging_factor", POSITIVE(NONE), .usual = {1, 3}, .fallback = "1", .use = by_law,
     .help = "On the tensile strength, along bonded tension reinforcement."},
    {"yield_strength", STRENGTH, .use = by_law, .help = "The stress at first yield."},
    {"ultimate_strength", STRENGTH, .use = by_law, .otherwise = "perfectly plastic",
     .help = "With the two strains below, Park-Paulay hardening to rupture."},
    {"hardening_strain", KEY_NUMBER, .range = RANGE_FRACTION, .use = by_law,
     .help = "Where the yield plateau ends."},
    {"ultimate_strain", KEY_NUMBER, .range = RANGE_FRACTION, .use = by_law,
     .help = "Where the steel ruptures."},
    {"knee_stress", STRENGTH, .use = by_law, .help = "Of a hybrid FRP: where its stiffness changes."},
    {"E_after_knee", POSITIVE(STRESS), .usual = {300, 1e6}, .use = by_law,
     .help = "Its modulus past the knee."},
    {"shear_strength", LESSER_STRENGTH, .use = by_law,
     .help = "Along the grain. The beam's timber fails in shear only if it has one."},
    {"tensile_strength_across", LESSER_STRENGTH, .use = by_law,
     .help = "Across the grain or fibres, for the failure indices."},
    {"compressive_strength_across", LESSER_STRENGTH, .use = by_law,
     .help = "Across the grain or fibres, for the failure indices."},
    {"E_across", POSITIVE(STRESS), .usual = {20, 3e4}, .use = by_law,
     .help = "Modulus across the grain. The beam needs it under a bond with `adhesive` and `peel`."},
    {"interfibre_tensile_strength", STRENGTH, .use = by_law,
     .help = "The stress along the fibres at which the matrix fails in tension."},
    {"interfibre_compressive_strength", STRENGTH, .use = by_law, .help = "The same in compression."},
    {"dynamic_increase", FACTOR, .fallback = "1", .use = by_law,
     .help = "On every strength, in dynamic stages."},
    {"dynamic_increase", KEY_BLOCK, .keys = dynamic_increase_keys,
     .help = "For steel, a factor on each strength."},
    {"creep_factor", NOT_NEGATIVE(NONE), .usual = {0.005, 10}, .fallback = "0",
     .help = "Creep strain over elastic strain, in a long-term stage."},
    {"thermal_expansion", SIGNED(PER_TEMPERATURE), .usual = {5e-8, 2e-4},
     .help = "Along the beam, such as `12e-6 1/K`."},
    {"moisture_expansion", SIGNED(NONE), .usual = {5e-4, 0.5},
     .help = "Strain along the beam per unit of moisture content: 0.01 is 0.01 % for each percentage point."},
    {"basis", KEY_CHOICE, .choices = CHOICES("mean", "characteristic", "design"), .use = with_strength,
     .otherwise = "mean; characteristic with `design` or `specified_to_mean`",
     .help = "What the strengths, as written, are."},
    {"design", KEY_BLOCK, .keys = design_keys, .use = with_strength,
     .help = "Turns characteristic strengths into design ones: times k_mod or eta, over gamma_m."},
    {"specified_to_mean", KEY_BLOCK, .keys = to_mean_keys, .use = with_grain,
     .help = "Turns CSA O86 specified strengths into mean ones: times K_D / (1 - 1.65 cov)."},
    {"size_factor", FACTOR, .use = with_grain, .help = "On the tensile strength."},
    {"size_factor", KEY_CHOICE, .choices = CHOICES("csa-o86"),
     .help = "The lesser of 1 and K_zbg for this beam."},
    {0}};

int material_of(Reading *reading, const Value *block) {
  return reading_find(reading, value_child(block, "material"), "materials", value_text(block, "material"));
}

const Value *material_block(const Reading *reading, int material) {
  return &value_child(reading->values, "materials")->children[material];
}

static Material properties_of(const Value *block) {
  const Value *increase = value_child(block, "dynamic_increase");
  bool apart = increase && increase->key->type == KEY_BLOCK;
  double alike = value_number_or(block, "dynamic_increase", 1);
  const Law *law = fibre_laws[value_choice(block, "law")];
  return (Material){.law = law,
                    .E = value_number(block, "E"),
                    .G = value_number(block, "G"),
                    .poisson = value_default(block, "poisson", law->has_grain ? 0.4 : 0.3),
                    .density = value_number(block, "density"),
                    .tensile_strength = value_number(block, "tensile_strength"),
                    .compressive_strength = value_number(block, "compressive_strength"),
                    .softening = value_number_or(block, "softening", 0),
                    .bridging_factor = value_number_or(block, "bridging_factor", 1),
                    .yield_strength = value_number(block, "yield_strength"),
                    .ultimate_strength = value_number(block, "ultimate_strength"),
                    .hardening_strain = value_number(block, "hardening_strain"),
                    .ultimate_strain = value_number(block, "ultimate_strain"),
                    .knee_stress = value_number(block, "knee_stress"),
                    .E_after_knee = value_number(block, "E_after_knee"),
                    .shear_strength = value_number(block, "shear_strength"),
                    .tensile_strength_across = value_number(block, "tensile_strength_across"),
                    .compressive_strength_across = value_number(block, "compressive_strength_across"),
                    .E_across = value_number(block, "E_across"),
                    .interfibre_tensile_strength = value_number(block, "interfibre_tensile_strength"),
                    .interfibre_compressive_strength = value_number(block, "interfibre_compressive_strength"),
                    .dynamic_increase = apart ? value_number(increase, "yield") : alike,
                    .dynamic_increase_ultimate = apart ? value_number(increase, "ultimate") : alike,
                    .creep_factor = value_number(block, "creep_factor"),
                    .thermal_expansion = value_number(block, "thermal_expansion"),
                    .moisture_expansion = value_number(block, "moisture_expansion")};
}

static bool material_resolve(Reading *reading, const Value *block, CaseMaterial *material) {
  int preset = value_choice(block, "preset");
  *material = (CaseMaterial){.name = block->name,
                             .line = value_line(block),
                             .properties = properties_of(block),
                             .source = preset < 0 ? NULL : preset_source(preset)};
  const Material written = material->properties;
  const Law *law = written.law;
  if (!strength_factors_apply(reading, block, material))
    return false;
  const Value *increase = value_child(block, "dynamic_increase");
  if (increase && increase->key->type == KEY_BLOCK &&
      law_parameter_use(law->parameters, "ultimate_strength") == USE_NONE)
    return reading_refuse(reading, increase, NULL, "only steel has two factors; give one number");
  return !law->check || law_accepts(reading, block, law->check(&material->properties, &written));
}

static bool check_beam_materials(Reading *reading) {
  const CaseBeam *beam = &case_of(reading)->beam;
  bool timber = false;
  for (int i = 0; i < section_material_count(&beam->section); i++) {
    int material = section_material(&beam->section, i);
    timber = timber || case_of(reading)->materials[material].properties.law->has_grain;
    if (!value_require(reading, material_block(reading, material), "G",
                       "the beam deforms in shear, so its material needs a shear modulus"))
      return false;
  }
  if (beam->defect_count > 0 && !timber)
    reading_warn(reading, value_child(reading->values, "beam"), "defects",
                 "have no effect, as the section has no timber");
  return true;
}

// With no shear strength at all, shear is plainly unchecked. With one for some of the timber, it seems
// checked.
static void warn_of_unchecked_shear(Reading *reading) {
  const Case *input = case_of(reading);
  const CaseSection *section = &input->beam.section;
  bool checked = false;
  for (int part = 0; part < section_material_count(section); part++)
    checked |= !isnan(input->materials[section_material(section, part)].properties.shear_strength);
  for (int i = 0; checked && i < input->material_count; i++) {
    const Material *material = &input->materials[i].properties;
    bool in_beam = false;
    for (int part = 0; part < section_material_count(section); part++)
      in_beam |= section_material(section, part) == i;
    if (in_beam && material_law(material)->has_grain && isnan(material->shear_strength))
      reading_warn(
          reading, material_block(reading, i), "shear_strength",
          "not given, so this timber cannot fail in shear, though the rest of the beam can; give it one");
  }
}

bool materials_resolve(Reading *reading) {
  Case *input = case_of(reading);
  input->material_count = value_count(value_child(reading->values, "materials"));
  input->materials = ARENA_NEW(reading->arena, CaseMaterial, input->material_count);
  if (!input->materials)
    return fail_out_of_memory(reading->error);
  for (int i = 0; i < input->material_count; i++)
    if (!material_resolve(reading, material_block(reading, i), &input->materials[i]))
      return false;
  warn_of_unchecked_shear(reading);
  return check_beam_materials(reading);
}

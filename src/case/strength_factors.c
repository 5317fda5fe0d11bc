// From the strengths that a case states to those that the analysis uses.
#include "case/presets.h"
#include "case/resolve.h"
#include "materials/law.h"
#include "schema/validate.h"

#include <math.h>
#include <string.h>

// Schober et al. (2015), Eqs. 10 and 11.
static bool design_factor(Reading *reading, const Value *design, const Law *law, double *factor) {
  const char *own = law->has_grain ? "k_mod" : law->has_matrix ? "eta" : NULL;
  if ((!law->has_grain && !value_forbid(reading, design, "k_mod", "this factor is timber's")) ||
      (!law->has_matrix && !value_forbid(reading, design, "eta", "this factor is FRP's")) ||
      (own &&
       !value_require(reading, design, own, "a design strength depends on it; give 1 for no reduction")))
    return false;
  *factor = (own ? value_number(design, own) : 1) / value_number(design, "gamma_m");
  return true;
}

// Gharaibeh, Eq. 6.4, after CSA O86.
static double mean_factor(const Value *conversion) {
  return value_number(conversion, "load_duration_factor") / (1 - 1.65 * value_number(conversion, "cov"));
}

// Gharaibeh, Eqs. 6.1 to 6.3: the resistance is the lesser of those with K_zbg and with K_L, which is 1
// for a braced beam. So the size factor can only lower it.
static double csa_size_factor(const Case *input) {
  const CaseSection *section = &input->beam.section;
  return fmin(1, pow(130 / section->width * 610 / section->depth * 9100 / longest_span(input), 0.1));
}

// Calling a preset's strengths by another name does not change what they are.
static void check_preset_basis(Reading *reading, const Value *block) {
  const Node *preset = NULL;
  if (!value_written(block, "basis") || !preset_inherit(reading, block, &preset) || !preset)
    return;
  const char *own = node_child(preset, "basis")->text;
  for (int i = 0; i < preset->count && strcmp(own, value_text(block, "basis")) != 0; i++) {
    const char *key = preset->children[i].key;
    if (strstr(key, "strength") && value_child(block, key) && !value_written(block, key)) {
      reading_warn(reading, block, "basis",
                   "is %s, but %s is still the preset's %s value; give every strength, or null to drop one",
                   value_text(block, "basis"), key, own);
      return;
    }
  }
}

static bool basis_convert(Reading *reading, const Value *block, CaseMaterial *material) {
  const Value *design = value_child(block, "design");
  const Value *to_mean = value_child(block, "specified_to_mean");
  if (!value_fill(reading, block, "basis", node_scalar(design || to_mean ? "characteristic" : "mean")))
    return false;
  material->basis = (StrengthBasis)value_choice(block, "basis");
  if (!design && !to_mean)
    return true;
  if (design &&
      !value_forbid(reading, block, "specified_to_mean", "strengths are either design or mean values"))
    return false;
  if (material->basis != BASIS_CHARACTERISTIC)
    return reading_refuse(reading, design ? design : to_mean, NULL,
                          "applies to characteristic strengths, but these are %s; give characteristic ones, "
                          "with `basis: characteristic`",
                          basis_name(material->basis));
  material->basis = design ? BASIS_DESIGN : BASIS_MEAN;
  if (design)
    return design_factor(reading, design, material->properties.law, &material->strength_factor);
  material->strength_factor = mean_factor(to_mean);
  return true;
}

bool strength_factors_apply(Reading *reading, const Value *block, CaseMaterial *material) {
  material->strength_factor = material->size_factor = 1;
  if (!material->properties.law->has_strength)
    return true;
  check_preset_basis(reading, block);
  if (!basis_convert(reading, block, material))
    return false;
  const Value *size = value_child(block, "size_factor");
  if (size)
    material->size_factor = size->key->type == KEY_CHOICE ? csa_size_factor(case_of(reading)) : size->number;
  material_scale_strengths(&material->properties, material->strength_factor);
  material->properties.tensile_strength *= material->size_factor;
  return true;
}

#include "base/words.h"
#include "case/law_keys.h"
#include "case/resolve.h"
#include "materials/registry.h"

#include <math.h>

static KeyUse by_law(int law, const char *name) {
  return law_parameter_use(bond_laws[law]->parameters, name);
}

static const Key mode_keys[] = {{"stiffness", POSITIVE(BOND_STIFFNESS), .usual = {1, 5e4},
                                 .help = "Initial stress per unit of slip or opening. Leave it out with an "
                                         "`adhesive` or the exponential law."},
                                {"strength", POSITIVE(STRESS), .usual = {0.1, 100},
                                 .help = "The peak stress. A law that can fail needs it."},
                                {"energy", POSITIVE(FRACTURE_ENERGY), .usual = {0.02, 100},
                                 .help = "Fracture energy, friction excluded. A law that can fail needs it."},
                                {0}};

static const Key adhesive_keys[] = {
    {"E", POSITIVE(STRESS), .required = true, .usual = {30, 5e4}, .help = "The adhesive's Young's modulus."},
    {"G", POSITIVE(STRESS), .required = true, .usual = {10, 2e4}, .help = "Its shear modulus."},
    {"thickness", POSITIVE(LENGTH), .required = true, .usual = {0.02, 20}, .help = "Of the glue line."},
    {0}};

const Key bond_keys[] = {
    {"law", KEY_CHOICE, .required = true, .choices = bond_law_names, .help_lists_choices = true,
     .help = "The bond law:"},
    {"shear", KEY_BLOCK, .keys = mode_keys, .help = "Stress against slip, on the bonded perimeter."},
    {"peel", KEY_BLOCK, .keys = mode_keys, .otherwise = "slip alone",
     .help = "Stress against opening, for a plate on the top or bottom face. With an elastic `adhesive`, "
             "`peel: {}` is enough."},
    {"adhesive", KEY_BLOCK, .keys = adhesive_keys,
     .help = "In place of the stiffnesses, which then include the timber's own compliance."},
    {"friction", NOT_NEGATIVE(STRESS), .usual = {0.01, 100}, .fallback = "0 MPa", .use = by_law,
     .help = "The shear stress that remains after debonding."},
    {"mixed_mode_exponent", KEY_NUMBER, .range = RANGE_BETWEEN, .least = 1, .most = 10, .fallback = "2",
     .use = by_law, .help = "Of the Benzeggagh-Kenane rule. The default is an assumed value."},
    {0}};

static void drop_strength(Reading *reading, const Value *block, BondMode *mode) {
  if (!isnan(mode->strength) || !isnan(mode->energy))
    reading_warn(reading, block, isnan(mode->strength) ? "energy" : "strength",
                 "has no effect, as an elastic bond never fails; for one that does, use the bilinear law");
  mode->strength = mode->energy = NAN;
}

static void imply_stiffness(Reading *reading, const Value *block, double implied, BondMode *mode) {
  bool glued = value_child(block->parent, "adhesive");
  if (glued || !isnan(mode->stiffness))
    reading_warn(reading, block, glued ? NULL : "stiffness",
                 "%s: the %s law's strength and energy imply a stiffness of %.4g MPa/mm",
                 glued ? "the adhesive's moduli have no effect" : "has no effect",
                 value_text(block->parent, "law"), implied);
  mode->stiffness = glued ? NAN : implied;
}

static bool mode_resolve(Reading *reading, const Value *bond_block, int which, Bond *bond) {
  const Value *block = value_child(bond_block, which == SHEAR ? "shear" : "peel");
  const BondLaw *law = bond->law;
  BondMode *mode = which == SHEAR ? &bond->shear : &bond->peel;
  bool glued = value_child(bond_block, "adhesive");
  *mode = (BondMode){value_number(block, "stiffness"), value_number(block, "strength"),
                     value_number(block, "energy")};
  if (!block)
    return true;
  if (glued && !value_forbid(reading, block, "stiffness", "the `adhesive` gives the stiffness"))
    return false;
  if (!glued && !law->implies_stiffness &&
      !value_require(reading, block, "stiffness", "give it, or the bond's `adhesive: {E, G, thickness}`"))
    return false;
  const char *reason = "a bond that can fail needs its strength and fracture energy";
  if (!law->can_fail)
    drop_strength(reading, block, mode);
  else if (!value_require(reading, block, "strength", reason) ||
           !value_require(reading, block, "energy", reason))
    return false;
  if (law->implies_stiffness)
    imply_stiffness(reading, block, law->initial_stiffness(bond, which), mode);
  return !law->check || law_accepts(reading, block, law->check(bond, which));
}

static bool bond_resolve(Reading *reading, const Value *block, CaseBond *bond) {
  if (same_word(block->name, "perfect"))
    return reading_refuse(reading, block, NULL,
                          "`bond: perfect` needs no entry here; remove this one, or rename it");
  const Value *adhesive = value_child(block, "adhesive");
  *bond = (CaseBond){.name = block->name,
                     .line = value_line(block),
                     .adhesive = {value_number(adhesive, "E"), value_number(adhesive, "G"),
                                  value_number(adhesive, "thickness")}};
  Bond *properties = &bond->properties;
  properties->law = bond_laws[value_choice(block, "law")];
  properties->has_peel = value_child(block, "peel");
  properties->friction = value_number_or(block, "friction", 0);
  properties->mixed_mode_exponent = value_number_or(block, "mixed_mode_exponent", 2);
  if (!(adhesive && !properties->law->can_fail) &&
      !value_require(reading, block, "shear",
                     "give `shear: {stiffness, strength, energy}`, as its law needs"))
    return false;
  if (!mode_resolve(reading, block, SHEAR, properties) || !mode_resolve(reading, block, PEEL, properties))
    return false;
  if (properties->peel.energy < properties->law->least_peel_share * properties->shear.energy)
    reading_warn(
        reading, value_child(block, "peel"), "energy",
        "is far below the shear's, but the %s law hardly lowers a plate's debonding load for that, and "
        "may overrate it by a third; compare `law: exponential`",
        value_text(block, "law"));
  if (properties->friction >= properties->shear.strength)
    return reading_refuse(reading, block, "friction", "must be below the shear strength, %g MPa",
                          properties->shear.strength);
  return true;
}

bool bonds_resolve(Reading *reading) {
  const Value *blocks = value_child(reading->values, "bonds");
  Case *input = case_of(reading);
  input->bond_count = value_count(blocks);
  input->bonds = ARENA_NEW(reading->arena, CaseBond, input->bond_count);
  if (!input->bonds)
    return fail_out_of_memory(reading->error);
  for (int i = 0; i < input->bond_count; i++)
    if (!bond_resolve(reading, &blocks->children[i], &input->bonds[i]))
      return false;
  return true;
}

#include "base/words.h"
#include "case/resolve.h"

#include <math.h>
#include <string.h>

static const Key mode_keys[] = {{"stiffness", POSITIVE(BOND_STIFFNESS), .usual = {1, 5e4},
                                 .help = "Initial stress per unit of slip or opening. Leave it out with an "
                                         "`adhesive` or the exponential law."},
                                {"strength", POSITIVE(STRESS), .usual = {0.1, 100},
                                 .help = "The peak stress. The bilinear and exponential laws need it."},
                                {"energy", POSITIVE(FRACTURE_ENERGY), .usual = {0.02, 100},
                                 .help = "Fracture energy, friction excluded. The same laws need it."},
                                {0}};

static const Key adhesive_keys[] = {
    {"E", POSITIVE(STRESS), .required = true, .usual = {30, 5e4}, .help = "The adhesive's Young's modulus."},
    {"G", POSITIVE(STRESS), .required = true, .usual = {10, 2e4}, .help = "Its shear modulus."},
    {"thickness", POSITIVE(LENGTH), .required = true, .usual = {0.02, 20}, .help = "Of the glue line."},
    {0}};

const Key bond_keys[] = {
    {"law", KEY_CHOICE, .required = true, .choices = CHOICES("elastic", "bilinear", "exponential"),
     .help = "The bond law: elastic, bilinear or exponential."},
    {"shear", KEY_BLOCK, .keys = mode_keys, .help = "Stress against slip, on the bonded perimeter."},
    {"peel", KEY_BLOCK, .keys = mode_keys, .otherwise = "slip alone",
     .help = "Stress against opening, for a plate on the top or bottom face. With an elastic `adhesive`, "
             "`peel: {}` is enough."},
    {"adhesive", KEY_BLOCK, .keys = adhesive_keys,
     .help = "In place of the stiffnesses, which then include the timber's own compliance."},
    {"friction", NOT_NEGATIVE(STRESS), .usual = {0.01, 100}, .fallback = "0 MPa", .only = "bilinear",
     .help = "The shear stress that remains after debonding."},
    {"mixed_mode_exponent", KEY_NUMBER, .range = RANGE_BETWEEN, .least = 1, .most = 10, .fallback = "2",
     .only = "bilinear", .help = "Of the Benzeggagh-Kenane rule. The default is an assumed value."},
    {0}};

static bool elastic_mode(Reading *reading, const Value *block, BondMode *mode) {
  if (!isnan(mode->strength) || !isnan(mode->energy))
    reading_warn(reading, block, isnan(mode->strength) ? "energy" : "strength",
                 "has no effect, as an elastic bond never fails; for one that does, use the bilinear law");
  mode->strength = mode->energy = NAN;
  return true;
}

static bool bilinear_mode(Reading *reading, const Value *block, const BondMode *mode) {
  double at_peak = mode->strength * mode->strength / (2 * mode->stiffness);
  if (mode->energy <= at_peak)
    return reading_refuse(
        reading, block, "energy",
        "must be above strength^2 / (2 stiffness) = %g N/mm, which the bond stores at its peak; "
        "raise the energy or the stiffness, or lower the strength",
        at_peak);
  return true;
}

static bool exponential_mode(Reading *reading, const Value *block, bool glued, BondMode *mode) {
  bool peel = strcmp(block->name, "peel") == 0;
  double implied = (peel ? M_E * M_E : M_E) * mode->strength * mode->strength / mode->energy;
  if (glued || !isnan(mode->stiffness))
    reading_warn(reading, block, glued ? NULL : "stiffness",
                 "%s: the exponential law's strength and energy imply a stiffness of %.4g MPa/mm",
                 glued ? "the adhesive's moduli have no effect" : "has no effect", implied);
  mode->stiffness = glued ? NAN : implied;
  return true;
}

static bool mode_resolve(Reading *reading, const Value *bond, const char *name, BondMode *mode) {
  const Value *block = value_child(bond, name);
  BondKind law = (BondKind)value_choice(bond, "law");
  bool glued = value_child(bond, "adhesive");
  *mode = (BondMode){value_number(block, "stiffness"), value_number(block, "strength"),
                     value_number(block, "energy")};
  if (!block)
    return true;
  if (glued && !value_forbid(reading, block, "stiffness", "the `adhesive` gives the stiffness"))
    return false;
  if (!glued && law != BOND_EXPONENTIAL &&
      !value_require(reading, block, "stiffness", "give it, or the bond's `adhesive: {E, G, thickness}`"))
    return false;
  if (law == BOND_ELASTIC)
    return elastic_mode(reading, block, mode);
  const char *reason = "a bond that can fail needs its strength and fracture energy";
  if (!value_require(reading, block, "strength", reason) || !value_require(reading, block, "energy", reason))
    return false;
  return law == BOND_BILINEAR ? bilinear_mode(reading, block, mode)
                              : exponential_mode(reading, block, glued, mode);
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
  Bond *law = &bond->properties;
  law->law = (BondKind)value_choice(block, "law");
  law->has_peel = value_child(block, "peel");
  law->friction = value_number_or(block, "friction", 0);
  law->mixed_mode_exponent = value_number_or(block, "mixed_mode_exponent", 2);
  if (!(adhesive && law->law == BOND_ELASTIC) &&
      !value_require(reading, block, "shear",
                     "give `shear: {stiffness, strength, energy}`, as its law needs"))
    return false;
  if (!mode_resolve(reading, block, "shear", &law->shear) ||
      !mode_resolve(reading, block, "peel", &law->peel))
    return false;
  if (law->friction >= law->shear.strength)
    return reading_refuse(reading, block, "friction", "must be below the shear strength, %g MPa",
                          law->shear.strength);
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

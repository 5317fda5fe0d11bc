#include "materials/registry.h"

const BondLaw *bond_law(const Bond *bond) {
  return bond->law ? bond->law : &elastic_bond;
}

double bond_given_stiffness(const Bond *bond, int mode) {
  return mode == PEEL && !bond->has_peel ? 0 : bond_mode(bond, mode)->stiffness;
}

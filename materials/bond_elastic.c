// A linear bond that never fails.
#include "materials/bond_law.h"

#include <math.h>

static BondResult respond(const Bond *bond, const BondHistory *history, const double separation[BOND_MODES],
                          TangentKind kind) {
  (void)kind;
  BondResult result = {.history = *history};
  for (int mode = 0; mode < BOND_MODES; mode++) {
    result.tangent[mode][mode] = bond_given_stiffness(bond, mode);
    result.traction[mode] = result.tangent[mode][mode] * separation[mode];
    result.stored += 0.5 * result.traction[mode] * separation[mode];
  }
  return result;
}

static double failure_separation(const Bond *bond, int mode) {
  (void)bond;
  (void)mode;
  return INFINITY;
}

const BondLaw elastic_bond = {
    .respond = respond,
    .initial_stiffness = bond_given_stiffness,
    .failure_separation = failure_separation,
};

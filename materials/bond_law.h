// Bond laws: from (committed history, slip and opening) to (tractions, tangent, trial history).
#pragma once

#include "materials/bond.h"
#include "materials/tangent.h"

enum { SHEAR, PEEL, BOND_MODES };

// All zero in a sound bond.
typedef struct {
  double damage[BOND_MODES]; // each law's own measure; never falls
  double friction_slip;
} BondHistory;

typedef struct {
  double traction[BOND_MODES];
  double tangent[BOND_MODES][BOND_MODES];
  BondHistory history;
  double stored, dissipated; // per unit area; the latter since the committed history
  double onset;              // reaches 1 at the strength
  double energy_share;       // fraction of the fracture energy; 1 is debonded
} BondResult;

typedef struct {
  // Opening is 0 for a bond without peel.
  BondResult (*respond)(const Bond *bond, const BondHistory *history, const double separation[BOND_MODES],
                        TangentKind kind);
  double (*initial_stiffness)(const Bond *bond, int mode);
  double (*failure_separation)(const Bond *bond,
                               int mode); // the separation that debonds it; INFINITY for none

  bool can_fail;
} BondLaw;

extern const BondLaw elastic_bond, bilinear_bond, exponential_bond;

const BondLaw *bond_law(const Bond *bond);

static inline const BondMode *bond_mode(const Bond *bond, int mode) {
  return mode == SHEAR ? &bond->shear : &bond->peel;
}

// The stiffness that the case gives, for laws that take one.
double bond_given_stiffness(const Bond *bond, int mode);

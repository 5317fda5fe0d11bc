// Bond laws: from (committed history, slip and opening) to (tractions, tangent, trial history).
#pragma once

#include "materials/bond.h"
#include "materials/parameters.h"
#include "materials/tangent.h"

enum { SHEAR, PEEL, BOND_MODES };

// All zero in a sound bond.
typedef struct {
  double damage[BOND_MODES]; // each law's own measure; never falls
  double friction_slip[2];   // along and, for a sheet, across
  bool lifted;               // by a buckle that its opening does not show, so that it has no friction
} BondHistory;

typedef struct {
  double traction[BOND_MODES];
  double tangent[BOND_MODES][BOND_MODES];
  BondHistory history;
  double stored, dissipated; // per unit area; the latter since the committed history
  double onset;              // reaches 1 at the strength
  double energy_share;       // dissipated share of the fracture energy; 1 is debonded
} BondResult;

struct BondLaw {
  LawParameters parameters; // beside `shear`, `peel` and `adhesive`
  // May be NULL. The key is one of that mode's. A stiffness that an adhesive will give is NAN.
  Objection (*check)(const Bond *bond, int mode);

  // Opening is 0 for a bond without peel.
  BondResult (*respond)(const Bond *bond, const BondHistory *history, const double separation[BOND_MODES],
                        TangentKind kind);
  double (*initial_stiffness)(const Bond *bond, int mode);
  double (*failure_separation)(const Bond *bond, int mode); // INFINITY where it never debonds
  // What the fracture energy must exceed, once an adhesive has given the stiffness. May be NULL.
  double (*least_energy)(const Bond *bond, int mode);

  // Traits: all that the rest of lamella knows of a law.
  bool can_fail;           // and so needs a strength and a fracture energy
  bool implies_stiffness;  // from those two, and so takes none
  double least_peel_share; // of the shear energy, under which it overrates a mixed mode; 0 for none
};

// A perfect bond counts as elastic.
const BondLaw *bond_law(const Bond *bond);

static inline const BondMode *bond_mode(const Bond *bond, int mode) {
  return mode == SHEAR ? &bond->shear : &bond->peel;
}

// The stiffness that the case gives, for laws that take one.
double bond_given_stiffness(const Bond *bond, int mode);

// A bond without peel that slips both along and across its plane, as that of a side sheet does. Its law acts
// on the resultant (theory, eq. B5). The result's two modes are those two directions.
BondResult bond_respond_in_plane(const Bond *bond, const BondHistory *history, const double slip[2],
                                 TangentKind kind);

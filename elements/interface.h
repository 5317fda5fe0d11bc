// The bond of one reinforcement along one element: a cohesive spring at each integration point.
#pragma once

#include "elements/part.h"
#include "materials/bond_law.h"

typedef struct {
  BondHistory committed;
  double separation[BOND_MODES], committed_separation[BOND_MODES];
  double committed_energy_share;
  double advance[BOND_MODES]; // the last committed step's, if it left the spring softening; else 0
  BondResult response;
} Spring;

typedef struct {
  const Bond *bond;
  const BondLaw *law;
  int reinforcement;
  int field;   // its first among the element's relative fields
  double side; // 1 under the beam, -1 on top of it
  double perimeter;
  double stiffness[BOND_MODES], failure_separation[BOND_MODES];
  Spring *springs;
} Interface;

// Returns whether the tangent differs from the last one.
bool spring_respond(Spring *spring, const Interface *interface, double slip, double opening,
                    Linearisation how);
void spring_commit(Spring *spring);

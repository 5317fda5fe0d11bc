// The bond of one reinforcement along one element: cohesive springs at each integration point.
#pragma once

#include "elements/part.h"
#include "materials/bond_law.h"

#include <math.h>

// How a spring first came to a mark, such as its strength. A snap may pass many marks in one step, so the
// solver's trial states are what tells which came first.
typedef struct {
  long trial; // 0 if it has not
  double onset, separation[BOND_MODES];
} Passage;

typedef struct {
  int point;
  double area;  // bonded
  double lever; // its height over a side sheet's centroid
  BondHistory committed;
  double separation[BOND_MODES], committed_separation[BOND_MODES];
  double committed_energy_share;
  double advance[BOND_MODES]; // the last committed step's, if it left the spring softening; else 0
  BondResult response;

  long trials, committed_trials;
  Passage strength, failure;
  double traction_at_strength[BOND_MODES]; // 0 until it has passed that
} Spring;

typedef struct {
  const Bond *bond;
  const BondLaw *law;
  int reinforcement, piece; // the latter among each section's
  int field, field_count;   // its own among the element's relative fields
  double side;              // 1 under the beam, -1 on top of it
  bool in_plane;            // a side sheet: the springs' second mode is slip down the side
  bool coarse;              // the element is too long to resolve the bond while that is sound
  bool second_order;        // a plate that has come loose all along the element, so that its slope counts
  double stiffness[BOND_MODES], failure_separation[BOND_MODES];
  Spring *springs; // point after point
  int levels;      // springs at a point
  int spring_count;
} Interface;

// A spring's separations, from its reinforcement's fields at its point.
static inline void spring_separation(const Spring *spring, const Interface *interface, const double *fields,
                                     double separation[BOND_MODES]) {
  bool rotates = interface->field_count > 1;
  separation[SHEAR] = fields[0] - (rotates ? spring->lever * fields[2] : 0);
  separation[PEEL] = rotates ? fields[1] : 0;
}

// The slip or the shear stress of a pair of separations or tractions, with the sign of the one along the
// beam.
static inline double interface_shear(const Interface *interface, const double pair[BOND_MODES]) {
  return interface->in_plane ? copysign(hypot(pair[0], pair[1]), pair[0]) : pair[SHEAR];
}

static inline double interface_peel(const Interface *interface, const double pair[BOND_MODES]) {
  return interface->in_plane ? 0 : pair[PEEL];
}

// Of the springs at a point, the one that has slipped most.
const Spring *interface_spring_at(const Interface *interface, int point);

// And the largest shear stress among them.
double interface_largest_shear(const Interface *interface, int point);

// The dissipated share of the fracture energy at a point; 1 is debonded.
static inline double interface_energy_share(const Interface *interface, int point) {
  const Spring *springs = interface->springs + point * interface->levels;
  if (interface->levels == 1)
    return springs->response.energy_share;
  double area = 0, gone = 0;
  for (int k = 0; k < interface->levels; k++) {
    area += springs[k].area;
    gone += springs[k].area * springs[k].response.energy_share;
  }
  return gone / area;
}

// To its `separation`. Returns whether the tangent differs from the last one.
bool spring_respond(Spring *spring, const Interface *interface, Linearisation how);
void interface_commit(Interface *interface);

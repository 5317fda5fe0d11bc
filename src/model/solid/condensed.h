// The solid as a System. All but the links that can change is linear, so it is factorised once and condensed
// onto a few coordinates: the monitor, the displacement on which the loads work, and those links'
// separations.
//
// The state is the coordinates z, and then the forces p on them that bring the assembled solid there. So
// z = F p + a constant, and no step needs the inverse of the flexibility F.
#pragma once

#include "model/solid/solid.h"
#include "solve/flexibility.h"
#include "solve/system.h"

enum { MONITOR_COORDINATE, LOAD_COORDINATE, FIRST_LINK_COORDINATE };

// A link that can change. Its stiffnesses are for its whole area.
typedef struct {
  Link *link;
  int coordinate;                      // of its slip; that of its opening is the next
  double folded[BOND_MODES];           // the stiffness that the flexibility has for it
  double steady[BOND_MODES];           // the one that it has had lately
  int steady_count[BOND_MODES];        // for so many tangents
  double used[BOND_MODES][BOND_MODES]; // in the factorised tangent
  double advance[BOND_MODES];          // in the last step, if it softened
  double last_slip, last_stress;       // at the last tangent
  double last_dissipation;             // in the last step
  double committed_separation[BOND_MODES];
  BondResult committed;
} LiveLink;

typedef struct {
  System system;
  Solid *solid;
  Error *error;
  LiveLink *links;
  int link_count, coordinates;

  // Nodal forces: the caller fills them before `condensed_begin`.
  double *held, *pattern;

  // Optional. How near the trial state is to where a step must end; it may call `condensed_expand`.
  double (*limit_ratio)(void *context);
  void *context;

  FlexibilityMatrix *flexibility;
  StiffnessChange *changes;
  SparseSystem
      *tangent; // in place of those two, while `is_whole`: too many links have changed for a dense matrix
  double *forces, *movement;
  bool is_whole, factorised, expanded;
  int expansions; // so far; what is derived from one stands until the next
} Condensed;

// The solid must be assembled.
bool condensed_create(Condensed *condensed, Solid *solid, Error *error);

// Frees what it holds of the assembled solid. Call it at the end, and when the solid is assembled anew.
void condensed_release(Condensed *condensed);

// Starts at load factor 0, from the committed state, which `held` must keep in equilibrium. `magnitude` is
// the size of the pattern as a force.
bool condensed_begin(Condensed *condensed, double magnitude);

// Brings the solid's displacements, links and stresses to the trial state. False if PETSc fails.
bool condensed_expand(Condensed *condensed);

// How far round-off has taken the coordinates from the expanded solid, as a length.
double condensed_drift(const Condensed *condensed);

extern const FailureMethods CONDENSED_STEERING;

// Checks each run by means that do not share the solver's assumptions (docs/verification.md, "The audit").
// A failed check is a warning, at the end of the stage, that names the figures not to trust.
#pragma once

#include "analysis/outcome.h"

typedef struct Run Run;

// The worst that one check has found in the stage. It fails above a ratio of 1.
typedef struct {
  double ratio;
  double found, expected;
  double x, deflection;
  int reinforcement;
} Finding;

typedef enum {
  CHECK_STATICS,
  CHECK_OPENING,
  CHECK_SLIP,
  CHECK_LOOSE_COMPRESSION,
  CHECK_FLAT_BUCKLE,
  CHECK_EARLY_RUPTURE,
  CHECK_OVERSTRESS,
  CHECK_RELEASE,
  CHECK_MISSED_MOMENT,
  CHECK_BOWING,
  CHECK_COUNT
} AuditCheck;

typedef struct {
  Finding worst[CHECK_COUNT];
  double largest_force[MAX_REINFORCEMENTS], largest_compression[MAX_REINFORCEMENTS]; // in the whole analysis
  double largest_moment;                                                             // the same
  Finding fall; // the worst release since the last step along the path
} Audit;

// Of a state that the beam has passed through.
void audit_state(Run *run);

// Of a break, just before it is made.
void audit_rupture(Run *run, EventKind kind, int reinforcement, double x);

// Of the step just committed.
void audit_release(Run *run, const Energies *before, bool sudden);

void audit_end_stage(Run *run);

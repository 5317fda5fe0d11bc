// Breaks what the limit check has found at its limit. It happens between solves, never inside one.
#pragma once

#include "model/model.h"

// Whether something sound has reached its limit, so that the state before the break is worth a row.
bool damage_starts(const LimitCheck *check);

// Whether `damage_apply` has anything to do.
bool damage_is_due(const LimitCheck *check);

typedef enum {
  DAMAGE_APPLIED,       // the model has responded, and is out of balance
  DAMAGE_SHEAR_FAILURE, // which the model cannot follow
  DAMAGE_ERROR,
} DamageResult;

// In the committed state.
DamageResult damage_apply(Model *model, Error *error);

// Lets growing cracks follow a trial state.
void damage_grow_cracks(Model *model);

// A section's stiffness falls a layer at a time, so its peak moment may be a corner that no step can end on.
// A snap across that crushes the one section through, where a whole hinge zone should soften.
bool damage_has_skipped_a_peak(const Model *model);

// Takes such a trial state back, and opens the zone in the committed one.
bool damage_return_to_peak(Model *model, Error *error);

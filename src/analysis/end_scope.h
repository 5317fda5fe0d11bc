// Where the local solid can stand for a reinforcement's end. Each reason is a `caveat` of the summary.
#pragma once

#include "analysis/end_mesh.h"

// Whether a fixed support holds this end along with the beam's.
bool end_scope_is_built_in(const Model *model, int reinforcement, bool right);

// Why an end can have no local solid, or NULL.
const char *end_scope_refusal(const Case *input, int reinforcement);

// Why the one laid out as `mesh` would miss a force on the plate, or NULL.
const char *end_scope_outside_force(const Case *input, int reinforcement, bool right, const EndMesh *mesh);

// What there is near an end now, that its local solid does not have; or NULL. `shear` is its mean there.
const char *end_scope_caveat(const Model *model, int reinforcement, bool right, int stage, double shear);

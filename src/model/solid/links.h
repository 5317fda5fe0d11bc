// What the links of a solid carry.
#pragma once

#include "model/solid/solid.h"

// Whether it can leave the stiffness with which it is assembled: by damage, or by contact.
bool link_can_change(const Solid *solid, const Link *link);

// Fills its `response` from its `separation` and `history`.
void link_respond(const Solid *solid, Link *link, TangentKind kind);

// The slip or shear stress of a link's two values: on a side sheet their resultant, with the first's sign.
double link_shear(const Layer *layer, const double values[BOND_MODES]);

// Of a layer's links at one station of a column, the one with the most shear stress.
const Link *layer_worst_link(const Layer *layer, int column, int place);

static inline bool link_is_loose(const Link *link) {
  return link->unbonded || link->response.energy_share >= 1;
}

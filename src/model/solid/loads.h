// What acts on a solid: the loads of its stages, and free strains.
#pragma once

#include "model/load_totals.h"
#include "model/solid/solid.h"

// The nodal forces of all stages' loads, each times its factor. False if memory runs out.
bool solid_sum_loads(const Solid *solid, const double *stage_factors, double *forces, LoadTotals *totals);

// These add to `pending`.
void solid_pend_prestress(Solid *solid, int reinforcement);
void solid_pend_climate(Solid *solid, const Stage *stage);

// Moves the share of `pending` that acts into `free`, and drops the rest.
void solid_absorb_pending(Solid *solid);

// Natural periods of the system as it stands, by its present tangent and its lumped masses.
#pragma once

#include "solve/newton.h"

// Fills the longest `count` periods, longest first, with NAN for those that the masses do not allow.
// `rhs` and `solution` are scratch vectors. False if the tangent is singular or memory runs out.
bool find_periods(Newton *newton, double *rhs, double *solution, int count, double *periods);

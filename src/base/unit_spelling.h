// Engineers' spellings of units, rewritten for UDUNITS. To it, `kPa-ms` and `KN` mean other things or
// nothing, `lb` is always a mass, and a stray number in a unit is a factor.
#pragma once

#include "base/error.h"

enum { MAX_UNIT_LENGTH = 40, UNIT_EXPRESSION_SIZE = 512 };

// The unit as UDUNITS spells it. A pound is a force unless `pound_is_mass`.
bool unit_respell(const char *unit, bool pound_is_mass, char expression[UNIT_EXPRESSION_SIZE], Error *error);

// Which keys each of the two models follows. None is passed over in silence.
#pragma once

#include "case/reading.h"

// Each refuses what its model cannot follow, and warns of what has no effect in it.
bool solid_scope_check(Reading *reading);
bool beam_scope_check(Reading *reading);

// Whether the case has something that only the solid can follow.
bool case_needs_solid(const Case *input);

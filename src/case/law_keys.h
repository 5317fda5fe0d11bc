// Between what a law's table says of its parameters and the keys of a case.
#pragma once

#include "materials/parameters.h"
#include "schema/reading.h"

KeyUse law_parameter_use(LawParameters parameters, const char *name);

// Refuses the key of `block` that a law objects to, if there is one.
bool law_accepts(Reading *reading, const Value *block, Objection objection);

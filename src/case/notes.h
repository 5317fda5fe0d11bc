// The case as understood, with comments on what follows from it but is no key of it.
#pragma once

#include "schema/reading.h"

const char *case_yaml(const Reading *reading, Arena *arena); // NULL when memory runs out

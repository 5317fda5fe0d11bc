// The document as understood, defaults filled in. Both forms run to the same result as the original.
#pragma once

#include "schema/reading.h"

#include <jansson.h>

// NULL when memory runs out.
const char *reading_yaml(const Reading *reading, Arena *arena);
json_t *reading_json(const Reading *reading);

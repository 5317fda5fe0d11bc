// Named materials. A preset lends its values to the keys that a material leaves out.
#pragma once

#include "schema/reading.h"

extern const char *const preset_names[]; // ends with NULL

bool preset_inherit(Reading *reading, const Value *material, const Node **base);
const char *preset_source(int preset);
bool preset_values(int preset, Arena *arena, Node *map); // false when memory runs out

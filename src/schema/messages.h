// Refusals and warnings, each with the file, the line and the key that it is about.
#pragma once

#include "schema/reading.h"

// "FILE:LINE: PATH: text", about the key `name` of `block` (which may be absent), or with NULL about
// `block` itself. `reading_refuse` returns false.
bool reading_refuse(Reading *reading, const Value *block, const char *name, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
void reading_warn(Reading *reading, const Value *block, const char *name, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

// Puts the place in front of the message that a callee left in `reading->error`. Returns false.
bool reading_locate(Reading *reading, const Value *block, const char *name);

// The index of the entry called `name` in a KEY_NAMED. If there is none: -1, and a
// refusal at `reference` that suggests the nearest.
int reading_find(Reading *reading, const Value *reference, const char *block_name, const char *name);

// Each refuses, giving `reason`, unless the key is there, or is left out.
bool value_require(Reading *reading, const Value *block, const char *name, const char *reason);
bool value_forbid(Reading *reading, const Value *block, const char *name, const char *reason);

// Without a Reading. The place is `origin`, the option or column that set the value, or without one `line`.
bool fail_at(Error *error, const char *file, const char *origin, int line, const char *text);

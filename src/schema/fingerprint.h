// Tells whether two readings are of the same case.
#pragma once

#include "schema/reading.h"

#include <stdint.h>

// Changes with any value of any block and with the contents of the files named; not with comments,
// layout or the folder that the case lies in.
bool reading_fingerprint(const Reading *reading, uint64_t *fingerprint, Error *error);

// A JSON Schema (draft 7) of case files. It knows keys, shapes and ranges; units and geometry it cannot
// judge.
#pragma once

#include "schema/key.h"

#include <stdio.h>

bool json_schema_write(FILE *file, const Key *format);

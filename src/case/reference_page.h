// The generated part of docs/case-reference.md: the keys and the presets.
#pragma once

#include "schema/key.h"

#include <stdio.h>

bool reference_page_write(FILE *file, const Key *format);

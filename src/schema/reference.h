// Markdown tables of a format's keys: one of the top level, then one for each block.
#pragma once

#include "schema/key.h"

#include <stdio.h>

void reference_write(FILE *file, const Key *format);

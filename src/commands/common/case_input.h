// The case that a command is given.
#pragma once

#include "case/reading.h"
#include "commands/common/command.h"

#include <jansson.h>

// Loads the operand and applies each --set.
bool load_document(const Options *options, Arena *arena, Document *document, Error *error);

// On standard error, from the first rank only.
void print_warning(const char *message);
void print_reading_warnings(const Reading *reading);

// A new list, for a summary's `warnings`.
json_t *reading_warnings_json(const Reading *reading);

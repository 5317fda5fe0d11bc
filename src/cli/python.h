// Hands work to the Python package, through no shell.
#pragma once

#include "commands/common/command.h"

// Becomes `python3 -m lamella WORDS`. Returns only on failure.
bool python_take_over(int count, char *const *words, Error *error);

// Writes the report of `options->output`.
bool python_report(const Options *options, Error *error);

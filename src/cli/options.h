// The words after a command's name, and its help.
#pragma once

#include "base/arena.h"
#include "commands/common/command.h"

// `words` ends before any `--`.
bool options_parse(const Command *command, int count, char *const *words, Arena *arena, Options *options,
                   Error *error);

void print_command_help(const Command *command);
void print_shared_options(unsigned wanted);

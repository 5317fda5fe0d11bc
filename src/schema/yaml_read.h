// YAML text to a tree of nodes, within limits that bound the time and memory of any input.
#pragma once

#include "base/arena.h"
#include "base/error.h"
#include "schema/node.h"

enum {
  MAX_NESTING = 32,
  MAX_NODES = 500000, // with every alias expanded
  MAX_ALIASES = 10000,
  MAX_MAP_ENTRIES = 1000,
};

// With an `origin`, the text is an option's and has no lines.
bool yaml_read(const char *text, const char *path, const char *origin, Arena *arena, Node *root,
               Error *error);

// A tree of nodes as YAML, in the style of the shipped cases.
#pragma once

#include "base/arena.h"
#include "schema/node.h"

const char *yaml_write(const Node *root, Arena *arena); // NULL when memory runs out

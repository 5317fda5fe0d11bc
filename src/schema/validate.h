// Checks a document against the table of keys, and builds its values.
#pragma once

#include "schema/reading.h"

enum { MAX_NAME_BYTES = 100 };

// Starts `reading`. All that it holds lives in `arena` or the document's.
bool validate_document(const Document *document, Arena *arena, Reading *reading, Error *error);

// Calls `verify` for each top-level block that is present.
bool verify_blocks(Reading *reading);

bool name_check(Reading *reading, const Value *value, const char *name);

// Gives the key `name` of `block` a default, written as a node, unless it has a value.
bool value_fill(Reading *reading, const Value *block, const char *name, Node node);

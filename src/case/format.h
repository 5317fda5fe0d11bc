// The top level of a case file: the keys of a beam, then the blocks that the layers above add.
#pragma once

#include "schema/key.h"

enum { MAX_TOP_LEVEL_KEYS = 32 };

typedef struct {
  Key root, keys[MAX_TOP_LEVEL_KEYS];
} CaseFormat;

// `blocks` ends with NULL. Returns the format to load documents with, which lives in `format`.
const Key *case_format_build(const Key *const *blocks, CaseFormat *format);

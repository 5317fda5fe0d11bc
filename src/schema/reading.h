// One pass over a document: its checked values, its warnings, and what a resolver builds from them.
#pragma once

#include "schema/document.h"
#include "schema/value.h"

enum { MAX_WARNINGS = 64 }; // the last then says that there are more

struct Reading {
  Document document;
  const Value *values;                // the whole file
  void *resolved;                     // belongs to the resolver of the document's format
  const char *warnings[MAX_WARNINGS]; // each "FILE:LINE: KEY: text"
  int warning_count;
  Arena *arena;
  Error *error; // where refusals go
};

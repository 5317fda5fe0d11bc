// A file that a run has claimed. It is written under a draft name and published by rename, so an earlier
// result is never damaged, and it is locked, so two runs never write the same one.
#pragma once

#include "base/error.h"

#include <limits.h>

typedef struct {
  char path[PATH_MAX];
  char draft[PATH_MAX]; // path.partial: an empty file once claimed, and the one to write
  int descriptor;       // holds the lock
  bool claimed, published;
  bool replaces; // an earlier file is at `path`
} Output;

// Refuses (ERROR_INPUT) a file that another run is writing and, without `replace`, one that exists.
bool output_claim(Output *output, const char *path, bool replace, Error *error);

// Renames the draft. The file may stay open and go on growing; it stays locked.
bool output_publish(Output *output, Error *error);

// Where the file is now.
const char *output_location(const Output *output);

// Unlocks, and removes an unpublished draft unless asked to keep it. Harmless on a zeroed Output.
void output_release(Output *output, bool keep_draft);

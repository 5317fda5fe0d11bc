// Progress and time left, on standard error: a bar on a terminal, and elsewhere a line now and then.
// Work that ends within a moment shows nothing.
#pragma once

#include <stdbool.h>

typedef struct {
  bool quiet, terminal, drawn;
  double start, next; // s
  double start_fraction;
} Progress;

// `fraction` is what was done before, as when resuming.
Progress progress_begin(bool quiet, double fraction);

// Cheap enough to call at every step.
void progress_update(Progress *progress, const char *label, double fraction);

// Takes the bar off the screen, before other output or at the end.
void progress_clear(Progress *progress);

double wall_seconds(void); // from an arbitrary origin

// One run of a case, from its document to its files and summary.
#pragma once

#include "schema/document.h"

#include <jansson.h>

typedef enum { MODEL_BEAM, MODEL_SOLID } ModelKind;

typedef struct {
  const Document *document;
  ModelKind model;
  const char *const *settings; // already applied; to be saved with the result
  int setting_count;
  const char *output, *csv; // optional
  bool replace;
  bool verify; // also run with elements and steps of half the size

  // Optional. `progress` is called at each step, and stops the run by returning false.
  bool (*progress)(void *context, const char *stage, double fraction);
  void (*warning)(void *context, const char *message);
  void *context;
} RunRequest;

// `summary` is the caller's, and is NULL if the analysis never began.
bool run_case(const RunRequest *request, json_t **summary, Error *error);

// One run of a case, from its document to its files and summary.
#pragma once

#include "lamella.h"
#include "schema/document.h"

#include <jansson.h>

typedef struct {
  const Document *document;
  const char *const *settings; // already applied; for the record
  int setting_count;
  const char *output, *csv; // optional
  bool replace;
  LamellaProgress *progress;
  LamellaWarning *warning;
  void *context;
} RunRequest;

// `summary` is the caller's, and is NULL if the analysis never began.
bool run_case(const RunRequest *request, json_t **summary, Error *error);

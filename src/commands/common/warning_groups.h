// The warnings of many jobs as a few lines: for each kind, how many jobs had it, which, and an example.
#pragma once

#include "base/error.h"

#include <jansson.h>
#include <stdint.h>

enum { MOST_WARNING_KINDS = 50, MOST_JOB_RANGES = 8 };

typedef struct {
  uint64_t kind;
  int count, last_job;
  struct {
    int first, last;
  } ranges[MOST_JOB_RANGES];
  int range_count;
  char example[ERROR_MESSAGE_SIZE]; // the first job's
} WarningGroup;

// Start from {0}.
typedef struct {
  WarningGroup groups[MOST_WARNING_KINDS + 1]; // the last takes all further kinds
  int count;
} WarningGroups;

// `texts` are those of a WarningList. Give the jobs in rising order.
void warning_groups_add(WarningGroups *groups, int job, const char *texts);

// Adds to the summary's `warnings`: "OWNER3 of 20 NOUNs (0-1, 7), as in NOUN 0: TEXT".
void warning_groups_report(const WarningGroups *groups, const char *owner, const char *noun, int total,
                           json_t *summary);

// A stage's summary as flat columns, under the keys of the JSON summary. Nested keys are joined by dots:
// "reinforcement.plate.left_end.tsai_wu".
#pragma once

#include "analysis/outcome.h"
#include "base/arena.h"
#include "results/column.h"

#include <jansson.h>

typedef struct {
  double number;    // of a number or integer column; NAN where it does not apply
  const char *text; // of a text column; NULL likewise. Static, or the case's.
} SummaryValue;

// The columns depend only on the names of the case's reinforcement.
int summary_column_count(const Case *input);
int summary_first_later_column(const Case *input);        // the first that release 1 did not have
Column *summary_columns(const Case *input, Arena *arena); // NULL when memory runs out

// Fills a value for each column, allocating nothing.
void summary_values(const Case *input, const StageSummary *stage, SummaryValue *values);

// Adds the same keys to a JSON object, nested.
void summary_add_keys(json_t *object, const Case *input, const StageSummary *stage);

// Columns of test results in a user's table.
#pragma once

#include "table/table.h"

// The stresses, in MPa, under one of `names`, which ends with NULL; NAN where none was measured.
// `*values` is NULL if the table has no such column.
bool measurements_read(const Table *table, const char *const *names, Arena *arena, double **values,
                       Error *error);

// The column under one of `names`, or -1. Capitals, spaces and underscores are all alike.
bool measurements_find(const Table *table, const char *const *names, int *column, Error *error);

bool same_words(const char *first, const char *second);

// Refuses a spreadsheet's row of totals or statistics, which would pass for one more test.
bool measurements_refuse_totals(const Table *table, Error *error);

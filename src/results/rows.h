// Writes one table to a result file and, if asked, to a CSV file.
#pragma once

#include "results/csv.h"
#include "results/series.h"
#include "results/summary_keys.h"

typedef struct {
  const Column *columns;
  int column_count;
  Series series;
  Csv *csv; // or NULL
  char *row;
} Rows;

// The length of a text column that holds `longest` bytes.
int rows_text_length(size_t longest);

bool rows_open(Rows *rows, Hdf5File *file, const char *name, Csv *csv, const Column *columns, int count,
               Arena *arena);
void rows_add(Rows *rows, const SummaryValue *values);
void rows_close(Rows *rows);

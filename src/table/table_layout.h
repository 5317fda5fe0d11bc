// Finds the delimiter of a table, its header and its first row. Only for table.c.
#pragma once

#include "table/cells.h"

#include <stdint.h>

typedef struct {
  char *start; // NULL for none
  int line;
} RowPlace;

typedef enum { CELL_EMPTY, CELL_NUMBER, CELL_TEXT } CellKind;

// What a row looks like.
typedef struct {
  CellKind first;
  uint64_t numbers; // a bit for each of the first 64 columns
  int width;
} RowShape;

typedef struct {
  char delimiter;
  RowPlace names, units, body;
  RowShape shape; // of a record's rows; of a list only the width is set
} TableLayout;

// `row` is room to work in. False if there is no table in the text.
bool table_find_layout(char *text, TableKind kind, Row *row, TableLayout *layout);

// Whether the row is one of a record's readings, even if a faulty one.
bool row_is_reading(const Row *row, RowShape shape);

// Delimited tables as instruments and spreadsheets save them: commas, semicolons, tabs or spaces; decimal
// points or commas; a preamble; units in the header or in a row of their own; any encoding that a case has.
#pragma once

#include "base/arena.h"
#include "base/error.h"

enum { MAX_TABLE_BYTES = 256 << 20, MAX_TABLE_COLUMNS = 1024, MAX_TABLE_CELLS = 32000000 };

typedef enum {
  TABLE_LIST,   // typed by a person: one row of names, then cells of any text
  TABLE_RECORD, // written by an instrument: rows of numbers, under any preamble and perhaps no names
} TableKind;

typedef struct {
  const char *heading; // the whole cell, as written; "" without a header
  const char *name;    // the heading less a unit in (), in [] or after a slash or comma
  const char *unit;    // from there or from a row of units, as written and unchecked; NULL for none
} TableColumn;

typedef struct {
  const char *path;
  TableColumn *columns;
  int column_count, row_count; // both at least 1; blank rows and those that start with # are left out
  int header_line;             // 0 without a header
  int footer_line;             // where text that follows a record's last reading starts; 0 for none
  const int *lines;            // where each row starts in the file, from 1
  const char **cells;          // [row][column]; use table_text
  char decimal_mark;           // '.' or ','; 0 where no number settles it, so that 1,500 is ambiguous
  const char *preamble;        // all the text above the first row
} Table;

// All memory comes from `arena`. Messages start with "PATH:LINE: ".
bool table_read(const char *path, TableKind kind, Arena *arena, Table *table, Error *error);

// The same for UTF-8 text, which is cut up in place and must outlive the table. `path` is for messages.
bool table_parse(char *text, const char *path, TableKind kind, Arena *arena, Table *table, Error *error);

// Trimmed and unquoted; "" for an empty cell.
const char *table_text(const Table *table, int row, int column);

// A finite number in the table's own notation. Fails, naming the line and the column, on anything else.
bool table_number(const Table *table, int row, int column, double *value, Error *error);

// Whether the cell is a number in any notation.
bool table_holds_number(const Table *table, int row, int column);

// The column with this heading or name, whatever its case; -1 for none and -2 for several.
int table_find_column(const Table *table, const char *name);

// For headings such as `peak_load_kN` or `time in ms`: the last word of the name, or NULL if it has only one.
// It is the caller who knows which dimension to expect, and so whether the word is a unit.
const char *table_last_word(const TableColumn *column);

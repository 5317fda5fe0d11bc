// The syntax of delimited text: rows cut into cells, and numbers in either notation.
#pragma once

#include "table/table.h"

typedef struct {
  char *start;
  int length;
  bool quoted; // so a doubled quote in it stands for one
} Cell;

typedef struct {
  char *start, *next; // this row's text, and what follows it
  int line, next_line;
  int count;    // of cells, empty ones too
  bool comment; // its cells are those of the text after the #
  int width; // up to the last cell that is not empty; may pass MAX_TABLE_COLUMNS, which are all that is kept
  Cell cells[MAX_TABLE_COLUMNS];
} Row;

// Cuts the row at `text`, which is on `line`, and changes nothing. A space stands for any run of blanks.
void row_cut(Row *row, char *text, int line, char delimiter);

// Moves on to the next row with something in it. False at the end of the text.
bool row_advance(Row *row, char delimiter);

// Joins the words of a row cut at blanks into `width` headings, if brackets or wider gaps show how.
void row_join_words(Row *row, int width);

// Copies a cell without its doubled quotes. `text` may be the cell's own start. Returns `text`.
char *cell_copy(Cell cell, char *text);

// The decimal marks with which the text is a number: 12 has both, and so has 1,500.
enum { MARK_POINT = 1, MARK_COMMA = 2, MARK_EITHER = 3 };
int cell_marks(Cell cell);

// For a cell that is a number with this mark. False if it is out of range.
bool cell_value(Cell cell, char mark, double *value);

// What programs write in place of a number: NaN, Inf, #N/A, #VALUE! and the like.
bool cell_is_void(Cell cell);

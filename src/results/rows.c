#include "results/rows.h"

#include <stdint.h>
#include <string.h>

int rows_text_length(size_t longest) {
  return (int)(longest / 8 + 1) * 8;
}

static size_t cell_size(const Column *column) {
  return column->type == COLUMN_TEXT ? (size_t)column->length : sizeof(double);
}

bool rows_open(Rows *rows, Hdf5File *file, const char *name, Csv *csv, const Column *columns, int count,
               Arena *arena) {
  size_t size = 0;
  for (int i = 0; i < count; i++)
    size += cell_size(&columns[i]);
  *rows = (Rows){.columns = columns, .column_count = count, .csv = csv, .row = ARENA_NEW(arena, char, size)};
  if (!rows->row)
    return false;
  series_create_table(&rows->series, file, name, columns, count);
  for (int i = 0; csv && i < count; i++)
    csv_text(csv, columns[i].name);
  if (csv)
    csv_end_row(csv);
  return true;
}

void rows_add(Rows *rows, const SummaryValue *values) {
  char *cell = rows->row;
  for (int i = 0; i < rows->column_count; i++) {
    const Column *column = &rows->columns[i];
    if (column->type == COLUMN_TEXT)
      strncpy(cell, values[i].text ? values[i].text : "", cell_size(column));
    else if (column->type == COLUMN_INTEGER)
      memcpy(cell, &(int64_t){values[i].number > 0 ? (int64_t)values[i].number : 0}, sizeof(int64_t));
    else
      memcpy(cell, &values[i].number, sizeof(double));
    cell += cell_size(column);
    if (rows->csv && column->type == COLUMN_TEXT)
      csv_text(rows->csv, values[i].text);
    else if (rows->csv)
      csv_number(rows->csv, values[i].number);
  }
  series_append(&rows->series, rows->row);
  if (rows->csv)
    csv_end_row(rows->csv);
}

void rows_close(Rows *rows) {
  series_close(&rows->series);
}

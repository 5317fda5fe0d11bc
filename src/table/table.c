#include "table/table.h"

#include "base/text.h"
#include "base/units.h"
#include "table/table_layout.h"

#include <math.h>
#include <string.h>
#include <strings.h>

static char *copy_trimmed(Arena *arena, const char *start, const char *end) {
  start += strspn(start, " ");
  size_t length = end > start ? (size_t)(end - start) : 0;
  char *copy = ARENA_NEW(arena, char, length + 1);
  if (!copy)
    return NULL;
  memcpy(copy, start, length);
  while (length > 0 && (copy[length - 1] == ' ' || copy[length - 1] == '_'))
    copy[--length] = 0;
  return copy;
}

static const char *copy_cell(Arena *arena, const Row *row, int column) {
  if (column >= row->width)
    return "";
  char *text = ARENA_NEW(arena, char, row->cells[column].length + 1);
  return text ? cell_copy(row->cells[column], text) : NULL;
}

// Where a heading's unit starts, at its bracket, slash or comma; NULL for none.
static const char *unit_opening(const char *heading, const char *end) {
  if (end > heading && end[-1] == ')')
    return strrchr(heading, '(');
  if (end > heading && end[-1] == ']')
    return strrchr(heading, '[');
  const char *comma = strrchr(heading, ',');
  return comma ? comma : strchr(heading, '/');
}

static bool split_heading(const char *heading, Arena *arena, TableColumn *column) {
  *column = (TableColumn){heading, heading, NULL};
  const char *end = heading + strlen(heading);
  const char *opening = unit_opening(heading, end);
  if (!opening)
    return true;
  column->name = copy_trimmed(arena, heading, opening);
  column->unit = copy_trimmed(arena, opening + 1, strchr("([", *opening) ? end - 1 : end);
  return column->name && column->unit;
}

static bool read_names(const TableLayout *layout, Row *row, Arena *arena, Table *table) {
  row->width = 0;
  if (layout->names.start) {
    row_cut(row, layout->names.start, layout->names.line, layout->delimiter);
    if (layout->delimiter == ' ')
      row_join_words(row, layout->shape.width);
  }
  table->header_line = layout->names.line;
  table->column_count = row->width > layout->shape.width ? row->width : layout->shape.width;
  if (table->column_count > MAX_TABLE_COLUMNS)
    return true;
  table->columns = ARENA_NEW(arena, TableColumn, table->column_count);
  for (int i = 0; table->columns && i < table->column_count; i++) {
    const char *heading = copy_cell(arena, row, i);
    if (!heading || !split_heading(heading, arena, &table->columns[i]))
      return false;
  }
  return table->columns != NULL;
}

// Only two units of one dimension can, so that "Pressure (front)" may stand over "kPa".
static bool units_disagree(const char *one, const char *other) {
  if (!one || strcmp(one, other) == 0)
    return false;
  for (Dimension dimension = DIMENSION_LENGTH; dimension < DIMENSION_PERCENTAGE; dimension++) {
    double factor = unit_factor_or_nan(other, dimension);
    if (!isnan(factor))
      return fabs(unit_factor_or_nan(one, dimension) / factor - 1) > 1e-9;
  }
  return false;
}

static bool read_units(const TableLayout *layout, Row *row, Arena *arena, Table *table, Error *error) {
  if (!layout->units.start)
    return true;
  row_cut(row, layout->units.start, layout->units.line, layout->delimiter);
  bool labelled = layout->units.line < layout->names.line; // a line of the preamble starts with its own name
  for (int i = labelled; i < table->column_count; i++) {
    const char *unit = copy_cell(arena, row, i);
    if (!unit)
      return fail_out_of_memory(error);
    const char *end = unit + strlen(unit);
    if (end - unit >= 2 && strchr("([", *unit) && strchr(")]", end[-1]))
      unit = copy_trimmed(arena, unit + 1, end - 1);
    if (!unit)
      return fail_out_of_memory(error);
    if (!*unit || strcmp(unit, "-") == 0)
      continue;
    TableColumn *column = &table->columns[i];
    if (units_disagree(column->unit, unit))
      return fail(
          error, ERROR_INPUT,
          "%s:%d: column %d (%.60s) is in \"%.40s\" here, but its heading gives another unit; correct "
          "one of the two",
          table->path, row->line, i + 1, column->heading, unit);
    column->unit = unit;
  }
  return true;
}

// Counts the rows, less any footer of a record, before the text is cut up.
static bool count_rows(const TableLayout *layout, TableKind kind, Row *row, Table *table, Error *error) {
  int rows = 0;
  row->next = layout->body.start;
  row->next_line = layout->body.line;
  while (row_advance(row, layout->delimiter)) {
    if (row->comment)
      continue;
    if (++rows > MAX_TABLE_CELLS / table->column_count)
      return fail(error, ERROR_INPUT, "%s:%d: the table has more than %d cells; export fewer rows or columns",
                  table->path, row->line, MAX_TABLE_CELLS);
    bool reading = kind == TABLE_LIST || rows == 1 || row_is_reading(row, layout->shape);
    if (reading && table->footer_line && row->width != layout->shape.width && rows > table->row_count + 2)
      break; // a table of other columns, under its own title and header
    if (reading) {
      table->row_count = rows;
      table->footer_line = 0;
    } else if (!table->footer_line) {
      table->footer_line = row->line;
    }
  }
  if (table->row_count == 0)
    return fail(error, ERROR_INPUT, "%s:%d: the table has no rows", table->path, layout->body.line);
  return true;
}

// A number under no heading is the sign of cells that have slipped sideways. Only the first column, where
// programs put an index, may do without.
static bool check_width(const Row *row, const Table *table, Error *error) {
  int last = row->width - 1;
  bool unnamed = last < table->column_count && last > 0 && table->header_line &&
                 !*table->columns[last].heading && cell_marks(row->cells[last]);
  if (last < table->column_count && !unnamed)
    return true;
  return fail(error, ERROR_INPUT,
              "%s:%d: this row has %d cells, more than the table has %s; if commas both part the cells and "
              "mark decimals, save the file with semicolons or tabs",
              table->path, row->line, row->width, table->header_line ? "headings" : "columns");
}

static char settle_decimal_mark(const bool seen[MARK_EITHER + 1], char delimiter, bool has_comma) {
  if (seen[MARK_POINT] != seen[MARK_COMMA])
    return seen[MARK_POINT] ? '.' : ',';
  // Where semicolons part the cells, 1.500 may well be fifteen hundred.
  return has_comma || delimiter == ';' ? 0 : '.';
}

static bool read_rows(const TableLayout *layout, Row *row, Arena *arena, Table *table, Error *error) {
  int *lines = ARENA_NEW(arena, int, table->row_count);
  table->lines = lines;
  table->cells = ARENA_NEW(arena, const char *, (size_t)table->row_count *(size_t)table->column_count);
  if (!lines || !table->cells)
    return fail_out_of_memory(error);
  bool seen[MARK_EITHER + 1] = {0};
  bool has_comma = false;
  const char **cell = table->cells;
  row->next = layout->body.start;
  row->next_line = layout->body.line;
  for (int count = 0; count < table->row_count && row_advance(row, layout->delimiter);) {
    if (row->comment)
      continue;
    if (!check_width(row, table, error))
      return false;
    lines[count++] = row->line;
    for (int i = 0; i < table->column_count; i++) {
      int marks = i < row->width ? cell_marks(row->cells[i]) : 0;
      *cell = i < row->width ? cell_copy(row->cells[i], row->cells[i].start) : "";
      seen[marks] = true;
      has_comma = has_comma || (marks && strchr(*cell, ','));
      cell++;
    }
  }
  table->decimal_mark = settle_decimal_mark(seen, layout->delimiter, has_comma);
  return true;
}

bool table_parse(char *text, const char *path, TableKind kind, Arena *arena, Table *table, Error *error) {
  *table = (Table){.path = path};
  Row *row = ARENA_NEW(arena, Row, 1);
  if (!row)
    return fail_out_of_memory(error);
  TableLayout layout;
  if (!table_find_layout(text, kind, row, &layout))
    return fail(error, ERROR_INPUT,
                "%s:1: found no %s; part the cells with commas, semicolons, tabs or spaces", path,
                kind == TABLE_RECORD ? "rows of numbers" : "row of column names with rows under it");
  table->preamble = copy_trimmed(arena, text, layout.body.start);
  if (!table->preamble || !read_names(&layout, row, arena, table))
    return fail_out_of_memory(error);
  if (table->column_count > MAX_TABLE_COLUMNS)
    return fail(error, ERROR_INPUT, "%s:%d: the table has more than %d columns; put each reading on a row",
                path, layout.body.line, MAX_TABLE_COLUMNS);
  return read_units(&layout, row, arena, table, error) && count_rows(&layout, kind, row, table, error) &&
         read_rows(&layout, row, arena, table, error);
}

bool table_read(const char *path, TableKind kind, Arena *arena, Table *table, Error *error) {
  Text text;
  return text_read(path, MAX_TABLE_BYTES, arena, &text, error) &&
         table_parse(text.bytes, path, kind, arena, table, error);
}

const char *table_text(const Table *table, int row, int column) {
  return table->cells[(size_t)row * (size_t)table->column_count + (size_t)column];
}

static Cell cell_at(const Table *table, int row, int column) {
  const char *text = table_text(table, row, column);
  return (Cell){(char *)text, (int)strlen(text), false};
}

bool table_holds_number(const Table *table, int row, int column) {
  return cell_marks(cell_at(table, row, column)) != 0;
}

bool table_number(const Table *table, int row, int column, double *value, Error *error) {
  Cell cell = cell_at(table, row, column);
  int marks = cell_marks(cell);
  bool comma = marks == MARK_COMMA || (marks == MARK_EITHER && table->decimal_mark == ',');
  const char *fault = NULL;
  if (!marks)
    fault =
        cell.length ? "is not a number; correct or remove the row" : "is empty; fill it in or remove the row";
  else if (marks == MARK_EITHER && !table->decimal_mark && strpbrk(cell.start, ".,"))
    fault =
        "is ambiguous: nothing in the file shows whether its mark is for decimals or for thousands; save the "
        "numbers without thousands marks, or with another number of decimals than three";
  else if (!cell_value(cell, comma ? ',' : '.', value))
    fault = "is out of range";
  if (!fault)
    return true;
  const char *heading = table->columns[column].heading;
  return fail(error, ERROR_INPUT, "%s:%d: column %d%s%.60s%s: \"%.60s\" %s", table->path, table->lines[row],
              column + 1, *heading ? " (" : "", heading, *heading ? ")" : "", cell.start, fault);
}

int table_find_column(const Table *table, const char *name) {
  int found = -1;
  for (int by_name = 0; by_name < 2 && found == -1; by_name++)
    for (int i = 0; i < table->column_count; i++)
      if (strcasecmp(by_name ? table->columns[i].name : table->columns[i].heading, name) == 0)
        found = found == -1 ? i : -2;
  return found;
}

const char *table_last_word(const TableColumn *column) {
  const char *word = NULL;
  for (const char *letter = column->name; *letter; letter++)
    if (*letter == '_' || *letter == ' ')
      word = letter + 1;
  return word && *word ? word : NULL;
}

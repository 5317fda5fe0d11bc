#include "table/table_layout.h"

#include "base/units.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { SAMPLED_ROWS = 2000, MAX_SHAPES = 64, LONGEST_UNIT = 24 };

static const char delimiters[] = "\t;,| "; // the earlier wins a tie

static void rewind_to(Row *row, RowPlace place) {
  row->next = place.start;
  row->next_line = place.line;
}

static RowPlace place_of(const Row *row) {
  return (RowPlace){row->start, row->line};
}

static int kept_width(const Row *row) {
  return row->width < MAX_TABLE_COLUMNS ? row->width : MAX_TABLE_COLUMNS;
}

static CellKind cell_kind(Cell cell) {
  if (cell.length == 0)
    return CELL_EMPTY;
  return cell_marks(cell) || cell_is_void(cell) ? CELL_NUMBER : CELL_TEXT;
}

static int count_cells(const Row *row, CellKind kind) {
  int count = 0;
  for (int i = 0; i < kept_width(row); i++)
    count += cell_kind(row->cells[i]) == kind;
  return count;
}

static RowShape row_shape(const Row *row) {
  RowShape shape = {cell_kind(row->cells[0]), 0, row->width};
  for (int i = 0; i < row->width && i < 64; i++)
    shape.numbers |= (uint64_t)(cell_kind(row->cells[i]) == CELL_NUMBER) << i;
  return shape;
}

bool row_is_reading(const Row *row, RowShape shape) {
  RowShape own = row_shape(row);
  if (row->comment || !(own.numbers & shape.numbers))
    return false;
  if (shape.first == CELL_TEXT)
    return own.numbers == shape.numbers;
  return own.first != CELL_TEXT;
}

static bool is_unit_of(Cell cell, Dimension dimension) {
  if (cell.length >= 2 && strchr("([", cell.start[0]) && strchr(")]", cell.start[cell.length - 1]))
    cell = (Cell){cell.start + 1, cell.length - 2, cell.quoted};
  char text[LONGEST_UNIT + 1];
  return cell.length > 0 && cell.length <= LONGEST_UNIT && (*cell.start < '0' || *cell.start > '9') &&
         !isnan(unit_factor_or_nan(cell_copy(cell, text), dimension));
}

static bool is_unit(Cell cell) {
  if (strchr("([", cell.start[0]) || (cell.length == 1 && strchr("-%V", cell.start[0])))
    return true;
  for (int dimension = DIMENSION_NONE + 1; dimension < DIMENSION_COUNT; dimension++)
    if (is_unit_of(cell, (Dimension)dimension))
      return true;
  return false;
}

// Instruments have units that lamella does not know, so in a record one of time or pressure is enough.
static bool holds_units(const Row *row, TableKind kind) {
  bool all = count_cells(row, CELL_NUMBER) == 0;
  for (int i = 0; i < kept_width(row); i++) {
    Cell cell = row->cells[i];
    if (kind == TABLE_RECORD && (is_unit_of(cell, DIMENSION_TIME) || is_unit_of(cell, DIMENSION_PRESSURE)))
      return true;
    all = all && (cell.length == 0 || is_unit(cell));
  }
  return all;
}

// ---- Records

// Lines of a preamble nearly all start with a word, so such rows count for little.
static double row_weight(const Row *row) {
  if (row->comment || count_cells(row, CELL_NUMBER) == 0)
    return 0;
  return cell_kind(row->cells[0]) == CELL_TEXT ? 0.001 : 1;
}

// The right delimiter makes many numbers and few scraps of text.
static double record_score(RowPlace top, char delimiter, Row *row) {
  double score = 0;
  rewind_to(row, top);
  for (int i = 0; i < SAMPLED_ROWS && row_advance(row, delimiter); i++) {
    double numbers = count_cells(row, CELL_NUMBER);
    score += row_weight(row) * numbers * numbers / (numbers + 2.0 * count_cells(row, CELL_TEXT) + 1);
  }
  return score;
}

// One column with decimal commas looks like two of whole numbers, except that its heading has no comma.
static bool is_one_column(RowPlace top, Row *row) {
  bool heading_without_comma = false;
  bool in_body = false;
  rewind_to(row, top);
  for (int i = 0; i < SAMPLED_ROWS && row_advance(row, ';'); i++) {
    Cell cell = row->cells[0];
    bool number = row->width == 1 && (cell_marks(cell) & MARK_COMMA);
    if (in_body && !number)
      return false;
    if (!number)
      heading_without_comma = !memchr(row->start, ',', (size_t)(row->next - row->start));
    in_body = number;
  }
  return in_body && heading_without_comma;
}

static char record_delimiter(RowPlace top, Row *row) {
  char best = delimiters[0];
  double best_score = 0;
  for (const char *delimiter = delimiters; *delimiter; delimiter++) {
    double score = record_score(top, *delimiter, row);
    // Blanks also cut a preamble into numbers, so they must win clearly.
    if (score > best_score * (*delimiter == ' ' ? 1.05 : 1)) {
      best = *delimiter;
      best_score = score;
    }
  }
  return best == ',' && is_one_column(top, row) ? ';' : best;
}

static RowShape commonest_shape(RowPlace top, char delimiter, Row *row) {
  RowShape shapes[MAX_SHAPES] = {0};
  double weights[MAX_SHAPES] = {0};
  int count = 0;
  int best = 0;
  rewind_to(row, top);
  for (int i = 0; i < SAMPLED_ROWS && row_advance(row, delimiter); i++) {
    RowShape shape = row_shape(row);
    int found = 0;
    while (found < count && (shapes[found].first != shape.first || shapes[found].numbers != shape.numbers))
      found++;
    if (found == MAX_SHAPES || row_weight(row) == 0)
      continue;
    count += found == count;
    shapes[found] = shape.width > shapes[found].width ? shape : shapes[found];
    weights[found] += row_weight(row);
    best = weights[found] >= weights[best] ? found : best;
  }
  return shapes[best];
}

// A stray number in the preamble is neither a whole reading nor followed by one.
static bool starts_readings(Row *row, const TableLayout *layout) {
  if (!row_is_reading(row, layout->shape))
    return false;
  if ((row_shape(row).numbers & layout->shape.numbers) == layout->shape.numbers)
    return true;
  RowPlace place = place_of(row);
  bool followed = row_advance(row, layout->delimiter) && row_is_reading(row, layout->shape);
  row_cut(row, place.start, place.line, layout->delimiter);
  return followed;
}

// Cuts the row at `place`, and says whether it could name the columns of numbers.
static bool spans_columns(RowPlace place, const TableLayout *layout, Row *row) {
  if (!place.start)
    return false;
  row_cut(row, place.start, place.line, layout->delimiter);
  if (layout->delimiter != ' ')
    return row->width > 1 || layout->shape.width == 1;
  row_join_words(row, layout->shape.width);
  return row->width == layout->shape.width;
}

// `above` holds the two rows over the first reading, the nearer first.
static void find_record_header(const RowPlace above[2], Row *row, TableLayout *layout) {
  bool two_rows = spans_columns(above[1], layout, row);
  bool upper_is_words = two_rows && count_cells(row, CELL_NUMBER) == 0 && row->width == layout->shape.width;
  if (!spans_columns(above[0], layout, row))
    return;
  if (two_rows && holds_units(row, TABLE_RECORD)) {
    layout->names = above[1];
    layout->units = above[0];
  } else if (upper_is_words && (row_shape(row).numbers & layout->shape.numbers)) {
    layout->names = above[1];
    layout->body = above[0]; // a spoilt first reading, which must not pass for the header
  } else {
    layout->names = above[0];
  }
}

static bool is_rule(const Row *row) {
  return row->start + strspn(row->start, "#-=_*+|,; \t\n") >= row->next;
}

static bool find_record(RowPlace top, Row *row, TableLayout *layout) {
  if (!layout->delimiter)
    layout->delimiter = record_delimiter(top, row);
  layout->shape = commonest_shape(top, layout->delimiter, row);
  RowPlace above[2] = {0};
  rewind_to(row, top);
  while (row_advance(row, layout->delimiter)) {
    if (starts_readings(row, layout)) {
      layout->body = place_of(row);
      find_record_header(above, row, layout);
      return true;
    }
    if (strncmp(row->start, "Y_Unit_Label", strlen("Y_Unit_Label")) == 0) // LabVIEW
      layout->units = place_of(row);
    // A remark between the header and the readings does not take the header's place.
    if (!is_rule(row) &&
        !(row->comment && above[0].start && *above[0].start != '#' && row->width < layout->shape.width)) {
      above[1] = above[0];
      above[0] = place_of(row);
    }
  }
  return false;
}

// ---- Lists

static bool next_list_row(Row *row, char delimiter) {
  while (row_advance(row, delimiter))
    if (!row->comment)
      return true;
  return false;
}

// The commonest of the counts from 2 to `most`; 1 if there is none.
static int commonest_count(const int tally[MAX_TABLE_COLUMNS + 1], int most) {
  int usual = 1;
  for (int count = 2; count <= most; count++)
    if (tally[count] > 0 && (usual == 1 || tally[count] >= tally[usual]))
      usual = count;
  return usual;
}

// The width that most rows fill, and the share of rows that the delimiter cuts alike.
static int usual_width(RowPlace top, char delimiter, Row *row, double *share) {
  int widths[MAX_TABLE_COLUMNS + 1] = {0};
  int counts[MAX_TABLE_COLUMNS + 1] = {0};
  int rows = 0;
  int most = 0;
  rewind_to(row, top);
  for (; rows < SAMPLED_ROWS && next_list_row(row, delimiter); rows++) {
    widths[kept_width(row)]++;
    int count = row->count < MAX_TABLE_COLUMNS ? row->count : MAX_TABLE_COLUMNS;
    counts[count]++;
    most = count > most ? count : most;
  }
  *share = rows ? (double)counts[commonest_count(counts, most)] / rows : 0;
  return commonest_count(widths, most);
}

static bool could_name(const Row *row, int width) {
  Cell first = row->cells[0];
  bool label = first.length > 0 && first.start[first.length - 1] == ':';
  return row->width >= width && !label && count_cells(row, CELL_NUMBER) == 0;
}

// The first row of words as wide as the table, unless a blank line sets it apart from another such row.
static bool find_list_header(RowPlace top, int width, Row *row, TableLayout *layout) {
  layout->names = layout->units = (RowPlace){0};
  int line_after_names = 0;
  rewind_to(row, top);
  while (next_list_row(row, layout->delimiter)) {
    bool names = could_name(row, width);
    if (layout->names.start && !layout->units.start && holds_units(row, TABLE_LIST)) {
      layout->units = place_of(row);
    } else if (layout->names.start && !(names && row->line > line_after_names)) {
      layout->body = place_of(row);
      return true;
    } else if (names) {
      layout->names = place_of(row);
      layout->shape.width = row->width;
      line_after_names = row->next_line;
    } else if (row->width >= width && count_cells(row, CELL_TEXT) == 0) {
      return false;
    }
  }
  return false;
}

static bool find_list(RowPlace top, Row *row, TableLayout *layout) {
  char given = layout->delimiter;
  double best = 0;
  for (const char *delimiter = delimiters; *delimiter; delimiter++) {
    TableLayout trial = {.delimiter = *delimiter};
    double share;
    int width = usual_width(top, *delimiter, row, &share);
    bool allowed = given ? *delimiter == given : *delimiter != ' ' || best == 0;
    if (!allowed || width == 1 || share <= best || !find_list_header(top, width, row, &trial))
      continue;
    // Blanks part columns only where they leave bare numbers: "300 mm" under "plate end" is one cell.
    if (*delimiter != ' ' ||
        (row->width == trial.shape.width && cell_kind(row->cells[kept_width(row) - 1]) == CELL_NUMBER)) {
      *layout = trial;
      best = share;
    }
  }
  if (best > 0)
    return true;
  layout->delimiter = '\t';
  return find_list_header(top, 1, row, layout);
}

bool table_find_layout(char *text, TableKind kind, Row *row, TableLayout *layout) {
  *layout = (TableLayout){0};
  RowPlace top = {text, 1};
  if (strncasecmp(text, "sep=", 4) == 0 && text[4] && strchr(delimiters, text[4]) &&
      text[5] == '\n') { // Excel
    layout->delimiter = text[4];
    top = (RowPlace){text + 6, 2};
  }
  return kind == TABLE_RECORD ? find_record(top, row, layout) : find_list(top, row, layout);
}

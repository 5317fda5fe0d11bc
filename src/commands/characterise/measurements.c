#include "commands/characterise/measurements.h"

#include "schema/key.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

static int folded(char letter) {
  return letter == '_' || letter == '-' ? ' ' : tolower((unsigned char)letter);
}

// What follows `words` at the start of `text`, or NULL.
static const char *after_words(const char *text, const char *words) {
  for (; *words; text++, words++)
    if (folded(*text) != folded(*words))
      return NULL;
  return text;
}

bool same_words(const char *first, const char *second) {
  const char *rest = after_words(first, second);
  return rest && !*rest;
}

// As in `MOR_MPa` and `MOR in MPa`.
static const char *unit_in_name(const TableColumn *column) {
  const char *word = column->unit ? NULL : table_last_word(column);
  return word && !isnan(unit_factor_or_nan(word, DIMENSION_STRESS)) ? word : NULL;
}

static bool is_named(const TableColumn *column, const char *name) {
  const char *rest = after_words(column->name, name), *unit = unit_in_name(column);
  if (!rest || !*rest)
    return rest != NULL;
  const char *past_in = after_words(rest, " in ");
  return unit && folded(*rest) == ' ' && strcmp(past_in ? past_in : rest + 1, unit) == 0;
}

bool measurements_find(const Table *table, const char *const *names, int *column, Error *error) {
  *column = -1;
  for (int i = 0; i < table->column_count; i++)
    for (const char *const *name = names; *name; name++) {
      if (!is_named(&table->columns[i], *name))
        continue;
      if (*column >= 0)
        return fail(error, ERROR_INPUT, "%s:%d: columns %d and %d both give %s; rename one", table->path,
                    table->header_line, *column + 1, i + 1, names[0]);
      *column = i;
    }
  return true;
}

static bool read_cell(const Table *table, int row, int column, double factor, double *value, Error *error) {
  const char *cell = table_text(table, row, column), *heading = table->columns[column].heading;
  *value = NAN;
  for (const char *const *blank = CHOICES("", "-", "NA", "N/A", "#N/A", "NaN"); *blank; blank++)
    if (same_words(cell, *blank))
      return true;
  Error no_quantity;
  if (!quantity_parse(cell, DIMENSION_STRESS, value, &no_quantity)) {
    if (!table_number(table, row, column, value, error))
      return false;
    if (isnan(factor))
      return fail(error, ERROR_INPUT,
                  "%s:%d: the column %s has no unit; head it `%s (MPa)`, or with the unit that it is in",
                  table->path, table->header_line, heading, heading);
    *value *= factor;
  }
  return *value > 0 ||
         fail(error, ERROR_INPUT,
              "%s:%d: %s is %.40s, but must be positive; leave the cell empty if it was not measured",
              table->path, table->lines[row], heading, cell);
}

bool measurements_read(const Table *table, const char *const *names, Arena *arena, double **values,
                       Error *error) {
  int column = -1;
  *values = NULL;
  if (!measurements_find(table, names, &column, error))
    return false;
  if (column < 0)
    return true;
  const TableColumn *heading = &table->columns[column];
  const char *unit = heading->unit ? heading->unit : unit_in_name(heading);
  double factor = NAN;
  Error fault;
  if (unit && !unit_factor(unit, DIMENSION_STRESS, &factor, &fault))
    return fail(error, fault.kind, "%s:%d: column %s: %s", table->path, table->header_line, heading->heading,
                fault.message);
  *values = ARENA_NEW(arena, double, table->row_count);
  if (!*values)
    return fail_out_of_memory(error);
  for (int row = 0; row < table->row_count; row++)
    if (!read_cell(table, row, column, factor, &(*values)[row], error))
      return false;
  return true;
}

bool measurements_refuse_totals(const Table *table, Error *error) {
  const char *const *labels =
      CHOICES("total", "sum", "count", "mean", "average", "avg", "median", "min", "minimum", "max", "maximum",
              "SD", "std", "stdev", "std dev", "standard deviation", "COV", "CV");
  for (int row = 0; row < table->row_count; row++)
    for (const char *const *label = labels; *label; label++)
      if (same_words(table_text(table, row, 0), *label))
        return fail(error, ERROR_INPUT,
                    "%s:%d: the row \"%s\" seems to be no test; remove it, or start it with #", table->path,
                    table->lines[row], table_text(table, row, 0));
  return true;
}

#include "load/channels.h"

#include "base/array.h"
#include "base/units.h"
#include "table/cells.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { FIRST_LABVIEW_CHANNEL = 1 }; // after the column X_Value, which may be empty

static const char PLAIN_CELLS[] = "if cells have units in them, move those to the headings";

typedef struct {
  const char *name;
  Dimension dimension;
  const char *column_key, *unit_key, *example;
} Role;

static const Role time_role = {"time", DIMENSION_TIME, "time_column", "time_unit", "ms"};
static const Role pressure_role = {"pressure", DIMENSION_PRESSURE, "column", "unit", "kPa"};

static int header_line(const Table *table) {
  return table->header_line ? table->header_line : table->lines[0];
}

static bool has_numbers(const Table *table, int column) {
  return table_holds_number(table, 0, column) || table_holds_number(table, table->row_count - 1, column);
}

// Fails with `problem`, followed by the columns that there are to choose from.
static bool fail_listing(const Table *table, const char *problem, const char *key, Error *error) {
  char list[600] = "";
  size_t used = 0;
  for (int i = 0; i < table->column_count && used < sizeof list; i++) {
    const TableColumn *column = &table->columns[i];
    bool own_row = column->unit && !strstr(column->heading, column->unit);
    if (has_numbers(table, i))
      used += (size_t)snprintf(list + used, sizeof list - used, "%s%d \"%.60s\"%s%.20s", used ? ", " : "",
                               i + 1, column->heading, own_row ? " in " : "", own_row ? column->unit : "");
  }
  return fail(error, ERROR_INPUT, "%s:%d: %s; give `%s`, as the name or number of one of these: %s",
              table->path, header_line(table), problem, key, list);
}

static bool is_labview_time(const Table *table, int column) {
  return strcmp(table->columns[column].heading, "X_Value") == 0 &&
         strstr(table->preamble, "X_Dimension\tTime");
}

// As in "pressure k Pa" or "time_micro_s", where the last word alone would be a thousand times off or more.
static bool follows_prefix(const TableColumn *column, const char *word) {
  static const char *const prefixes[] = {"k",    "m",    "u",     "\u00B5", "\u03BC",
                                         "kilo", "mega", "milli", "micro",  "nano"};
  const char *start = word - 1;
  while (start > column->name && !strchr("_ ", start[-1]))
    start--;
  size_t length = (size_t)(word - 1 - start);
  for (size_t i = 0; start > column->name && i < COUNT_OF(prefixes); i++)
    if (strlen(prefixes[i]) == length && strncasecmp(start, prefixes[i], length) == 0)
      return true;
  return false;
}

// The factor of the unit that the file gives to a column; NAN if it gives none of this dimension.
static double stated_factor(const Table *table, int column, Dimension dimension) {
  const TableColumn *own = &table->columns[column];
  const char *word = table_last_word(own);
  const char *unit = own->unit ? own->unit : word ? word : own->name;
  if (word && !own->unit && follows_prefix(own, word))
    return NAN;
  if (is_labview_time(table, column))
    unit = "s";
  // A lone h or d is more likely a symbol than hours or days, and a number is a channel's.
  bool symbol = !own->unit && strlen(unit) == 1 && !strchr("sS", *unit);
  if (symbol || !*unit || strchr("0123456789.", *unit))
    return NAN;
  double factor = unit_factor_or_nan(unit, dimension);
  return dimension == DIMENSION_TIME && factor >= 1e6 ? NAN : factor; // "Ms" does not mean megaseconds
}

static bool find_named(const Table *table, const char *name, const Role *role, int *column, Error *error) {
  *column = table_find_column(table, name);
  size_t length = strlen(name);
  for (int i = 0, unmatched = *column == -1; unmatched && i < table->column_count; i++) { // P1 for P1_kPa
    const char *word = table_last_word(&table->columns[i]);
    if (word && word == table->columns[i].name + length + 1 &&
        !strncasecmp(table->columns[i].name, name, length))
      *column = *column == -1 ? i : -2;
  }
  char *rest;
  long number = strtol(name, &rest, 10);
  bool counted = !*rest && number >= 1 && number <= table->column_count;
  char problem[200];
  if (counted && *column >= 0 && *column != number - 1 && has_numbers(table, (int)number - 1))
    snprintf(problem, sizeof problem,
             "%ld is both the name of column %d and the number of another (rename it)", number, *column + 1);
  else if (*column >= 0 || counted) {
    *column = *column >= 0 ? *column : (int)number - 1;
    return true;
  } else
    snprintf(problem, sizeof problem, "%s called \"%.60s\"",
             *column == -1 ? "no column is" : "several columns are", name);
  return fail_listing(table, problem, role->column_key, error);
}

// Counts the columns of numbers, other than `taken`, that are in units of `dimension`, or with
// DIMENSION_NONE in any. `column` becomes the first of them.
static int count_candidates(const Table *table, Dimension dimension, int taken, int *column) {
  int count = 0;
  for (int i = table->column_count - 1; i >= 0; i--)
    if (i != taken && has_numbers(table, i) &&
        (dimension == DIMENSION_NONE || !isnan(stated_factor(table, i, dimension)))) {
      *column = i;
      count++;
    }
  return count;
}

// What a line of LabVIEW's preamble gives for the channel in `column`; NAN for nothing.
static double labview_setting(const Table *table, const char *label, int column) {
  const char *line = strstr(table->preamble, label);
  if (!line || !strstr(table->preamble, "X_Dimension\tTime"))
    return NAN;
  line += strlen(label);
  for (int i = FIRST_LABVIEW_CHANNEL; i < column; i++) {
    line += strcspn(line, "\t\n");
    line += *line == '\t';
  }
  Cell cell = {(char *)line, (int)strcspn(line, "\t\n"), false};
  char mark = strstr(table->preamble, "Decimal_Separator\t,") ? ',' : '.';
  double value;
  return (cell_marks(cell) & (mark == ',' ? MARK_COMMA : MARK_POINT)) && cell_value(cell, mark, &value)
             ? value
             : NAN;
}

static bool choose_time(const Table *table, const RecordOptions *options, Channels *channels, Error *error) {
  if (!isnan(options->interval))
    return true;
  if (options->time_column)
    return find_named(table, options->time_column, &time_role, &channels->time, error);
  int count = count_candidates(table, DIMENSION_TIME, -1, &channels->time);
  if (count > 0)
    return count == 1 || fail_listing(table, "several columns hold times", "time_column", error);
  if (labview_setting(table, "\nDelta_X\t", FIRST_LABVIEW_CHANNEL) > 0)
    return true;
  channels->time = table_find_column(table, "time");
  if (channels->time < 0)
    channels->time = table_find_column(table, "t");
  if (channels->time >= 0)
    return true;
  // Of two columns, or of any without names, the first is time. It still needs a unit, and must rise.
  count = count_candidates(table, DIMENSION_NONE, -1, &channels->time);
  if ((count == 2 || (count > 2 && !table->header_line)) &&
      isnan(stated_factor(table, channels->time, DIMENSION_PRESSURE)))
    return true;
  if (count == 1)
    return fail(error, ERROR_INPUT,
                "%s:%d: only one column holds plain numbers. If it is the pressure, give the `interval` "
                "between readings; %s",
                table->path, header_line(table), PLAIN_CELLS);
  return fail_listing(table, "no column is marked as time, and there is no `interval` between readings",
                      "time_column", error);
}

static bool choose_pressure(const Table *table, const RecordOptions *options, Channels *channels,
                            Error *error) {
  if (options->column) {
    if (!find_named(table, options->column, &pressure_role, &channels->pressure, error))
      return false;
    return channels->pressure != channels->time ||
           fail_listing(table, "the column chosen for pressure is the one of time", "column", error);
  }
  int count = count_candidates(table, DIMENSION_PRESSURE, channels->time, &channels->pressure);
  if (count == 0)
    count = count_candidates(table, DIMENSION_NONE, channels->time, &channels->pressure);
  if (count == 0)
    return fail(error, ERROR_INPUT, "%s:%d: there is no column of pressures beside the times; %s",
                table->path, header_line(table), PLAIN_CELLS);
  return count == 1 || fail_listing(table, "several columns could hold the pressure", "column", error);
}

// Each channel has a clock of its own.
static bool read_labview_clock(const Table *table, Channels *channels, Error *error) {
  double first_time = labview_setting(table, "\nX0\t", channels->pressure);
  channels->first_time = isnan(first_time) ? 0 : first_time;
  channels->interval = labview_setting(table, "\nDelta_X\t", channels->pressure);
  return channels->interval > 0 ||
         fail(error, ERROR_INPUT, "%s:%d: the file has no Delta_X for column %d; give `interval`",
              table->path, header_line(table), channels->pressure + 1);
}

// `converted` says that the user has given a scale, and so means to turn another unit into this one.
static bool choose_unit(const Table *table, int column, const Role *role, const char *given, bool converted,
                        double *factor, Error *error) {
  const TableColumn *own = &table->columns[column];
  double stated = stated_factor(table, column, role->dimension);
  bool foreign = own->unit && isnan(stated);
  if (foreign && !(given && (converted || role == &time_role)))
    return fail(error, ERROR_INPUT,
                "%s:%d: column %d (%.60s) is in \"%.40s\", which is no unit of %s; choose another `%s`, or "
                "give `%s`%s",
                table->path, header_line(table), column + 1, own->heading, own->unit, role->name,
                role->column_key, role->unit_key,
                role == &time_role ? ""
                                   : " and, as `scale`, how many of that unit a reading of 1 stands for");
  if (!given && isnan(stated))
    return fail(
        error, ERROR_INPUT,
        "%s:%d: the file does not give the unit of %s in column %d; add it to the pulse, as in `%s: %s`",
        table->path, header_line(table), role->name, column + 1, role->unit_key, role->example);
  *factor = stated;
  if (given && !unit_factor(given, role->dimension, factor, error))
    return false;
  if (fabs(*factor / stated - 1) > 1e-9)
    return fail(error, ERROR_INPUT,
                "%s:%d: `%s` is %.40s, but the file gives column %d (%.60s) another unit; remove the key or "
                "correct the file",
                table->path, header_line(table), role->unit_key, given, column + 1, own->heading);
  return true;
}

bool channels_choose(const Table *table, const RecordOptions *options, Channels *channels, Error *error) {
  *channels = (Channels){.time = -1, .interval = options->interval};
  if (!choose_time(table, options, channels, error) || !choose_pressure(table, options, channels, error))
    return false;
  if (channels->time < 0 && isnan(channels->interval) && !read_labview_clock(table, channels, error))
    return false;
  if (channels->time >= 0 && !choose_unit(table, channels->time, &time_role, options->time_unit, false,
                                          &channels->time_factor, error))
    return false;
  return choose_unit(table, channels->pressure, &pressure_role, options->unit, !isnan(options->scale),
                     &channels->pressure_factor, error);
}

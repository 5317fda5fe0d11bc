// Reads and checks a study's table and grid.
#include "commands/study/plan.h"

#include "base/number.h"
#include "base/text.h"
#include "schema/path.h"

#include <math.h>
#include <string.h>

static bool holds_origin(const Node *node, const char *origin) {
  for (int i = 0; i < node->count; i++)
    if (holds_origin(&node->children[i], origin))
      return true;
  return node->origin == origin;
}

// A stage has both a name and an index, so two paths are the same if setting one undoes the other.
static bool same_place(const Document *base, const char *first, const char *second) {
  static const char mark[] = "first";
  Arena scratch = {0};
  Error ignored;
  Document probe = document_variant(base, &scratch);
  const bool same = document_set_text(&probe, first, "0", mark, &ignored) &&
                    document_set_text(&probe, second, "0", "second", &ignored) &&
                    !holds_origin(&probe.root, mark);
  arena_free(&scratch);
  return same;
}

static bool check_path(Reading *reading, const Plan *plan, Parameter *parameter) {
  Error *error = reading->error;
  const char *path = parameter->path;
  if (!reading_look_up(reading, path, &parameter->facts, error))
    return false;
  const size_t first_key = strcspn(path, ".[");
  if (strncmp(path, "study", first_key) == 0 || strncmp(path, "characterise", first_key) == 0)
    return fail(error, ERROR_INPUT, "%s has no effect on a case of a study, so it cannot be varied", path);
  for (const Parameter *other = plan->parameters; other < parameter; other++)
    if (other->facts.key == parameter->facts.key && same_place(&plan->base, other->path, path))
      return fail(error, ERROR_INPUT, "%s is varied twice; keep one", path);
  return true;
}

Parameter *plan_add(Reading *reading, Plan *plan, const Value *place, const char *path, Source source) {
  if (plan->parameter_count == MAX_PARAMETERS) {
    reading_refuse(reading, place, NULL, "a study varies at most %d paths", MAX_PARAMETERS);
    return NULL;
  }
  Parameter *parameter = &plan->parameters[plan->parameter_count++];
  *parameter = (Parameter){.path = path, .source = source};
  parameter->origin = source == SOURCE_RANDOM ? "study.random" : "study.vary";
  if (check_path(reading, plan, parameter)) {
    parameter->numeric =
        parameter->facts.key->type == KEY_NUMBER || parameter->facts.key->type == KEY_INTEGER;
    return parameter;
  }
  reading_locate(reading, place, NULL);
  return NULL;
}

static bool adopt_unit(Parameter *parameter, const char *unit, Error *error) {
  double factor = 1;
  if (*unit && !unit_factor(unit, parameter->facts.key->dimension, &factor, error))
    return false;
  parameter->facts.unit = unit;
  parameter->facts.factor = factor;
  return true;
}

static const char *unit_of(const char *quantity) {
  double number = NAN;
  const char *rest = number_scan(quantity, &number);
  return rest ? rest + strspn(rest, " ") : "";
}

bool parameter_quantity(Reading *reading, const Value *place, const char *name, const Node *node,
                        Parameter *parameter, bool sets_unit, double *number) {
  Error error;
  if (!node || node->kind != NODE_SCALAR)
    return reading_refuse(reading, place, NULL, "`%s` must be given, as one value", name);
  if (!quantity_parse(node->text, parameter->facts.key->dimension, number, &error) ||
      (sets_unit && !adopt_unit(parameter, unit_of(node->text), &error)))
    return reading_refuse(reading, place, NULL, "`%s`: %s", name, error.message);
  *number = strcmp(unit_of(node->text), parameter->facts.unit) == 0 ? node->number
                                                                    : *number / parameter->facts.factor;
  return true;
}

// A faulty value spoils only its own cases, but a path with no sound number among its values is a slip.
static bool classify_values(const Plan *plan, Parameter *parameter, Error *error) {
  if (!parameter->numeric)
    return true;
  bool any_sound = false, any_faulty = false, all_sound = true;
  for (int i = 0; i < parameter->count; i++) {
    Arena scratch = {0};
    Setting setting;
    Error fault;
    double number = NAN;
    if (!plan_setting(plan, parameter, i, &scratch, &setting))
      return fail_out_of_memory(error);
    if (setting.text && (*setting.text || setting.node)) {
      const bool sound = quantity_parse(setting.text, parameter->facts.key->dimension, &number, &fault);
      if (sound && !any_sound && !parameter->heading_unit)
        adopt_unit(parameter, arena_copy_text(plan->base.arena, unit_of(setting.text)), &fault);
      if (!sound && !any_faulty && number_scan(setting.text, &number)) {
        any_faulty = true;
        *error = fault;
      }
      any_sound |= sound;
      all_sound &= sound;
    }
    arena_free(&scratch);
  }
  parameter->numeric = all_sound;
  return any_sound || !any_faulty;
}

static bool read_range(Reading *reading, const Value *entry, Parameter *parameter) {
  const Node *range = entry->node, *count = node_child(range, "count");
  if (!parameter->numeric)
    return reading_refuse(reading, entry, NULL, "this key is no number; list its values, as in [a, b]");
  for (int i = 0; i < range->count; i++) {
    const char *key = range->children[i].key;
    if (strcmp(key, "from") != 0 && strcmp(key, "to") != 0 && strcmp(key, "count") != 0)
      return reading_refuse(reading, entry, NULL, "unknown key `%s`; a range has `from`, `to` and `count`",
                            key);
  }
  if (!parameter_quantity(reading, entry, "from", node_child(range, "from"), parameter, true,
                          &parameter->from) ||
      !parameter_quantity(reading, entry, "to", node_child(range, "to"), parameter, false, &parameter->to))
    return false;
  if (!count || !(count->number >= 1 && count->number <= MAX_CASES) || *count->unit ||
      count->number != floor(count->number))
    return reading_refuse(reading, entry, NULL, "`count` must be a whole number from 1 to %d", MAX_CASES);
  parameter->count = (int)count->number;
  if (parameter->count == 1 && parameter->from != parameter->to)
    reading_warn(reading, entry, NULL, "with a `count` of 1, only `from` is used");
  const double step = parameter->count > 1 ? (parameter->to - parameter->from) / (parameter->count - 1) : 0;
  if (parameter->facts.key->type == KEY_INTEGER &&
      (step != floor(step) || parameter->from != floor(parameter->from)))
    return reading_refuse(reading, entry, NULL,
                          "this key takes whole numbers, but the range goes from %g in steps of %g; change "
                          "`count`, or list the values",
                          parameter->from, step);
  return true;
}

static bool read_axis(Reading *reading, const Value *entry, Plan *plan) {
  Parameter *parameter = plan_add(reading, plan, entry, entry->name, SOURCE_VARY);
  if (!parameter)
    return false;
  if (entry->node->kind == NODE_MAP)
    return read_range(reading, entry, parameter);
  if (entry->node->kind != NODE_LIST || entry->node->count == 0)
    return reading_refuse(reading, entry, NULL, "give a list of values, as in [a, b], or {from, to, count}");
  parameter->list = entry->node;
  parameter->count = entry->node->count;
  return classify_values(plan, parameter, reading->error) || reading_locate(reading, entry, NULL);
}

static bool check_column(Plan *plan, Parameter *parameter, Error *error) {
  const Table *table = &plan->table;
  for (int row = 0; parameter->numeric && row < table->row_count; row++) {
    const char *cell = table_text(table, row, parameter->index);
    double number = NAN;
    if (*cell && !cell[strspn(cell, "0123456789+-.,' ")] &&
        !table_number(table, row, parameter->index, &number, error))
      return false;
  }
  Error fault;
  if (parameter->heading_unit && !parameter->numeric)
    fail(&fault, ERROR_INPUT, "this key takes no unit");
  else if ((!parameter->heading_unit || adopt_unit(parameter, parameter->heading_unit, &fault)) &&
           classify_values(plan, parameter, &fault))
    return true;
  return fail(error, fault.kind,
              "%s:%d: column %s: %s. A unit goes in the heading, as in `beam.length (mm)`, or in each cell",
              table->path, table->header_line, parameter->path, fault.message);
}

static bool read_column(Reading *reading, const Value *file, Plan *plan, int index) {
  const TableColumn *column = &plan->table.columns[index];
  PathFacts facts;
  Error ignored;
  // A path may end in brackets that hold an index and no unit.
  const bool whole = reading_look_up(reading, column->heading, &facts, &ignored) &&
                     strcmp(column->heading, column->name) != 0;
  Parameter *parameter = plan_add(reading, plan, file, whole ? column->heading : column->name, SOURCE_TABLE);
  if (!parameter) {
    const Error cause = *reading->error;
    return fail(reading->error, cause.kind,
                "%s\n%s:%d: the heading of column %d, \"%.80s\", must be a path of the case; head a column "
                "of labels `title`",
                cause.message, plan->table.path, plan->table.header_line, index + 1, column->heading);
  }
  parameter->index = index;
  parameter->count = plan->table.row_count;
  parameter->heading_unit =
      !whole && column->unit && *column->unit && strcmp(column->unit, "-") != 0 ? column->unit : NULL;
  return check_column(plan, parameter, reading->error) || reading_locate(reading, file, NULL);
}

static bool read_table(Reading *reading, const Value *file, Plan *plan) {
  if (!table_read(file->text, TABLE_LIST, reading->arena, &plan->table, reading->error))
    return reading_locate(reading, file, NULL);
  for (int index = 0; index < plan->table.column_count; index++)
    if (!read_column(reading, file, plan, index))
      return false;
  return true;
}

// The samples change fastest, then the last axis of the grid; the table's rows change slowest.
static bool number_cases(Reading *reading, const Value *study, Plan *plan) {
  double cases = plan->sampling.sample_count;
  for (int i = plan->parameter_count - 1; i >= 0; i--) {
    Parameter *parameter = &plan->parameters[i];
    parameter->stride = parameter->source == SOURCE_RANDOM ? 1 : (int)fmin(cases, MAX_CASES);
    if (parameter->source == SOURCE_VARY || (parameter->source == SOURCE_TABLE && i == 0))
      cases *= parameter->count;
  }
  if (cases > MAX_CASES)
    return reading_refuse(reading, study, NULL, "this makes %.4g cases, and a study has at most %d", cases,
                          MAX_CASES);
  plan->case_count = (int)cases;
  return true;
}

static int depth_of(const char *path) {
  int depth = 0;
  for (; *path; path++)
    depth += *path == '.' || *path == '[';
  return depth;
}

static void order_settings(Plan *plan) {
  for (int depth = 0, placed = 0; placed < plan->parameter_count; depth++)
    for (int i = 0; i < plan->parameter_count; i++)
      if (depth_of(plan->parameters[i].path) == depth)
        plan->setting_order[placed++] = i;
}

bool plan_read(Reading *reading, const Value *study, Plan *plan) {
  *plan = (Plan){.base = document_variant(&reading->document, reading->arena),
                 .parameters = ARENA_NEW(reading->arena, Parameter, MAX_PARAMETERS),
                 .setting_order = ARENA_NEW(reading->arena, int, MAX_PARAMETERS),
                 .sampling.sample_count = 1,
                 .curves = value_boolean(study, "curves")};
  if (!plan->parameters || !plan->setting_order)
    return fail_out_of_memory(reading->error);
  if (!document_remove(&plan->base, "study", reading->error) ||
      !document_remove(&plan->base, "characterise", reading->error))
    return false;
  const Value *table = value_child(study, "table"), *grid = value_child(study, "vary");
  if (table && !read_table(reading, table, plan))
    return false;
  for (int i = 0; grid && i < grid->count; i++)
    if (!read_axis(reading, &grid->children[i], plan))
      return false;
  if (!plan_read_random(reading, study, plan))
    return false;
  if (plan->parameter_count == 0)
    return reading_refuse(reading, study, NULL, "nothing is varied; add `vary`, `table` or `random`");
  order_settings(plan);
  return number_cases(reading, study, plan);
}

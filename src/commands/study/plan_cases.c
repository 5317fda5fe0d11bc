// Makes the cases of a plan.
#include "base/bytes.h"
#include "base/number.h"
#include "base/text.h"
#include "commands/study/plan.h"
#include "schema/path.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const char *flow_text(const Node *node, Arena *arena) {
  if (node->kind == NODE_SCALAR)
    return node->text;
  const bool map = node->kind == NODE_MAP;
  const char *text = "";
  for (int i = 0; text && i < node->count; i++) {
    const char *item = flow_text(&node->children[i], arena);
    if (strlen(text) > ERROR_MESSAGE_SIZE)
      return text_format(arena, "%s%s, ...", map ? "{" : "[", text);
    text = item ? text_format(arena, "%s%s%s%s%s", text, i ? ", " : "", map ? node->children[i].key : "",
                              map ? ": " : "", item)
                : NULL;
  }
  return text ? text_format(arena, map ? "{%s}" : "[%s]", text) : NULL;
}

// Rounded to 15 digits, so that steps of 0.1 reach 0.3.
static double range_value(const Parameter *parameter, int value) {
  if (value == 0 || value == parameter->count - 1)
    return value == 0 ? parameter->from : parameter->to;
  const int steps = parameter->count - 1;
  char text[NUMBER_TEXT_SIZE];
  snprintf(text, sizeof text, "%.15g", (parameter->from * (steps - value) + parameter->to * value) / steps);
  return strtod(text, NULL);
}

// A cell as it would be written in a case file.
static const char *cell_text(const Table *table, const Parameter *parameter, int row, Arena *arena) {
  const char *cell = table_text(table, row, parameter->index), *unit = parameter->heading_unit;
  const KeyType type = parameter->facts.key->type;
  if (!*cell || (type != KEY_NUMBER && type != KEY_INTEGER))
    return cell;
  double number = NAN;
  Error ignored;
  char digits[NUMBER_TEXT_SIZE];
  if (table_number(table, row, parameter->index, &number, &ignored))
    return text_format(arena, "%s%s%s", number_format(number, digits), unit ? " " : "", unit ? unit : "");
  char *text = arena_copy_text(arena, cell);
  const size_t whole = text ? strspn(text, "+-0123456789") : 0;
  if (table->decimal_mark == ',' && whole > 0 && text[whole] == ',')
    text[whole] = '.';
  return text;
}

static double in_own_unit(const Parameter *parameter, const char *text) {
  double number = NAN;
  Error ignored;
  const char *unit = number_scan(text, &number);
  if (unit && strcmp(unit + strspn(unit, " "), parameter->facts.unit) == 0)
    return number;
  return quantity_parse(text, parameter->facts.key->dimension, &number, &ignored)
             ? number / parameter->facts.factor
             : NAN;
}

bool plan_setting(const Plan *plan, const Parameter *parameter, int value, Arena *arena, Setting *setting) {
  *setting = (Setting){.number = NAN};
  if (parameter->source == SOURCE_TABLE) {
    setting->text = cell_text(&plan->table, parameter, value, arena);
  } else if (parameter->list) {
    setting->node = &parameter->list->children[value];
    setting->text = flow_text(setting->node, arena);
  } else {
    setting->number = range_value(parameter, value);
    return true;
  }
  if (setting->text && parameter->numeric)
    setting->number = in_own_unit(parameter, setting->text);
  return setting->text != NULL;
}

static int value_number_of(const Parameter *parameter, int index) {
  return index / parameter->stride % parameter->count;
}

bool plan_settings(const Plan *plan, int index, Arena *arena, Setting *settings) {
  double drawn[MAX_RANDOM_VARIABLES];
  sampling_draw(&plan->sampling, index % plan->sampling.sample_count, drawn);
  for (int i = 0; i < plan->parameter_count; i++) {
    const Parameter *parameter = &plan->parameters[i];
    if (parameter->source == SOURCE_RANDOM)
      settings[i] = (Setting){.number = drawn[parameter->index]};
    else if (!plan_setting(plan, parameter, value_number_of(parameter, index), arena, &settings[i]))
      return false;
  }
  return true;
}

static bool apply(const Plan *plan, const Parameter *parameter, const Setting *setting, int index,
                  Document *document, Error *error) {
  const char *path = parameter->path;
  if (!setting->text)
    return document_set_number(document, path, setting->number, parameter->facts.unit, parameter->origin,
                               error);
  if (!setting->node && strcmp(setting->text, "null") == 0)
    return document_remove(document, path, error);
  if (setting->node)
    return document_set_node(document, path, setting->node, setting->node->origin, error);
  if (!*setting->text)
    return true;
  const char *origin = text_format(document->arena, "%s:%d", basename(plan->table.path),
                                   plan->table.lines[value_number_of(parameter, index)]);
  return origin ? document_set_text(document, path, setting->text, origin, error) : fail_out_of_memory(error);
}

bool plan_document(const Plan *plan, int index, Arena *arena, Document *document, Error *error) {
  Setting settings[MAX_PARAMETERS];
  if (!plan_settings(plan, index, arena, settings))
    return fail_out_of_memory(error);
  *document = document_variant(&plan->base, arena);
  for (int i = 0; i < plan->parameter_count; i++) {
    const int next = plan->setting_order[i];
    if (!apply(plan, &plan->parameters[next], &settings[next], index, document, error))
      return false;
  }
  return true;
}

// A file that cannot be read makes its cases invalid, and adds nothing here.
static uint64_t add_file(const Plan *plan, const char *name, uint64_t fingerprint) {
  const char *case_path = plan->base.path;
  const int folder = *name == '/' ? 0 : (int)(basename(case_path) - case_path);
  char path[PATH_MAX], block[4096];
  snprintf(path, sizeof path, "%.*s%s", folder, case_path, name);
  struct stat status;
  FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rbe") : NULL;
  if (!file)
    return fingerprint;
  for (size_t size = 0; (size = fread(block, 1, sizeof block, file)) > 0;)
    fingerprint = fingerprint_add(fingerprint, block, size);
  fclose(file);
  return fingerprint;
}

static uint64_t add_files_within(const Plan *plan, const Node *node, bool is_file, uint64_t fingerprint) {
  if (node->kind == NODE_SCALAR && (is_file || (node->key && strcmp(node->key, "file") == 0)))
    return add_file(plan, node->text, fingerprint);
  for (int i = 0; i < node->count; i++)
    fingerprint = add_files_within(plan, &node->children[i], is_file, fingerprint);
  return fingerprint;
}

uint64_t plan_fingerprint(const Plan *plan, uint64_t fingerprint) {
  for (int i = 0; i < plan->parameter_count; i++) {
    const Parameter *parameter = &plan->parameters[i];
    const bool is_file = parameter->facts.key->type == KEY_FILE;
    // The order of the axes numbers the cases.
    fingerprint = fingerprint_add(fingerprint, parameter->path, strlen(parameter->path) + 1);
    if (parameter->list)
      fingerprint = add_files_within(plan, parameter->list, is_file, fingerprint);
    for (int row = 0; is_file && parameter->source == SOURCE_TABLE && row < parameter->count; row++)
      fingerprint = add_file(plan, table_text(&plan->table, row, parameter->index), fingerprint);
  }
  return fingerprint;
}

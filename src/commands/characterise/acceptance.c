// The comparison of simulated and tested beams (D7199, section 5).
#include "base/statistics.h"
#include "commands/characterise/characterise.h"
#include "commands/characterise/measurements.h"
#include "results/json.h"

#include <math.h>
#include <string.h>

static const double CELL_LIMIT = 0.10, MEAN_LIMIT = 0.06; // 5.2 and 5.3
static const double ERROR_LIMIT = 0.1;                    // 5.4
enum { LEAST_BEAMS = 10 };                                // Tables 1 and 2

typedef struct {
  Table table;
  int cell, mode; // columns, or -1
  double *mor, *moe;
} TestTable;

static bool read_columns(const char *path, Characterisation *whole, Arena *arena, TestTable *tests,
                         Error *error) {
  const Table *table = &tests->table;
  double *apparent = NULL;
  if (!table_read(path, TABLE_LIST, arena, &tests->table, error) ||
      !measurements_find(table, CHOICES("cell"), &tests->cell, error) ||
      (tests->cell != 0 && !measurements_refuse_totals(table, error)) ||
      !measurements_find(table, CHOICES("failure_mode", "mode"), &tests->mode, error) ||
      !measurements_read(table, CHOICES("MOR"), arena, &tests->mor, error) ||
      !measurements_read(table, CHOICES("MOE"), arena, &tests->moe, error) ||
      !measurements_read(table, CHOICES("apparent_MOE"), arena, &apparent, error))
    return false;
  whole->apparent_moe = !tests->moe;
  tests->moe = tests->moe ? tests->moe : apparent;
  if (!tests->mor || !tests->moe || (tests->cell < 0 && whole->cell_count > 1))
    return fail(error, ERROR_INPUT,
                "%s:%d: it needs the columns `cell`, `MOR (MPa)`, and `MOE (MPa)` or `apparent_MOE (MPa)`, "
                "in any units",
                path, table->header_line);
  return true;
}

static Cell *cell_of_row(const Characterisation *whole, const TestTable *tests, int row, Error *error) {
  if (tests->cell < 0)
    return whole->cells;
  const char *name = table_text(&tests->table, row, tests->cell);
  for (int loosely = 0; loosely <= 1; loosely++)
    for (Cell *cell = whole->cells; cell < whole->cells + whole->cell_count; cell++)
      if (loosely ? same_words(cell->name, name) : strcmp(cell->name, name) == 0)
        return cell;
  fail(error, ERROR_INPUT,
       "%s:%d: the case has no cell \"%.80s\"; use the names under `characterise.cells`, such as %s",
       tests->table.path, tests->table.lines[row], name, whole->cells[0].name);
  return NULL;
}

static bool count_mode(const TestTable *tests, int row, BeamTests *own, Error *error) {
  const char *name = tests->mode < 0 ? "" : table_text(&tests->table, row, tests->mode);
  char names[256] = "";
  for (int mode = 0; *name && mode < MODE_UNFINISHED; mode++) {
    if (same_words(name, failure_mode_names[mode])) {
      own->modes[mode]++;
      return true;
    }
    snprintf(names + strlen(names), sizeof names - strlen(names), "%s, ", failure_mode_names[mode]);
  }
  return !*name ||
         fail(error, ERROR_INPUT, "%s:%d: the failure mode \"%.80s\" is unknown; write %sor nothing",
              tests->table.path, tests->table.lines[row], name, names);
}

static bool add_row(Characterisation *whole, const TestTable *tests, int row, Arena *arena, Error *error) {
  Cell *cell = cell_of_row(whole, tests, row, error);
  if (!cell)
    return false;
  if (isnan(tests->mor[row]))
    return fail(error, ERROR_INPUT, "%s:%d: this beam has no MOR; give it, or remove the row",
                tests->table.path, tests->table.lines[row]);
  BeamTests *own = &cell->tests;
  if (own->count == 0) {
    own->mor = ARENA_NEW(arena, double, tests->table.row_count);
    own->moe = ARENA_NEW(arena, double, tests->table.row_count);
  }
  if (!own->mor || !own->moe)
    return fail_out_of_memory(error);
  own->mor[own->count++] = tests->mor[row];
  if (!isnan(tests->moe[row]))
    own->moe[own->moe_count++] = tests->moe[row];
  return count_mode(tests, row, own, error);
}

bool beam_tests_read(Reading *reading, const Value *block, Characterisation *whole) {
  if (!block)
    return true;
  whole->tested = true;
  whole->lognormal_tests = value_choice(block, "distribution") == DISTRIBUTION_LOGNORMAL;
  TestTable tests;
  bool ok = read_columns(value_text(block, "file"), whole, reading->arena, &tests, reading->error);
  for (int row = 0; ok && row < tests.table.row_count; row++)
    ok = add_row(whole, &tests, row, reading->arena, reading->error);
  return ok || reading_locate(reading, block, "file");
}

// A criterion that cannot be worked out is not met.
static json_t *compare(double model, double test, double *sum) {
  const double difference = (model - test) / model;
  *sum += difference;
  return json_pack("{so,so,so,sb}", "model_MPa", json_number_or_null(model), "test_MPa",
                   json_number_or_null(test), "difference", json_number_or_null(difference), "met",
                   fabs(difference) < CELL_LIMIT);
}

// A tie among the tests agrees with either of its modes.
static json_t *compare_modes(const BeamTests *tests, const json_t *shares) {
  int model = 0, test = 0;
  double largest = 0;
  for (int mode = 0; mode < MODE_COUNT; mode++) {
    const double share = json_number_at(json_object_get(shares, failure_mode_names[mode]), "share");
    if (share > largest) {
      largest = share;
      model = mode;
    }
    test = tests->modes[mode] > tests->modes[test] ? mode : test;
  }
  const bool seen = tests->modes[test] > 0;
  test = tests->modes[model] == tests->modes[test] ? model : test;
  return json_pack("{ss,ss?,so}", "model", failure_mode_names[model], "test",
                   seen ? failure_mode_names[test] : NULL, "met",
                   seen ? json_boolean(model == test) : json_null());
}

static json_t *compare_cell(const Characterisation *whole, const Cell *cell, const json_t *model,
                            double sums[2]) {
  const BeamTests *tests = &cell->tests;
  const int count = tests->count;
  const SampleMoments fit = (whole->lognormal_tests ? moments_of_logarithms : moments_of)(tests->mor, count);
  const double factor = tolerance_factor(count, EXCLUSION_CONFIDENCE);
  double limit = fit.mean - factor * fit.deviation;
  double error = fit.deviation * sqrt(1.0 / count + factor * factor / (2.0 * (count - 1)));
  if (whole->lognormal_tests) {
    limit = exp(limit);
    error *= limit;
  }
  json_t *strength =
      compare(json_number_at(json_object_get(json_object_get(model, "mor_MPa"), "exclusion_limit"),
                             "order_statistics"),
              limit, &sums[0]);
  json_add_number(strength, "test_standard_error_MPa", error);
  json_t *stiffness = compare(
      json_number_at(json_object_get(model, whole->apparent_moe ? "apparent_moe_MPa" : "moe_MPa"), "mean"),
      moments_of(tests->moe, tests->moe_count).mean, &sums[1]);
  return json_pack("{ss,si,sb,so,so,so}", "name", cell->name, "tests", count, "enough_tests",
                   count >= LEAST_BEAMS && error < ERROR_LIMIT * limit, "exclusion_limit", strength, "moe",
                   stiffness, "failure_mode", compare_modes(tests, json_object_get(model, "failure_modes")));
}

// The mean is signed, as D7199 writes it: only a model that overpredicts can miss it.
static json_t *compare_mean(double mean) {
  return json_pack("{so,sb}", "mean_difference", json_number_or_null(mean), "met", mean < MEAN_LIMIT);
}

// Beams that the solver gave up on count too low, which could turn a miss into a pass.
static void withhold_verdict(json_t *owner) {
  json_object_set_new(json_object_get(owner, "exclusion_limit"), "met", json_null());
}

json_t *acceptance_table(const Characterisation *whole, const json_t *cells) {
  json_t *rows = json_array(), *untested = json_array();
  double sums[2] = {0, 0};
  bool unfinished = false;
  for (int i = 0; i < whole->cell_count; i++) {
    const Cell *cell = &whole->cells[i];
    const json_t *model = json_array_get(cells, (size_t)i);
    if (cell->tests.count == 0) {
      json_array_append_new(untested, json_string(cell->name));
      continue;
    }
    json_t *row = compare_cell(whole, cell, model, sums);
    if (json_number_at(model, "unfinished") > 0) {
      withhold_verdict(row);
      unfinished = true;
    }
    json_array_append_new(rows, row);
  }
  const double count = (double)json_array_size(rows);
  json_t *table = json_pack("{so,so,so,so}", "cells", rows, "untested_cells", untested, "exclusion_limit",
                            compare_mean(sums[0] / count), "moe", compare_mean(sums[1] / count));
  if (unfinished)
    withhold_verdict(table);
  return table;
}

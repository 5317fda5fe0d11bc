// A study's table and statistics, read from its answers one at a time so that memory stays flat.
#include "base/array.h"
#include "base/statistics.h"
#include "base/text.h"
#include "commands/common/warning_groups.h"
#include "commands/common/warning_list.h"
#include "commands/study/study.h"
#include "results/json.h"
#include "results/rows.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <string.h>

static const char *const status_names[] = {"completed", "invalid", "solver_failed", "failed", "not_run"};
static const char *const source_names[] = {"table", "vary", "random"};
static const char *const described[] = {"stiffness_N_per_mm", "peak_load_N",       "deflection_at_peak_mm",
                                        "peak_resistance_N",  "max_deflection_mm", "failure_load_N"};

enum { DESCRIBED = COUNT_OF(described) };
enum { CASE_COLUMN, STATUS_COLUMN, FIRST_PARAMETER };

typedef struct {
  const Study *study;
  Runner *runner;
  Arena arena;
  Bytes answer;
  Column *columns;
  SummaryValue *row, *summary;
  int column_count, message_column, warnings_column;
  CaseResult result;
  Arena row_arena;

  int statuses[CASE_STATUS_COUNT], with_warnings, can_carry_more;
  WarningGroups warnings;
  int described_column[DESCRIBED], stop_column, mode_column, seconds_column,
      carry_column; // among the summary's
  json_t *modes, *first_problem;
} Results;

static int summary_column(const Study *study, const char *name) {
  int column = 0;
  while (column < study->summary_count - 1 && strcmp(study->summary_columns[column].name, name) != 0)
    column++;
  return column;
}

// Columns are only ever added at the end, so `message` and `warnings` stand among the summary's.
static int table_column(const Results *results, int summary_column) {
  const int column = FIRST_PARAMETER + results->study->plan.parameter_count + summary_column;
  return column < results->message_column ? column : column + 2;
}

static bool lay_out_columns(Results *results) {
  const Study *study = results->study;
  const int first_summary = FIRST_PARAMETER + study->plan.parameter_count;
  results->column_count = first_summary + study->summary_count + 2;
  Column *columns = results->columns = ARENA_NEW(&results->arena, Column, results->column_count);
  results->row = ARENA_NEW(&results->arena, SummaryValue, results->column_count);
  results->summary = ARENA_NEW(&results->arena, SummaryValue, study->summary_count);
  if (!columns || !results->row || !results->summary)
    return false;
  results->message_column = first_summary + summary_first_later_column(case_of(study->reading));
  results->warnings_column = results->message_column + 1;
  columns[CASE_COLUMN] = (Column){"case", "1", COLUMN_INTEGER, 0};
  columns[STATUS_COLUMN] = (Column){"status", "", COLUMN_TEXT, 0};
  for (int i = 0; i < study->plan.parameter_count; i++) {
    const Parameter *parameter = &study->plan.parameters[i];
    const char *unit = *parameter->facts.unit ? parameter->facts.unit : "1";
    columns[FIRST_PARAMETER + i] = parameter->numeric ? (Column){parameter->path, unit, COLUMN_NUMBER, 0}
                                                      : (Column){parameter->path, "", COLUMN_TEXT, 0};
  }
  for (int i = 0; i < study->summary_count; i++) {
    columns[table_column(results, i)] = study->summary_columns[i];
    columns[table_column(results, i)].length = 0;
  }
  columns[results->message_column] = (Column){"message", "", COLUMN_TEXT, 0};
  columns[results->warnings_column] = (Column){"warnings", "", COLUMN_TEXT, 0};
  for (int i = 0; i < DESCRIBED; i++)
    results->described_column[i] = summary_column(study, described[i]);
  results->stop_column = summary_column(study, "stop_reason");
  results->mode_column = summary_column(study, "failure_mode");
  results->seconds_column = summary_column(study, "solve_seconds");
  results->carry_column = summary_column(study, "can_carry_more");
  return true;
}

static bool load_result(Results *results, int index, Error *error) {
  if (!runner_answer(results->runner, index, &results->answer, error))
    return false;
  results->result = study_unpack(results->study, &results->answer, results->summary);
  return true;
}

// NULL when memory runs out.
static const char *in_one_cell(const char *warnings, Arena *arena) {
  const char *cell = "";
  for (const char *text = warnings; cell && *text; text = warning_after(text))
    cell = text_format(arena, "%s%s%s", cell, *cell ? " | " : "", text);
  return cell;
}

static bool load_row(Results *results, int index, Error *error) {
  const Plan *plan = &results->study->plan;
  Setting settings[MAX_PARAMETERS];
  arena_free(&results->row_arena);
  if (!plan_settings(plan, index, &results->row_arena, settings))
    return fail_out_of_memory(error);
  if (!load_result(results, index, error))
    return false;
  results->row[CASE_COLUMN].number = index;
  results->row[STATUS_COLUMN].text = status_names[results->result.status];
  for (int i = 0; i < plan->parameter_count; i++)
    results->row[FIRST_PARAMETER + i] = (SummaryValue){settings[i].number, settings[i].text};
  for (int i = 0; i < results->study->summary_count; i++)
    results->row[table_column(results, i)] = results->summary[i];
  results->row[results->message_column].text = results->result.message;
  results->row[results->warnings_column].text = in_one_cell(results->result.warnings, &results->row_arena);
  return results->row[results->warnings_column].text || fail_out_of_memory(error);
}

static void tally(Results *results, int index) {
  const CaseResult *result = &results->result;
  results->statuses[result->status]++;
  warning_groups_add(&results->warnings, index, result->warnings);
  if (result->status == CASE_COMPLETED) {
    const char *mode = results->summary[results->mode_column].text;
    if (strcmp(results->summary[results->stop_column].text, stop_reason_name(STOP_NOT_RUN)) == 0)
      mode = "earlier_collapse";
    mode = mode ? mode : "none";
    json_object_set_new(results->modes, mode,
                        json_integer(json_integer_value(json_object_get(results->modes, mode)) + 1));
    results->with_warnings += *result->message != 0;
    results->can_carry_more += results->summary[results->carry_column].number == 1;
  } else if (result->status != CASE_NOT_RUN && !results->first_problem) {
    results->first_problem =
        json_pack("{si,so}", "case", index, "message", json_text_or_null(result->message));
  }
  for (int i = 0; i < results->column_count; i++) {
    Column *column = &results->columns[i];
    if (column->type == COLUMN_TEXT)
      column->length = (int)fmax(column->length,
                                 rows_text_length(results->row[i].text ? strlen(results->row[i].text) : 0));
  }
}

// Where every value is negative, as under an upward load, the weak tail is the one nearest to zero.
static double sense_of(const double *values, int cases) {
  for (int i = 0; i < cases; i++)
    if (values[i] > 0)
      return 1;
  return -1;
}

// `values` has NAN for each case left out, which ranks as weaker than all others.
static json_t *describe(double *values, int cases, bool one_population) {
  const double sense = sense_of(values, cases);
  int left_out = 0;
  for (int i = 0; i < cases; i++) {
    left_out += isnan(values[i]) != 0;
    values[i] = isnan(values[i]) ? -INFINITY : sense * values[i];
  }
  if (left_out == cases)
    return NULL;
  gsl_sort(values, 1, (size_t)cases);
  const double weakest = sense * values[left_out], strongest = sense * values[cases - 1];
  const SampleMoments moments = moments_of(values + left_out, cases - left_out);
  json_t *figures = json_pack("{si,si}", "count", moments.count, "left_out", left_out);
  json_add_number(figures, "mean", sense * moments.mean);
  json_add_number(figures, "standard_deviation", moments.deviation);
  json_add_number(figures, "min", fmin(weakest, strongest));
  json_add_number(figures, "max", fmax(weakest, strongest));
  json_add_number(figures, "percentile_5", one_population ? sense * order_percentile(values, cases) : NAN);
  json_add_number(figures, "tolerance_limit",
                  one_population ? sense * order_tolerance_limit(values, cases) : NAN);
  return figures;
}

// The first pass: counts, statistics, and the lengths of the text columns.
static bool gather_statistics(Results *results, json_t *statistics, Error *error) {
  const Plan *plan = &results->study->plan;
  const size_t cases = (size_t)plan->case_count;
  Arena scratch = {0};
  double *values = ARENA_NEW(&scratch, double, (DESCRIBED * cases));
  if (!values)
    return fail_out_of_memory(error);
  bool ok = true;
  for (int index = 0; index < plan->case_count && (ok = load_row(results, index, error)); index++) {
    tally(results, index);
    for (int i = 0; i < DESCRIBED; i++) {
      const double value = results->summary[results->described_column[i]].number;
      values[i * cases + index] = results->result.status == CASE_COMPLETED && isfinite(value) ? value : NAN;
    }
  }
  const bool one_population =
      plan->sampling.variable_count > 0 && plan->sampling.sample_count == plan->case_count;
  for (int i = 0; ok && i < DESCRIBED; i++) {
    json_t *description = describe(values + i * cases, plan->case_count, one_population);
    if (description)
      json_object_set_new(statistics, described[i], description);
  }
  arena_free(&scratch);
  return ok;
}

static bool write_table(Results *results, Hdf5File *file, Csv *csv, Error *error) {
  Rows rows;
  Series seconds;
  if (!rows_open(&rows, file, "/cases", csv, results->columns, results->column_count, &results->arena))
    return fail_out_of_memory(error);
  series_create_array(&seconds, file, "/solve_seconds", "s", H5T_NATIVE_DOUBLE, 0, NULL);
  bool ok = true;
  for (int index = 0; index < results->study->plan.case_count && (ok = load_row(results, index, error));
       index++) {
    series_append(&seconds, &results->summary[results->seconds_column].number);
    results->row[table_column(results, results->seconds_column)].number = NAN;
    rows_add(&rows, results->row);
  }
  series_close(&seconds);
  rows_close(&rows);
  return ok;
}

static bool write_curves(Results *results, Hdf5File *file, Error *error) {
  static const Column columns[] = {{"stage", "1", COLUMN_INTEGER, 0},
                                   {"time_s", "s", COLUMN_NUMBER, 0},
                                   {"load_N", "N", COLUMN_NUMBER, 0},
                                   {"resistance_N", "N", COLUMN_NUMBER, 0},
                                   {"deflection_mm", "mm", COLUMN_NUMBER, 0}};
  Series points, offsets;
  series_create_table(&points, file, "/curves", columns, COUNT_OF(columns));
  series_create_array(&offsets, file, "/curve_offsets", "1", H5T_NATIVE_INT64, 0, NULL);
  int64_t offset = 0;
  series_append(&offsets, &offset);
  bool ok = true;
  for (int index = 0; index < results->study->plan.case_count && (ok = load_result(results, index, error));
       index++) {
    for (int i = 0; i < results->result.point_count; i++)
      series_append(&points, &results->result.curve[i]);
    offset += results->result.point_count;
    series_append(&offsets, &offset);
  }
  series_close(&offsets);
  series_close(&points);
  return ok;
}

static void summarise(const Results *results, Hdf5File *file, json_t *summary) {
  const Plan *plan = &results->study->plan;
  const char *paths[MAX_PARAMETERS];
  json_t *statuses = json_object(), *parameters = json_array();
  for (int status = 0; status < CASE_STATUS_COUNT; status++)
    json_object_set_new(statuses, status_names[status], json_integer(results->statuses[status]));
  for (int i = 0; i < plan->parameter_count; i++) {
    paths[i] = plan->parameters[i].path;
    json_array_append_new(parameters, json_pack("{ss,ss,ss}", "path", paths[i], "source",
                                                source_names[plan->parameters[i].source], "unit",
                                                results->columns[FIRST_PARAMETER + i].unit));
  }
  hdf5_write_texts(file, "/names/parameters", paths, plan->parameter_count);
  json_object_update_new(summary, json_pack("{si,so,si,sO?,so,sO}", "cases", plan->case_count, "statuses",
                                            statuses, "with_warnings", results->with_warnings,
                                            "first_problem", results->first_problem, "parameters", parameters,
                                            "failure_modes", results->modes));
  json_object_set_new(summary, "can_carry_more", json_integer(results->can_carry_more));
}

static void add_warnings(const Results *results, json_t *summary) {
  const int cases = results->study->plan.case_count;
  const json_t *problem = results->first_problem;
  if (problem)
    json_add_warning(summary,
                     "%d of %d cases did not complete and are left out of the statistics; their rows say "
                     "why. The first, which --case %.0f prints: %s",
                     cases - results->statuses[CASE_COMPLETED] - results->statuses[CASE_NOT_RUN], cases,
                     json_number_at(problem, "case"), json_text_at(problem, "message"));
  warning_groups_report(&results->warnings, "", "case", cases, summary);
}

bool study_write(const Study *study, Runner *runner, Hdf5File *file, Csv *csv, json_t *summary,
                 Error *error) {
  Results results = {.study = study, .runner = runner, .modes = json_object()};
  json_t *statistics = json_object();
  const bool ok = lay_out_columns(&results) ? gather_statistics(&results, statistics, error) &&
                                                  write_table(&results, file, csv, error) &&
                                                  (!study->plan.curves || write_curves(&results, file, error))
                                            : fail_out_of_memory(error);
  if (ok) {
    summarise(&results, file, summary);
    add_warnings(&results, summary);
  }
  json_object_set_new(summary, "statistics", statistics);
  json_decref(results.modes);
  json_decref(results.first_problem);
  bytes_free(&results.answer);
  arena_free(&results.row_arena);
  arena_free(&results.arena);
  return ok;
}

// The table of simulated beams, and each cell's characteristic values.
#include "base/statistics.h"
#include "commands/characterise/characterise.h"
#include "commands/common/warning_groups.h"
#include "results/json.h"
#include "results/rows.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
  CELL,
  BEAM,
  MODE,
  FAILURE_X,
  PEAK_LOAD,
  FIRST_RUPTURE_MOR,
  MOR,
  BUMPER_MOR,
  MOE,
  APPARENT_MOE,
  MOE_AFTER_BUMPER,
  COLUMNS
};

static const Column beam_columns[COLUMNS] = {
    {"cell", "", COLUMN_TEXT, 0},
    {"beam", "1", COLUMN_INTEGER, 0},
    {"failure_mode", "", COLUMN_TEXT, 24},
    {"failure_x_mm", "mm", COLUMN_NUMBER, 0},
    {"peak_load_N", "N", COLUMN_NUMBER, 0},
    {"first_rupture_mor_MPa", "MPa", COLUMN_NUMBER, 0},
    {"mor_MPa", "MPa", COLUMN_NUMBER, 0},
    {"bumper_mor_MPa", "MPa", COLUMN_NUMBER, 0},
    {"moe_MPa", "MPa", COLUMN_NUMBER, 0},
    {"apparent_moe_MPa", "MPa", COLUMN_NUMBER, 0},
    {"moe_after_bumper_MPa", "MPa", COLUMN_NUMBER, 0},
};

// Of one cell.
typedef struct {
  double *values[COLUMNS]; // from FIRST_RUPTURE_MOR on
  int counts[COLUMNS];
  int beams, modes[MODE_COUNT], floored, bumper_first;
  WarningGroups warnings;
} Tally;

// All on the gross section (D7199, 4.9).
static void fill_row(const Layup *layup, const TestResult *result, SummaryValue *row) {
  const double modulus = layup->width * layup->depth * layup->depth / 6, inertia = modulus * layup->depth / 2;
  const double stress = layup->peak_moment / modulus, stiffness = layup->unit_flexibility / inertia;
  row[MODE].text = failure_mode_names[result->mode];
  row[FAILURE_X].number = result->failure_x;
  row[PEAK_LOAD].number = result->peak * layup->load;
  row[MOR].number = stress * result->peak;
  row[FIRST_RUPTURE_MOR].number = stress * fmin(result->first_rupture, result->peak);
  row[BUMPER_MOR].number = layup->has_bumper ? stress * fmin(result->bumper_rupture, result->peak) : NAN;
  row[MOE].number = stiffness / result->flexibility;
  row[APPARENT_MOE].number = stiffness / (result->flexibility + layup->shear_flexibility);
  row[MOE_AFTER_BUMPER].number = stiffness / result->flexibility_after_bumper;
}

static void count_beam(Tally *tally, const TestResult *result, const SummaryValue *row) {
  tally->beams++;
  tally->modes[result->mode]++;
  tally->floored += result->floored > 0;
  tally->bumper_first += result->bumper_rupture < result->peak;
  for (int column = FIRST_RUPTURE_MOR; column < COLUMNS; column++)
    if (isfinite(row[column].number))
      tally->values[column][tally->counts[column]++] = row[column].number;
}

static json_t *describe_limit(SampleMoments plain, SampleMoments logarithms, double confidence,
                              double by_order) {
  const double factor = tolerance_factor(plain.count, confidence);
  json_t *limit = json_object();
  json_add_number(limit, "normal", plain.mean - factor * plain.deviation);
  json_add_number(limit, "lognormal", exp(logarithms.mean - factor * logarithms.deviation));
  json_add_number(limit, "order_statistics", by_order);
  return limit;
}

static json_t *describe_column(const Tally *tally, int column) {
  double *values = tally->values[column];
  const int count = tally->counts[column];
  if (count == 0)
    return json_null();
  gsl_sort(values, 1, (size_t)count);
  const SampleMoments plain = moments_of(values, count), logarithms = moments_of_logarithms(values, count);
  json_t *description = json_object();
  json_add_number(description, "mean", plain.mean);
  json_add_number(description, "cov", plain.deviation / plain.mean);
  json_add_number(description, "standard_error", plain.deviation / sqrt(count));
  if (column >= MOE)
    return description;
  json_t *exclusion =
      describe_limit(plain, logarithms, EXCLUSION_CONFIDENCE, order_percentile(values, count));
  json_add_number(exclusion, "standard_error", order_percentile_error(values, count));
  json_object_set_new(description, "exclusion_limit", exclusion);
  json_object_set_new(
      description, "tolerance_limit",
      describe_limit(plain, logarithms, TOLERANCE_CONFIDENCE, order_tolerance_limit(values, count)));
  return description;
}

static json_t *describe_modes(const Tally *tally) {
  json_t *modes = json_object();
  for (int mode = 0; mode < MODE_COUNT; mode++) {
    if (tally->modes[mode] == 0)
      continue;
    const double share = (double)tally->modes[mode] / tally->beams;
    json_object_set_new(
        modes, failure_mode_names[mode],
        json_pack("{sf,sf}", "share", share, "standard_error", sqrt(share * (1 - share) / tally->beams)));
  }
  return modes;
}

static json_t *describe_grade(const Grade *grade) {
  json_t *description = json_object();
  for (int p = 0; p < PROPERTIES; p++) {
    const Distribution *property = &grade->properties[p];
    json_object_set_new(
        description, property_names[p],
        json_pack("{ss,sf,sf,sf,si,so}", "distribution", distribution_names[property->kind], "mean_MPa",
                  property->mean, "cov", property->cov, "percentile_5_MPa",
                  distribution_value(property, gsl_cdf_ugaussian_Pinv(LOWER_FRACTION)), "tests",
                  grade->tested[p].count, "tested_percentile_5_MPa",
                  json_number_or_null(grade->tested[p].count ? grade->tested[p].percentile : NAN)));
  }
  json_t *correlations = json_object();
  for (int p = PROPERTIES - 1; p >= 0; p--)
    json_add_number(correlations, pair_names[p], grade->correlations[p]);
  json_object_set_new(description, "correlations", correlations);
  return description;
}

static json_t *describe_cell(const Cell *cell, const Tally *tally) {
  const Layup *layup = &cell->layup;
  json_t *description = json_pack("{ss,ss,si,si,si}", "name", cell->name, "method",
                                  layup->by_sections ? "sections" : "beam-model", "beams", tally->beams,
                                  "unfinished", tally->modes[MODE_UNFINISHED], "floored", tally->floored);
  json_add_number(description, "width_mm", layup->width);
  json_add_number(description, "depth_mm", layup->depth);
  json_add_number(description, "span_mm", layup->span.right - layup->span.left);
  json_add_number(description, "tension_ratio_percent", 100 * layup->tension_ratio);
  json_add_number(description, "compression_ratio_percent", 100 * layup->compression_ratio);
  for (int column = FIRST_RUPTURE_MOR; column < COLUMNS; column++)
    json_object_set_new(description, beam_columns[column].name, describe_column(tally, column));
  json_add_number(description, "bumper_first_share",
                  layup->has_bumper ? (double)tally->bumper_first / tally->beams : NAN);
  json_object_set_new(description, "failure_modes", describe_modes(tally));
  json_t *grades = json_object();
  for (const Member *member = layup->members; member < layup->members + layup->member_count; member++)
    if (member->timber)
      json_object_set_new(grades, layup->grades[member->material].name,
                          describe_grade(&layup->grades[member->material]));
  json_object_set_new(description, "grades", grades);
  return description;
}

// The reader's list holds only so many, which all the cells together may pass.
static void add_reading_warnings(const Reading *reading, json_t *summary) {
  const json_t *said = json_object_get(summary, "warnings");
  for (int i = 0; i < reading->warning_count; i++) {
    bool known = false;
    for (size_t j = 0; j < json_array_size(said); j++)
      known |= strcmp(json_string_value(json_array_get(said, j)), reading->warnings[i]) == 0;
    if (!known)
      json_add_warning(summary, "%s", reading->warnings[i]);
  }
}

static void add_warnings(const Cell *cell, const Tally *tally, json_t *summary) {
  add_reading_warnings(&cell->reading, summary);
  if (tally->modes[MODE_UNFINISHED] > 0)
    json_add_warning(summary,
                     "%s: the analysis of %d beams ended early; each counts with the load it had reached, "
                     "which may be too low",
                     cell->name, tally->modes[MODE_UNFINISHED]);
  if (tally->floored > 0)
    json_add_warning(summary,
                     "%s: in %d beams a normal or uniform variable fell near or below zero and was raised to "
                     "1%% of its mean; a lognormal or Weibull one cannot",
                     cell->name, tally->floored);
  char owner[ERROR_MESSAGE_SIZE];
  (void)snprintf(owner, sizeof owner, "cell '%s', ", cell->name);
  warning_groups_report(&tally->warnings, owner, "beam", tally->beams, summary);
}

static bool write_cell(const Characterisation *whole, int index, Runner *runner, Rows *rows, json_t *cells,
                       json_t *summary, Error *error) {
  const Cell *cell = &whole->cells[index];
  Arena arena = {0};
  Bytes answer = {0};
  Tally tally = {0};
  bool ok = true;
  for (int column = FIRST_RUPTURE_MOR; ok && column < COLUMNS; column++) {
    tally.values[column] = ARENA_NEW(&arena, double, whole->samples);
    ok = tally.values[column] || fail_out_of_memory(error);
  }
  for (int beam = 0; ok && beam < whole->samples; beam++) {
    ok = runner_answer(runner, index * whole->samples + beam, &answer, error);
    if (answer.size == 0)
      continue;
    SummaryValue row[COLUMNS] = {[CELL].text = cell->name, [BEAM].number = beam};
    fill_row(&cell->layup, (const TestResult *)answer.data, row);
    count_beam(&tally, (const TestResult *)answer.data, row);
    warning_groups_add(&tally.warnings, beam, (const char *)answer.data + sizeof(TestResult));
    rows_add(rows, row);
  }
  if (ok) {
    json_array_append_new(cells, describe_cell(cell, &tally));
    add_warnings(cell, &tally, summary);
  }
  bytes_free(&answer);
  arena_free(&arena);
  return ok;
}

bool characterisation_write(const Characterisation *whole, Runner *runner, Hdf5File *file, Csv *csv,
                            json_t *summary, Error *error) {
  Column columns[COLUMNS];
  memcpy(columns, beam_columns, sizeof columns);
  for (int i = 0; i < whole->cell_count; i++)
    columns[CELL].length = (int)fmax(columns[CELL].length, rows_text_length(strlen(whole->cells[i].name)));
  Arena arena = {0};
  Rows rows;
  if (!rows_open(&rows, file, "/beams", csv, columns, COLUMNS, &arena))
    return fail_out_of_memory(error);
  json_t *cells = json_array();
  bool ok = true;
  for (int i = 0; ok && i < whole->cell_count; i++)
    ok = write_cell(whole, i, runner, &rows, cells, summary, error);
  json_object_set_new(summary, "seed", json_integer((json_int_t)whole->seed));
  json_object_set_new(summary, "cells", cells);
  json_object_set_new(summary, "acceptance",
                      ok && whole->tested ? acceptance_table(whole, cells) : json_null());
  rows_close(&rows);
  arena_free(&arena);
  return ok;
}

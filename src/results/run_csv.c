// The history as CSV, read back from the result so that a long run needs no more memory than a short one.
#include "results/run_file.h"

#include <math.h>

enum { ROWS_AT_ONCE = 512 };

// NAN outside the SDOF system's history.
static double interpolate(const Sdof *sdof, const double *values, double time) {
  const double *times = sdof->time;
  int low = 0, high = sdof->count - 1;
  if (high < 1 || time < times[0] || time > times[high] * (1 + 1e-9))
    return NAN;
  while (high - low > 1) {
    int middle = (low + high) / 2;
    *(times[middle] <= time ? &low : &high) = middle;
  }
  return values[low] + (values[high] - values[low]) * (time - times[low]) / (times[high] - times[low]);
}

static bool has_sdof(const Case *input) {
  for (int index = 0; index < input->stage_count; index++)
    if (input->stages[index].one_mass)
      return true;
  return false;
}

static void write_header(const RunFile *file, Csv *csv) {
  for (int column = 0; column < file->history.count; column++)
    csv_text(csv, file->history.columns[column].name);
  if (has_sdof(file->input)) {
    csv_text(csv, "one_mass.deflection_mm");
    csv_text(csv, "one_mass.resistance_N");
  }
  csv_end_row(csv);
}

static void write_row(const RunFile *file, const Cell *row, const Sdof *sdof, Csv *csv) {
  int64_t stage = row[HISTORY_STAGE].integer;
  csv_text(csv, file->input->stages[stage].name);
  for (int column = HISTORY_TIME; column < file->history.count; column++)
    csv_number(csv, row[column].number);
  if (has_sdof(file->input)) {
    csv_number(csv, interpolate(&sdof[stage], sdof[stage].deflection, row[HISTORY_TIME].number));
    csv_number(csv, interpolate(&sdof[stage], sdof[stage].resistance, row[HISTORY_TIME].number));
  }
  csv_end_row(csv);
}

bool run_file_write_csv(RunFile *file, const Sdof *sdof, Csv *csv, Error *error) {
  Series *history = &file->series[RUN_HISTORY];
  Cell *rows = ARENA_NEW(&file->arena, Cell, ROWS_AT_ONCE * file->history.count);
  if (!rows)
    return fail_out_of_memory(error);
  write_header(file, csv);
  for (size_t first = 0; first < history->shape[0]; first += ROWS_AT_ONCE) {
    size_t count = history->shape[0] - first < ROWS_AT_ONCE ? history->shape[0] - first : ROWS_AT_ONCE;
    series_read(history, first, count, rows);
    if (file->hdf5.failure)
      return hdf5_flush(&file->hdf5, error);
    for (size_t index = 0; index < count; index++)
      write_row(file, rows + index * file->history.count, sdof, csv);
  }
  return csv_close(csv, error);
}

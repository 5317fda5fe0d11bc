#include "results/run_file.h"

#include "base/progress.h"

static const double commit_interval = 0.5;  // s
static const size_t commit_bytes = 2 << 20; // bounds what a full disk loses

static bool write_names(RunFile *file) {
  const Case *input = file->input;
  const char **names = ARENA_NEW(&file->arena, const char *,
                                 input->stage_count + input->reinforcement_count + input->material_count);
  if (!names)
    return false;
  for (int index = 0; index < input->stage_count; index++)
    names[index] = input->stages[index].name;
  hdf5_write_texts(&file->hdf5, "/names/stages", names, input->stage_count);
  for (int index = 0; index < input->reinforcement_count; index++)
    names[index] = input->reinforcements[index].name;
  hdf5_write_texts(&file->hdf5, "/names/reinforcement", names, input->reinforcement_count);
  for (int index = 0; index < input->material_count; index++)
    names[index] = input->materials[index].name;
  hdf5_write_texts(&file->hdf5, "/names/materials", names, input->material_count);
  return true;
}

static void write_layout(Hdf5File *file, const Case *input, const Layout *layout) {
  hdf5_write_doubles(file, "/layout/node_x", "mm", layout->node_x, layout->node_count);
  hdf5_write_doubles(file, "/layout/point_x", "mm", layout->point_x, layout->point_count);
  hdf5_write_doubles(file, "/layout/point_weight", "mm", layout->point_weight, layout->point_count);
  double support_x[MAX_SUPPORTS];
  for (int index = 0; index < input->support_count; index++)
    support_x[index] = input->supports[index].at;
  hdf5_write_doubles(file, "/layout/support_x", "mm", support_x, input->support_count);
  if (layout->solid)
    return;
  hdf5_write_doubles(file, "/layout/node_mass", "tonne", layout->node_mass, layout->node_count);
  hdf5_write_doubles(file, "/layout/fibre_bottom", "mm", layout->fibre_bottom, layout->fibre_count);
  hdf5_write_doubles(file, "/layout/fibre_top", "mm", layout->fibre_top, layout->fibre_count);
  hdf5_write_ints(file, "/layout/fibre_material", "1", layout->fibre_material, layout->fibre_count);
  hdf5_write_ints(file, "/layout/fibre_reinforcement", "1", layout->fibre_reinforcement, layout->fibre_count);
}

static bool has_fibres(const RunFile *file) {
  return file->input->output.fibres && file->input->output.fields != FIELDS_NONE && !file->layout.solid;
}

static void create_series(RunFile *file) {
  Hdf5File *hdf5 = &file->hdf5;
  Series *series = file->series;
  series_create_table(&series[RUN_HISTORY], hdf5, "/history", file->history.columns, file->history.count);
  series_create_table(&series[RUN_FIELDS], hdf5, "/fields", file->fields.columns, file->fields.count);
  series_create_table(&series[RUN_EVENTS], hdf5, "/events", event_columns, EVENT_COLUMNS);
  if (!has_fibres(file))
    return;
  hsize_t shape[] = {file->layout.point_count, file->layout.fibre_count};
  series_create_array(&series[RUN_STRAIN], hdf5, "/fibres/strain", "1", H5T_NATIVE_FLOAT, 2, shape);
  series_create_array(&series[RUN_STRESS], hdf5, "/fibres/stress", "MPa", H5T_NATIVE_FLOAT, 2, shape);
  series_create_array(&series[RUN_CONDITION], hdf5, "/fibres/condition", "1", H5T_NATIVE_UINT8, 2, shape);
}

bool run_file_begin(RunFile *file, const Case *input, const Layout *layout, Error *error) {
  file->input = input;
  file->layout = *layout;
  if (!history_table(input, &file->arena, &file->history) ||
      !field_table(input, layout, &file->arena, &file->fields) || !write_names(file) ||
      (layout->solid && !solid_file_begin(&file->solid, &file->hdf5, input, layout->solid, &file->arena)))
    return fail_out_of_memory(error);
  write_layout(&file->hdf5, input, layout);
  create_series(file);
  hdf5_write_array(&file->hdf5, "/committed", "1", H5T_NATIVE_INT64, 1, &(hsize_t){3}, (int64_t[3]){0});
  if (!file->hdf5.failure)
    file->committed = H5Dopen2(file->hdf5.id, "/committed", H5P_DEFAULT);
  file->next_commit = wall_seconds() + commit_interval;
  return hdf5_flush(&file->hdf5, error);
}

static void append(RunFile *file, int series, const void *row) {
  series_append(&file->series[series], row);
  file->uncommitted_bytes += file->series[series].row_size;
}

bool run_file_add_sample(RunFile *file, const Sample *sample, Error *error) {
  bool due = file->uncommitted_bytes > commit_bytes || wall_seconds() > file->next_commit;
  if ((due || file->hdf5.failure) && !run_file_commit(file, error))
    return false;
  history_row(file->input, sample, file->history.row);
  append(file, RUN_HISTORY, file->history.row);
  return true;
}

void run_file_add_frame(RunFile *file, const Frame *frame) {
  field_row(file->input, &file->layout, frame, file->fields.row);
  append(file, RUN_FIELDS, file->fields.row);
  if (frame->solid)
    file->uncommitted_bytes += solid_file_add_frame(&file->solid, file->input, frame);
  if (!has_fibres(file))
    return;
  append(file, RUN_STRAIN, frame->fibre_strain);
  append(file, RUN_STRESS, frame->fibre_stress);
  append(file, RUN_CONDITION, frame->fibre_condition);
}

void run_file_add_event(RunFile *file, const Event *event) {
  EventRow row = event_row(event);
  append(file, RUN_EVENTS, &row);
}

enum { SDOF_COLUMNS = 5, CURVE_COLUMNS = 2 }; // a resistance curve has the first two

static void write_arrays_as_table(Hdf5File *file, const char *name, const Column *columns, int count,
                                  const double *const *arrays, int rows) {
  Series series;
  series_create_table(&series, file, name, columns, count);
  for (int index = 0; index < rows; index++) {
    double row[SDOF_COLUMNS];
    for (int column = 0; column < count; column++)
      row[column] = arrays[column][index];
    series_append(&series, row);
  }
  series_close(&series);
}

void run_file_add_sdof(RunFile *file, int stage, const Sdof *sdof) {
  static const Column columns[SDOF_COLUMNS] = {
      {"deflection_mm", "mm", COLUMN_NUMBER, 0}, {"resistance_N", "N", COLUMN_NUMBER, 0},
      {"time_s", "s", COLUMN_NUMBER, 0},         {"velocity_mm_per_s", "mm/s", COLUMN_NUMBER, 0},
      {"load_N", "N", COLUMN_NUMBER, 0},
  };
  const double *history[] = {sdof->deflection, sdof->resistance, sdof->time, sdof->velocity, sdof->load};
  const double *curve[] = {sdof->curve_deflection, sdof->curve_resistance};
  char name[48];
  snprintf(name, sizeof name, "/one_mass/%d", stage);
  write_arrays_as_table(&file->hdf5, name, columns, SDOF_COLUMNS, history, sdof->count);
  snprintf(name, sizeof name, "/one_mass_curve/%d", stage);
  write_arrays_as_table(&file->hdf5, name, columns, CURVE_COLUMNS, curve, sdof->curve_count);
}

// The counts reach the disk only after the rows that they count.
bool run_file_commit(RunFile *file, Error *error) {
  for (int index = 0; index < RUN_SERIES_COUNT; index++)
    series_write(&file->series[index]);
  for (int index = 0; index < SOLID_SERIES_COUNT; index++)
    series_write(&file->solid.series[index]);
  if (!hdf5_flush(&file->hdf5, error))
    return false;
  int64_t counts[3];
  for (int index = 0; index < 3; index++)
    counts[index] = (int64_t)file->series[index].shape[0];
  hdf5_check(&file->hdf5, H5Dwrite(file->committed, H5T_NATIVE_INT64, H5S_ALL, H5S_ALL, H5P_DEFAULT, counts));
  file->committed_rows = counts[RUN_HISTORY];
  file->uncommitted_bytes = 0;
  file->next_commit = wall_seconds() + commit_interval;
  return hdf5_flush(&file->hdf5, error);
}

bool run_file_close(RunFile *file, Error *error) {
  for (int index = 0; index < RUN_SERIES_COUNT; index++)
    series_close(&file->series[index]);
  for (int index = 0; index < SOLID_SERIES_COUNT; index++)
    series_close(&file->solid.series[index]);
  if (file->committed > 0)
    H5Dclose(file->committed);
  file->committed = 0;
  arena_free(&file->arena);
  return hdf5_close(&file->hdf5, error);
}

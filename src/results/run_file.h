// The result file of a run (docs/result-format.md), written as the analysis goes.
#pragma once

#include "analysis/sdof.h"
#include "results/csv.h"
#include "results/run_tables.h"
#include "results/solid_file.h"

// The first three are counted by /committed, in this order.
enum { RUN_HISTORY, RUN_FIELDS, RUN_EVENTS, RUN_STRAIN, RUN_STRESS, RUN_CONDITION, RUN_SERIES_COUNT };

typedef struct {
  Hdf5File hdf5; // the caller creates it
  const Case *input;
  Layout layout; // only its counts outlast the analysis
  Arena arena;
  RunTable history, fields;
  Series series[RUN_SERIES_COUNT];
  SolidFile solid;
  hid_t committed;
  double next_commit; // s
  size_t uncommitted_bytes;
  int64_t committed_rows; // of the history
} RunFile;

// Makes every dataset that steps will need.
bool run_file_begin(RunFile *file, const Case *input, const Layout *layout, Error *error);

// A sample commits what came before it, if that is much or has waited long.
bool run_file_add_sample(RunFile *file, const Sample *sample, Error *error);
void run_file_add_frame(RunFile *file, const Frame *frame);
void run_file_add_event(RunFile *file, const Event *event);
void run_file_add_sdof(RunFile *file, int stage, const Sdof *sdof);

// After this, all that was added survives SIGKILL.
bool run_file_commit(RunFile *file, Error *error);

// Copies the committed history. `sdof` has an entry for each stage, empty where there is none.
bool run_file_write_csv(RunFile *file, const Sdof *sdof, Csv *csv, Error *error);

bool run_file_close(RunFile *file, Error *error); // harmless on a zeroed RunFile

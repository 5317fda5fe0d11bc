// What the commands that run many jobs share: the case, the files, progress and the summary.
#pragma once

#include "batch/runner.h"
#include "case/reading.h"
#include "commands/common/command.h"
#include "results/csv.h"

#include <jansson.h>

typedef struct {
  const char *kind; // of the result file
  const char *noun; // "cases"
  void *context;

  // On every rank. Fills `count`, `context` and `run`, and may add to the case's `fingerprint`.
  bool (*prepare)(void *context, Reading *reading, Jobs *jobs, Error *error);

  // On the leading rank, also after an interruption. `csv` may be NULL. What it adds to the summary's
  // `warnings` is printed.
  bool (*write)(void *context, Runner *runner, Hdf5File *file, Csv *csv, json_t *summary, Error *error);

  // Last: prints the summary, if `in_words`. False sets the exit status.
  bool (*conclude)(const json_t *summary, bool in_words, Error *error);
} BatchCommand;

bool batch_command_run(const BatchCommand *batch, const Options *options, Error *error);

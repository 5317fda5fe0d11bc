// Runs the cases of a study, and turns their answers into its results.
#pragma once

#include "batch/runner.h"
#include "commands/study/plan.h"
#include "results/csv.h"
#include "results/summary_keys.h"

typedef struct {
  Reading *reading;
  Plan plan;
  Column *summary_columns; // those of the case as written
  int summary_count;
} Study;

bool study_prepare(Reading *reading, Study *study, Error *error);

// The job of a runner, whose context is the Study.
bool study_run_case(void *context, int index, Bytes *answer, Error *error);

// Writes the study's datasets and, unless it is NULL, `csv`; adds its keys to `summary`.
bool study_write(const Study *study, Runner *runner, Hdf5File *file, Csv *csv, json_t *summary, Error *error);

typedef enum {
  CASE_COMPLETED,
  CASE_INVALID,
  CASE_SOLVER_FAILED,
  CASE_FAILED,
  CASE_NOT_RUN,
  CASE_STATUS_COUNT
} CaseStatus;

typedef struct {
  int64_t stage;
  double time, load, resistance, deflection;
} CurvePoint;

// An answer unpacked; it points into the answer's bytes.
typedef struct {
  CaseStatus status;
  const char *message;
  const char *warnings; // the texts of a WarningList
  const CurvePoint *curve;
  int point_count;
} CaseResult;

// Also fills a value for each of the study's summary columns.
CaseResult study_unpack(const Study *study, const Bytes *answer, SummaryValue *values);

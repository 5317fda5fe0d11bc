// Characteristic values after ASTM D7199, from simulated beams.
#pragma once

#include "batch/runner.h"
#include "commands/characterise/specimen.h"
#include "results/csv.h"

#include <jansson.h>

enum { MAX_CELLS = 100, MAX_BEAMS = 10000000 };

// The user's own tests of a cell's beams.
typedef struct {
  int count, moe_count;
  double *mor, *moe;
  int modes[MODE_COUNT]; // how many were seen of each
} BeamTests;

// One size and reinforcement of beam: the case with some values changed.
typedef struct {
  const char *name;
  Reading reading;
  Layup layup;
  BeamTests tests;
} Cell;

typedef struct {
  Cell *cells;
  int cell_count, samples; // the latter for each cell
  uint64_t seed;
  bool tested;
  bool apparent_moe, lognormal_tests; // how the tests' MOE was measured, and their MOR is fitted
  Specimen specimen;
} Characterisation;

// Adds the files that only the cells name to `fingerprint`. Always call `characterisation_free`.
bool characterisation_prepare(Reading *reading, Characterisation *whole, uint64_t *fingerprint, Error *error);
void characterisation_free(Characterisation *whole);

// The job of a runner, whose context is the Characterisation: one beam, with a TestResult and the texts of a
// WarningList for its answer.
bool characterisation_run_beam(void *context, int job, Bytes *answer, Error *error);

// Writes /beams and, unless it is NULL, `csv`; adds its keys to `summary`.
bool characterisation_write(const Characterisation *whole, Runner *runner, Hdf5File *file, Csv *csv,
                            json_t *summary, Error *error);

// ---- Section 5 of D7199

bool beam_tests_read(Reading *reading, const Value *block, Characterisation *whole);

// Compares the tests with the summaries of the cells.
json_t *acceptance_table(const Characterisation *whole, const json_t *cells);

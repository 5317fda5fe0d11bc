// The cases of a study: every row of its table, at every point of its grid, with every random sample.
#pragma once

#include "base/sampling.h"
#include "case/reading.h"
#include "schema/path.h"
#include "table/table.h"

enum { MAX_CASES = 10000000, MAX_PARAMETERS = 400 };

typedef enum { SOURCE_TABLE, SOURCE_VARY, SOURCE_RANDOM } Source;

// One varied path.
typedef struct {
  const char *path;
  Source source;
  PathFacts facts;    // `unit` and `factor` are those of its column in the results
  bool numeric;       // else that column is text
  const char *origin; // for messages about its values
  int count, stride;  // a case takes value number case / stride % count

  const Node *list; // of a grid; NULL for a range
  double from, to;
  int index;                // its column of the table, or its random variable
  const char *heading_unit; // of a table's column, or NULL
} Parameter;

typedef struct {
  Document base; // without its study
  Parameter *parameters;
  int parameter_count, case_count;
  int *setting_order; // outer paths before those inside them
  Table table;
  Sampling sampling;
  bool hypercube, curves;
} Plan;

// What a parameter is in one case.
typedef struct {
  double number;    // in the parameter's unit, or NAN
  const char *text; // as written; NULL for a computed number; "" leaves the case's own value
  const Node *node; // of a list
} Setting;

// Reads the case's `study` block. Before drawing from a Latin hypercube, call `sampling_stratify`.
bool plan_read(Reading *reading, const Value *study, Plan *plan);

// Text goes to `arena`. False when memory runs out.
bool plan_settings(const Plan *plan, int index, Arena *arena, Setting *settings);
bool plan_setting(const Plan *plan, const Parameter *parameter, int value, Arena *arena, Setting *setting);

bool plan_document(const Plan *plan, int index, Arena *arena, Document *document, Error *error);

// Folds in the files that only the varied values name.
uint64_t plan_fingerprint(const Plan *plan, uint64_t fingerprint);

// ---- Shared by the readers of the block's parts

// Adds a parameter for `path`, which is written at `place`. NULL after a refusal.
Parameter *plan_add(Reading *reading, Plan *plan, const Value *place, const char *path, Source source);

// Reads a quantity of the parameter's dimension into its unit; with `sets_unit`, that becomes the node's.
bool parameter_quantity(Reading *reading, const Value *place, const char *name, const Node *node,
                        Parameter *parameter, bool sets_unit, double *number);

bool plan_read_random(Reading *reading, const Value *study, Plan *plan);

// The columns of a run's history, fields and events, and their rows.
#pragma once

#include "analysis/outcome.h"
#include "base/arena.h"
#include "results/column.h"

typedef union {
  double number;
  int64_t integer;
} Cell;

typedef struct {
  Column *columns;
  int count;
  Cell *row; // filled by the functions below
} RunTable;

enum { HISTORY_STAGE, HISTORY_TIME }; // the first columns
enum { EVENT_NAME_SIZE = 32 };

// These return false when memory runs out.
bool history_table(const Case *input, Arena *arena, RunTable *table);
bool field_table(const Case *input, const Layout *layout, Arena *arena, RunTable *table);
bool bond_table(const Case *input, int point_count, Arena *arena,
                RunTable *table); // only the reinforcement's

void history_row(const Case *input, const Sample *sample, Cell *row);
void field_row(const Case *input, const Layout *layout, const Frame *frame, Cell *row);
void bond_row(const Case *input, int point_count, int sample, const ReinforcementFrame *frames, Cell *row);

typedef struct {
  char kind[EVENT_NAME_SIZE];
  int64_t stage, step, reinforcement;
  double x, height, time, load_factor, load, deflection;
} EventRow;

enum { EVENT_COLUMNS = 10 };
extern const Column event_columns[EVENT_COLUMNS];

EventRow event_row(const Event *event);

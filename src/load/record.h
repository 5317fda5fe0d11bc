// A measured pressure record, taken from a table.
#pragma once

#include "load/pulse.h"
#include "table/table.h"

// The keys of the same names. Text left out is NULL, and a number NAN.
typedef struct {
  const char *column, *time_column; // a heading, or a number from 1
  const char *unit, *time_unit;
  double interval;
  double start, end; // on the record's clock
  double scale, baseline;
} RecordOptions;

enum { MAX_RECORD_WARNINGS = 4 };

typedef struct {
  Pulse pulse;
  double start; // the time on the record's clock at which the pulse's own starts
  const char *warnings[MAX_RECORD_WARNINGS];
  int warning_count;
} Record;

// The record lives in `arena` and keeps nothing of the table.
bool record_from_table(const Table *table, const RecordOptions *options, Arena *arena, Record *record,
                       Error *error);

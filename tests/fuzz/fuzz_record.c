// libFuzzer target for the table and record readers. Whatever they accept must be a sound pulse.
#include "base/text.h"
#include "load/record.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_pulse(const Pulse *pulse) {
  if (pulse->count < 2 || pulse->time[0] != 0 || !isfinite(pulse_positive_phase(pulse).impulse))
    abort();
  for (int i = 1; i < pulse->count; i++)
    if (!(pulse->time[i] >= pulse->time[i - 1]) || !isfinite(pulse_pressure(pulse, pulse->time[i])) ||
        !isfinite(pulse->impulse[i]))
      abort();
}

static void read_record(const Table *table, Arena *arena) {
  static const RecordOptions choices[] = {
      {NULL, NULL, NULL, NULL, NAN, NAN, NAN, NAN, NAN},
      {"2", "1", "kPa", "ms", NAN, NAN, NAN, 2, 1e-3},
      {"p", NULL, "psi", NULL, 1e-3, 1e-3, 5e-3, 1, NAN},
  };
  for (size_t i = 0; i < sizeof choices / sizeof *choices; i++) {
    Record record;
    Error error;
    if (record_from_table(table, &choices[i], arena, &record, &error))
      check_pulse(&record.pulse);
  }
}

static void read_list(const Table *table) {
  for (int column = 0; column < table->column_count; column++)
    for (int row = 0; row < table->row_count; row++) {
      double number;
      Error error;
      if (table_holds_number(table, row, column) && table_number(table, row, column, &number, &error) &&
          !isfinite(number))
        abort();
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Arena arena = {0};
  Text text;
  Error error;
  Table table;
  if (text_decode(data, size, "fuzz", &arena, &text, &error)) {
    if (table_parse(arena_copy_text(&arena, text.bytes), "fuzz", TABLE_RECORD, &arena, &table, &error))
      read_record(&table, &arena);
    if (table_parse(text.bytes, "fuzz", TABLE_LIST, &arena, &table, &error))
      read_list(&table);
  }
  arena_free(&arena);
  return 0;
}

#include "load/record.h"

#include "base/text.h"
#include "load/channels.h"

#include <math.h>

#define QUIET 0.05            // of the peak: below it a reading is taken for noise
#define NOTICED 0.01          // of the peak: an offset of the gauge that is worth a warning
#define BEYOND_MEASURING 1e12 // s or MPa; oscilloscopes mark an overload by 9.9e37

static void warn(Record *record, const char *text) {
  if (text && record->warning_count < MAX_RECORD_WARNINGS)
    record->warnings[record->warning_count++] = text;
}

static bool check_order(const Table *table, const double *time, int row, Error *error) {
  if (row >= 1 && time[row] < time[row - 1])
    return fail(error, ERROR_INPUT,
                "%s:%d: time goes back, from %.9g s to %.9g s; keep one shot in the file, in order of time",
                table->path, table->lines[row], time[row - 1], time[row]);
  if (row >= 2 && time[row] == time[row - 2])
    return fail(
        error, ERROR_INPUT,
        "%s:%d: three readings have the time %.9g s; save the times with more digits, or give `interval`",
        table->path, table->lines[row], time[row]);
  return true;
}

// The whole record, on its own clock.
static bool read_readings(const Table *table, const RecordOptions *options, Arena *arena, Pulse *readings,
                          Error *error) {
  Channels channels;
  if (!channels_choose(table, options, &channels, error))
    return false;
  int count = table->row_count;
  double *time = ARENA_NEW(arena, double, count);
  double *pressure = ARENA_NEW(arena, double, count);
  double *impulse = ARENA_NEW(arena, double, count);
  if (!time || !pressure || !impulse)
    return fail_out_of_memory(error);
  double factor = channels.pressure_factor * (isnan(options->scale) ? 1 : options->scale);
  double baseline = isnan(options->baseline) ? 0 : options->baseline;
  for (int row = 0; row < count; row++) {
    if ((channels.time >= 0 && !table_number(table, row, channels.time, &time[row], error)) ||
        !table_number(table, row, channels.pressure, &pressure[row], error))
      return false;
    time[row] =
        channels.time >= 0 ? time[row] * channels.time_factor : channels.first_time + row * channels.interval;
    pressure[row] = pressure[row] * factor - baseline;
    if (!(fabs(time[row]) < BEYOND_MEASURING && fabs(pressure[row]) < BEYOND_MEASURING))
      return fail(error, ERROR_INPUT,
                  "%s:%d: this reading is too large to be a measurement; correct or remove the row",
                  table->path, table->lines[row]);
    if (!check_order(table, time, row, error))
      return false;
  }
  *readings = pulse_from_points(count, time, pressure, impulse);
  return true;
}

static double largest_before(const Pulse *readings, double time) {
  double largest = 0;
  for (int i = 0; i < readings->count && readings->time[i] < time; i++)
    largest = fmax(largest, fabs(readings->pressure[i]));
  return largest;
}

// Time 0 is the trigger, and the stage starts there, unless the wave had already arrived or the clock
// plainly has another origin.
static double default_start(const Pulse *readings) {
  const double *time = readings->time;
  double last = time[readings->count - 1];
  if (time[0] > last - time[0])
    return time[0];
  bool arrived = largest_before(readings, 0) > QUIET * fabs(pulse_peak(readings));
  return arrived ? fmin(pulse_positive_phase(readings).start, 0) : 0;
}

static void review(const Table *table, const RecordOptions *options, const Pulse *readings, Arena *arena,
                   Record *record) {
  const Pulse *pulse = &record->pulse;
  double peak = pulse_peak(pulse);
  double lead = record->start - readings->time[0];
  double dropped = pulse_impulse(readings, record->start);
  if (isnan(options->start) && record->start != 0)
    warn(record,
         text_format(
             arena, "the stage starts at %.9g ms on the record's clock, where the %s; give `start` to choose",
             record->start * 1e3, lead > 0 ? "wave arrives" : "record begins"));
  double largest = largest_before(readings, record->start);
  if (isnan(options->start) && lead > 0 &&
      (fabs(dropped / lead) > NOTICED * fabs(peak) || largest > QUIET * fabs(peak)))
    warn(record,
         text_format(arena,
                     "the readings before the start, which are left out, reach %.4g kPa and average %.4g "
                     "kPa; give `baseline` if that is the gauge's zero, or an earlier `start` if it is load",
                     largest * 1e3, dropped / lead * 1e3));
  bool cut_by_user = options->end <= readings->time[readings->count - 1];
  double final = pulse->pressure[pulse->count - 1];
  if (!cut_by_user && fabs(final) > QUIET * fabs(peak))
    warn(record, text_format(arena, "the record ends at %.4g kPa, and the pressure is taken as zero after it",
                             final * 1e3));
  if (table->footer_line)
    warn(record,
         text_format(arena, "%s:%d: the lines from here on are not readings of this table, and are left out",
                     table->path, table->footer_line));
}

// The readings from `start` to `end`, on a clock that starts at 0.
static bool cut_window(const Pulse *readings, double start, double end, Arena *arena, Pulse *pulse,
                       Error *error) {
  int room = readings->count + 4;
  double *time = ARENA_NEW(arena, double, room);
  double *pressure = ARENA_NEW(arena, double, room);
  double *impulse = ARENA_NEW(arena, double, room);
  if (!time || !pressure || !impulse)
    return fail_out_of_memory(error);
  int count = 1;
  pressure[0] = pulse_pressure(readings, start);
  if (readings->time[0] > start)
    time[count++] = readings->time[0] - start; // nothing acts until the first reading
  for (int i = 0; i < readings->count && readings->time[i] <= end; i++)
    if (readings->time[i] > start) {
      time[count] = readings->time[i] - start;
      pressure[count++] = readings->pressure[i];
    }
  if (end - start > time[count - 1]) {
    time[count] = end - start;
    pressure[count++] = pulse_pressure(readings, end);
  }
  *pulse = pulse_from_points(count, time, pressure, impulse);
  return true;
}

static bool take_window(const Table *table, const RecordOptions *options, const Pulse *readings, Arena *arena,
                        Record *record, Error *error) {
  double first = readings->time[0];
  double last = readings->time[readings->count - 1];
  if (last == first)
    return fail(error, ERROR_INPUT, "%s:%d: a record needs readings at two times at least", table->path,
                table->lines[0]);
  record->start = isnan(options->start) ? default_start(readings) : options->start;
  double end = fmin(options->end, last);
  if (end <= fmax(record->start, first))
    return fail(error, ERROR_INPUT,
                "%s:%d: no readings lie between `start` and `end`; the record runs from %.9g ms to %.9g ms",
                table->path, table->lines[0], first * 1e3, last * 1e3);
  if (!cut_window(readings, record->start, end, arena, &record->pulse, error))
    return false;
  if (pulse_positive_phase(&record->pulse).impulse == 0)
    return fail(error, ERROR_INPUT,
                "%s:%d: the pressure is zero throughout; check `column`, `start` and `end`", table->path,
                table->lines[0]);
  review(table, options, readings, arena, record);
  return true;
}

bool record_from_table(const Table *table, const RecordOptions *options, Arena *arena, Record *record,
                       Error *error) {
  *record = (Record){0};
  Arena scratch = {0};
  Pulse readings = {0};
  bool done = read_readings(table, options, &scratch, &readings, error) && readings.count > 0 &&
              take_window(table, options, &readings, arena, record, error);
  arena_free(&scratch);
  return done;
}

// The pulse of a dynamic stage: an idealised shape, the wave of a charge, or a measured record.
#include "base/text.h"
#include "base/words.h"
#include "case/resolve.h"
#include "load/airblast.h"
#include "load/record.h"
#include "load/shapes.h"

#include <math.h>

enum { SHAPE_TRIANGULAR, SHAPE_FRIEDLANDER };
enum { WAVE_REFLECTED, WAVE_INCIDENT };

static const Key negative_phase_keys[] = {
    {"peak", POSITIVE(PRESSURE), .required = true, .usual = {1e-5, 0.11},
     .help = "Largest suction, as a positive number."},
    {"impulse", POSITIVE(IMPULSE),
     .help = "Impulse of the suction, as a positive number. Give this or `duration`."},
    {"duration", POSITIVE(TIME), .help = "Length of the suction."},
    {0}};

const Key pulse_keys[] = {
    {"shape", KEY_CHOICE, .choices = CHOICES("triangular", "friedlander"),
     .otherwise = "friedlander for a charge",
     .help = "Shape of an idealised pulse. A triangle takes `peak` and one of `impulse` and `duration`; "
             "Friedlander's curve takes `peak` and two of `impulse`, `duration` and `decay`."},
    {"peak", SIGNED(PRESSURE), .usual = {2e-4, 50}, .help = "Largest pressure; negative for suction."},
    {"impulse", SIGNED(IMPULSE), .usual = {2e-6, 0.2}, .help = "Impulse of the positive phase."},
    {"duration", POSITIVE(TIME), .usual = {2e-5, 5},
     .help = "Length of the positive phase, the rise included."},
    {"decay", KEY_NUMBER, .range = RANGE_BETWEEN, .least = LEAST_DECAY, .most = MOST_DECAY,
     .help = "The coefficient b of Friedlander's curve, peak (1 - s) exp(-b s)."},
    {"rise_time", NOT_NEGATIVE(TIME), .otherwise = "0", .help = "Time of a straight rise to the peak."},
    {"negative_phase", KEY_BOOLEAN, .otherwise = "false",
     .help = "Carry Friedlander's curve on past the positive phase."},
    {"negative_phase", KEY_BLOCK, .keys = negative_phase_keys,
     .help = "A cubic suction after the positive phase."},

    {"charge", POSITIVE(MASS), .usual = {1e-5, 1000},
     .help = "TNT-equivalent mass of a hemispherical charge on the ground, in place of `peak`, `impulse` and "
             "`duration`."},
    {"standoff", POSITIVE(LENGTH), .help = "Distance from the charge."},
    {"wave", KEY_CHOICE, .choices = CHOICES("reflected", "incident"), .otherwise = "reflected",
     .help = "Whether the surface faces the charge, or the wave sweeps along it."},

    {"file", KEY_FILE, .help = "A measured record of time and pressure, in place of a shape."},
    {"column", KEY_TEXT, .otherwise = "the only one that could be",
     .help = "The record's column of pressure: its name, or its number from 1."},
    {"time_column", KEY_TEXT, .otherwise = "the only one that could be",
     .help = "The record's column of time: its name, or its number from 1."},
    {"unit", KEY_TEXT, .otherwise = "from the file", .help = "Unit of the record's pressures."},
    {"time_unit", KEY_TEXT, .otherwise = "from the file", .help = "Unit of the record's times."},
    {"interval", POSITIVE(TIME), .help = "Time between readings, in place of a column of time."},
    {"scale", KEY_NUMBER, .otherwise = "1",
     .help = "Factor on the readings, such as a gauge's `unit` per volt."},
    {"baseline", SIGNED(PRESSURE), .otherwise = "0", .help = "Pressure taken off every scaled reading."},
    {"start", SIGNED(TIME), .otherwise = "0, or the wave's arrival if that is earlier",
     .help = "Time on the record's clock at which the stage starts."},
    {"end", SIGNED(TIME), .otherwise = "the last reading",
     .help = "Time on the record's clock after which the pressure is zero."},
    {0}};

static bool allow_only(Reading *reading, const Value *block, const char *form, const char *names) {
  for (const Key *key = pulse_keys; key->name; key++)
    if (value_written(block, key->name) && !word_listed(key->name, names))
      return reading_refuse(reading, block, key->name, "does not apply to %s; remove it", form);
  return true;
}

// ---- Records

static bool read_record(Reading *reading, const Value *block, const RecordOptions *options, Record *record) {
  Arena scratch = {0};
  Table table;
  bool done =
      table_read(value_text(block, "file"), TABLE_RECORD, &scratch, &table, reading->error) &&
      record_from_table(&table, options, document_lasting_arena(&reading->document), record, reading->error);
  arena_free(&scratch);
  return done || reading_locate(reading, block, "file");
}

static const char *or_empty(const char *text) {
  return text ? text : "";
}

// A study reads each record once, however many cases use it.
static const Record *find_record(Reading *reading, const Value *block) {
  RecordOptions options = {
      value_text(block, "column"),    value_text(block, "time_column"), value_text(block, "unit"),
      value_text(block, "time_unit"), value_number(block, "interval"),  value_number(block, "start"),
      value_number(block, "end"),     value_number(block, "scale"),     value_number(block, "baseline")};
  const char *label =
      text_format(reading->arena, "record\n%s\n%s\n%s\n%s\n%s\n%a %a %a %a %a", value_text(block, "file"),
                  or_empty(options.column), or_empty(options.time_column), or_empty(options.unit),
                  or_empty(options.time_unit), options.interval, options.start, options.end, options.scale,
                  options.baseline);
  const Record *kept = label ? document_recall(&reading->document, label) : NULL;
  if (kept)
    return kept;
  Record *record = ARENA_NEW(document_lasting_arena(&reading->document), Record, 1);
  if (!label || !record) {
    fail_out_of_memory(reading->error);
    return NULL;
  }
  return read_record(reading, block, &options, record) &&
                 document_keep(&reading->document, label, record, reading->error)
             ? record
             : NULL;
}

// The last reading before the pressure reaches half its peak.
static double arrival_time(const Pulse *pulse) {
  double half = fabs(pulse_peak(pulse)) / 2;
  int point = 0;
  while (fabs(pulse->pressure[point]) < half)
    point++;
  return pulse->time[point > 0 ? point - 1 : 0];
}

static bool check_unit(Reading *reading, const Value *block, const char *name, Dimension dimension) {
  const char *unit = value_text(block, name);
  double factor;
  return !unit || unit_factor(unit, dimension, &factor, reading->error) ||
         reading_locate(reading, block, name);
}

static bool resolve_record(Reading *reading, const Value *block, Pulse *pulse) {
  if (!allow_only(reading, block, "a measured record",
                  "file column time_column unit time_unit interval scale baseline start end"))
    return false;
  if (value_written(block, "interval") &&
      (value_written(block, "time_column") || value_written(block, "time_unit")))
    return reading_refuse(reading, block, "interval",
                          "takes the place of `time_column` and `time_unit`; remove it or them");
  if (!check_unit(reading, block, "unit", DIMENSION_PRESSURE) ||
      !check_unit(reading, block, "time_unit", DIMENSION_TIME))
    return false;
  const Record *record = find_record(reading, block);
  if (!record)
    return false;
  for (int i = 0; i < record->warning_count; i++)
    reading_warn(reading, block, "file", "%s", record->warnings[i]);
  *pulse = record->pulse;
  double peak = pulse_peak(pulse);
  double duration = pulse_positive_duration(pulse);
  const double *usual_peak = key_find(pulse_keys, "peak")->usual;
  if (fabs(peak) < usual_peak[0] || fabs(peak) > usual_peak[1] ||
      duration > key_find(pulse_keys, "duration")->usual[1])
    reading_warn(reading, block, "file",
                 "a peak of %.4g kPa lasting %.4g ms is unusual for a blast; check the record's units",
                 peak * 1e3, duration * 1e3);
  double arrival = arrival_time(pulse);
  if (arrival >= value_number(block->parent, "duration"))
    return reading_refuse(reading, block, "start",
                          "the wave arrives at %.9g ms on the record's clock, after the stage has ended; "
                          "give that as `start`, or lengthen the stage",
                          (record->start + arrival) * 1e3);
  return true;
}

// ---- Shapes

// Works out whichever of duration and decay is NAN from the impulse, unless that is NAN.
static bool complete_shape(Reading *reading, const Value *block, double impulse, PulseShape *shape) {
  double falling = impulse / shape->peak - shape->rise_time / 2; // the fall's impulse over the peak
  if (isnan(shape->duration))
    shape->duration = shape->rise_time + falling / friedlander_fullness(shape->decay);
  if (fabs(shape->duration - shape->rise_time) < 1e-12 * shape->duration)
    shape->duration = shape->rise_time;
  if (shape->rise_time > shape->duration || (shape->rise_time == shape->duration && shape->decay != 0))
    return reading_refuse(reading, block, "rise_time",
                          "must be shorter than the positive phase; shorten it, or lengthen the pulse");
  double fall = shape->duration - shape->rise_time;
  if (isnan(shape->decay))
    shape->decay = friedlander_decay(falling / fall);
  if (isnan(shape->decay))
    return reading_refuse(
        reading, block, "impulse",
        "no Friedlander curve of this peak and duration has this impulse; it must lie between %.4g and %.4g "
        "kPa ms",
        shape->peak * (shape->rise_time / 2 + fall * friedlander_fullness(MOST_DECAY)) * 1e6,
        shape->peak * (shape->rise_time / 2 + fall * friedlander_fullness(LEAST_DECAY)) * 1e6);
  return true;
}

static bool resolve_given(Reading *reading, const Value *block, PulseShape *shape) {
  if (!value_written(block, "shape"))
    return reading_refuse(
        reading, block, NULL,
        "needs a `shape` (triangular or friedlander), a `charge` and `standoff`, or a `file`");
  bool triangle = value_choice(block, "shape") == SHAPE_TRIANGULAR;
  if (!allow_only(reading, block,
                  triangle ? "a triangle given by its peak" : "a Friedlander curve given by its peak",
                  triangle ? "shape peak impulse duration rise_time negative_phase"
                           : "shape peak impulse duration rise_time negative_phase decay"))
    return false;
  double impulse = value_number(block, "impulse");
  shape->peak = value_number(block, "peak");
  shape->duration = value_number(block, "duration");
  shape->decay = triangle ? 0 : value_number(block, "decay");
  if (isnan(shape->peak) || shape->peak == 0)
    return reading_refuse(reading, block, "peak", "is needed, and may not be zero");
  if (!isnan(impulse) + !isnan(shape->duration) + !isnan(shape->decay) != 2)
    return reading_refuse(reading, block, NULL, "needs exactly %s",
                          triangle ? "one of `impulse` and `duration`"
                                   : "two of `impulse`, `duration` and `decay`");
  if (impulse / shape->peak <= 0)
    return reading_refuse(reading, block, "impulse", "must have the sign of the peak, and may not be zero");
  return complete_shape(reading, block, impulse, shape);
}

static bool resolve_charge(Reading *reading, const Value *block, PulseShape *shape) {
  if (!allow_only(reading, block, "the wave of a charge",
                  "shape charge standoff wave rise_time negative_phase"))
    return false;
  double charge = value_number(block, "charge");
  double standoff = value_number(block, "standoff");
  if (isnan(charge) || isnan(standoff))
    return reading_refuse(reading, block, NULL, "needs both `charge` and `standoff`");
  bool incident = value_choice(block, "wave") == WAVE_INCIDENT;
  bool triangle = value_choice(block, "shape") == SHAPE_TRIANGULAR;
  double impulse;
  shape->duration = NAN;
  shape->decay = triangle ? 0 : NAN;
  Error *error = reading->error;
  if (!(triangle || airblast_value(AIRBLAST_DURATION, charge, standoff, &shape->duration, error)) ||
      !airblast_value(incident ? AIRBLAST_INCIDENT_IMPULSE : AIRBLAST_REFLECTED_IMPULSE, charge, standoff,
                      &impulse, error) ||
      !airblast_value(incident ? AIRBLAST_INCIDENT_PRESSURE : AIRBLAST_REFLECTED_PRESSURE, charge, standoff,
                      &shape->peak, error))
    return reading_locate(reading, block, "standoff");
  if (airblast_scaled_distance(charge, standoff) < 1.2)
    reading_warn(reading, block, "standoff",
                 "below a scaled distance of 1.2 m/kg^(1/3) the pressure is far from uniform along a "
                 "member, and local damage may govern; neither is modelled");
  return complete_shape(reading, block, impulse, shape);
}

static bool resolve_negative_phase(Reading *reading, const Value *block, PulseShape *shape) {
  const Value *phase = value_child(block, "negative_phase");
  if (!phase || (phase->key->type == KEY_BOOLEAN && phase->number == 0))
    return true;
  if (phase->key->type == KEY_BOOLEAN) {
    shape->negative = NEGATIVE_FRIEDLANDER;
    // The suction peaks at exp(-1 - decay) / decay of the peak, and passes it at a decay of 0.2785.
    return shape->decay >= 0.28 ||
           reading_refuse(reading, block, "negative_phase",
                          "with a decay of %.3g, under 0.28, the curve's own suction would pass "
                          "its peak; give {peak, impulse} for the negative phase instead",
                          shape->decay);
  }
  if (value_written(phase, "impulse") == value_written(phase, "duration"))
    return reading_refuse(reading, phase, NULL, "needs exactly one of `impulse` and `duration`");
  shape->negative = NEGATIVE_CUBIC;
  shape->negative_peak = value_number(phase, "peak");
  shape->negative_duration = value_written(phase, "duration")
                                 ? value_number(phase, "duration")
                                 : value_number(phase, "impulse") / (CUBIC_FULLNESS * shape->negative_peak);
  if (shape->negative_peak >= fabs(shape->peak))
    return reading_refuse(reading, phase, "peak",
                          "must be less than the peak of the positive phase, %.4g kPa",
                          fabs(shape->peak) * 1e3);
  return true;
}

static bool resolve_shape(Reading *reading, const Value *block, Pulse *pulse) {
  PulseShape shape = {.rise_time = value_number_or(block, "rise_time", 0)};
  bool charge = value_written(block, "charge") || value_written(block, "standoff");
  return (charge ? resolve_charge(reading, block, &shape) : resolve_given(reading, block, &shape)) &&
         resolve_negative_phase(reading, block, &shape) &&
         pulse_tabulate(&shape, reading->arena, pulse, reading->error);
}

static void warn_of_suction(Reading *reading, const Value *block, const Pulse *pulse) {
  const Value *phase = value_child(block, "negative_phase");
  if (value_written(block, "charge") && phase && phase->key->type == KEY_BOOLEAN && phase->number != 0) {
    double positive = pulse_positive_phase(pulse).impulse,
           negative = positive - pulse_impulse(pulse, INFINITY);
    reading_warn(
        reading, block, "negative_phase",
        "the suction is assumed to be the tail of Friedlander's curve, which is fitted to the positive "
        "phase alone and is no fit to a charge's suction. It peaks at %.3g kPa, and the ratio of "
        "negative to positive impulse is %.3g; where rebound matters, give {peak, impulse} from a "
        "chart or a test",
        -1e3 * pulse_least(pulse), negative / positive);
  }
  if (pulse_least(pulse) >= -ATMOSPHERE)
    return;
  bool record = value_written(block, "file"), reversed = pulse_peak(pulse) < 0;
  reading_warn(
      reading, block,
      record     ? "file"
      : reversed ? "peak"
                 : "negative_phase",
      "the suction reaches %.4g kPa, beyond a vacuum, which is %.4g kPa; it is applied as given, so %s",
      1e3 * pulse_least(pulse), -1e3 * ATMOSPHERE,
      reversed ? "it can only stand for a pressure on the other face"
      : record ? "check the record's unit, `scale` and `baseline`"
               : "give a negative phase with a lower {peak, impulse}");
}

bool pulse_resolve(Reading *reading, const Value *block, Pulse *pulse) {
  if (!(value_written(block, "file") ? resolve_record : resolve_shape)(reading, block, pulse))
    return false;
  warn_of_suction(reading, block, pulse);
  return true;
}

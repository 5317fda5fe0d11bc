// Numbers and units as people type them, converted to N, mm, s, tonne, K and radians.
// Nothing here depends on the locale. Messages say what is wrong but not where: the caller adds that.
#pragma once

#include "base/error.h"

typedef enum {
  DIMENSION_NONE, // a plain number or a percentage
  DIMENSION_LENGTH,
  DIMENSION_AREA,
  DIMENSION_FORCE,
  DIMENSION_MOMENT,
  DIMENSION_STRESS,
  DIMENSION_PRESSURE, // a stress, of the size that blasts have
  DIMENSION_IMPULSE,
  DIMENSION_TIME,
  DIMENSION_MASS,
  DIMENSION_DENSITY,
  DIMENSION_FORCE_PER_LENGTH,
  DIMENSION_FRACTURE_ENERGY,
  DIMENSION_BOND_STIFFNESS,
  DIMENSION_ROTATIONAL_STIFFNESS,
  DIMENSION_ANGLE,
  DIMENSION_CURVATURE,
  DIMENSION_TEMPERATURE_CHANGE,
  DIMENSION_PER_TEMPERATURE,
  DIMENSION_PERCENTAGE, // a fraction that must be written with %
  DIMENSION_MASS_PER_LENGTH,
  DIMENSION_COUNT
} Dimension;

const char *dimension_name(Dimension dimension);       // "length"
const char *dimension_usual_unit(Dimension dimension); // the one to show people: "mm", "kg/m3"

// Internal units per `unit`. Each spelling is parsed once in a process.
bool unit_factor(const char *unit, Dimension dimension, double *factor, Error *error);

// The same for text that may well be no unit, such as a heading.
double unit_factor_or_nan(const char *text, Dimension dimension);

// A whole quantity, such as "13.4GPa". Only DIMENSION_NONE may go without a unit.
bool quantity_parse(const char *text, Dimension dimension, double *value, Error *error);

// The same for `text` that quantity_split has already parted into `number` and `unit`.
bool quantity_convert(const char *text, double number, const char *unit, Dimension dimension, double *value,
                      Error *error);

// Text that reads back as exactly `value`. Returns `text`.
enum { QUANTITY_TEXT_SIZE = 64 };
const char *quantity_format(double value, Dimension dimension, char text[QUANTITY_TEXT_SIZE]);

double in_usual_unit(double value, Dimension dimension);

#define COMMA_ADVICE                                                                                         \
  "a comma may mark thousands or decimals; use a decimal point and no comma, as in 1500 or 1.5"

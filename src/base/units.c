#include "base/units.h"

#include "base/number.h"
#include "base/text.h"
#include "base/unit_spelling.h"

#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <udunits2.h>

static const struct {
  const char *name, *internal_unit, *usual_unit;
  double usual_factor; // internal units per usual unit
  const char *others;  // to suggest
} dimensions[DIMENSION_COUNT] = {
    [DIMENSION_NONE] = {"plain number", "", "", 1, ""},
    [DIMENSION_LENGTH] = {"length", "mm", "mm", 1, "m, in or ft"},
    [DIMENSION_AREA] = {"area", "mm2", "mm2", 1, "m2 or in2"},
    [DIMENSION_FORCE] = {"force", "N", "kN", 1e3, "N, lb or kip"},
    [DIMENSION_MOMENT] = {"moment", "N*mm", "kN*m", 1e6, "N*mm or kip*ft"},
    [DIMENSION_STRESS] = {"stress", "MPa", "MPa", 1, "GPa, N/mm2, psi or ksi"},
    [DIMENSION_PRESSURE] = {"pressure", "MPa", "kPa", 1e-3, "bar or psi"},
    [DIMENSION_IMPULSE] = {"impulse", "MPa*s", "kPa*ms", 1e-6, "Pa*s or psi*ms"},
    [DIMENSION_TIME] = {"time", "s", "ms", 1e-3, "s or us"},
    [DIMENSION_MASS] = {"mass", "t", "kg", 1e-3, "t or lb"},
    [DIMENSION_MASS_PER_LENGTH] = {"mass per length", "t/mm", "kg/m", 1e-6, "t/m or lb/ft"},
    [DIMENSION_DENSITY] = {"density", "t/mm3", "kg/m3", 1e-12, "g/cm3 or pcf"},
    [DIMENSION_FORCE_PER_LENGTH] = {"force per length", "N/mm", "N/mm", 1, "kN/m or lb/ft"},
    [DIMENSION_FRACTURE_ENERGY] = {"energy per area", "N/mm", "N/mm", 1, "J/m2 or lb/in"},
    [DIMENSION_BOND_STIFFNESS] = {"stress per length", "MPa/mm", "MPa/mm", 1, "N/mm3 or psi/in"},
    [DIMENSION_ROTATIONAL_STIFFNESS] = {"moment per angle", "N*mm/rad", "kN*m/rad", 1e6, "kip*ft/rad"},
    [DIMENSION_ANGLE] = {"angle", "rad", "deg", 0.0174532925199433, "rad"},
    [DIMENSION_CURVATURE] = {"curvature", "1/mm", "1/m", 1e-3, "1/mm or 1/in"},
    [DIMENSION_TEMPERATURE_CHANGE] = {"temperature difference", "K", "K", 1, "degC or degF"},
    [DIMENSION_PER_TEMPERATURE] = {"strain per degree", "1/K", "1/K", 1, "1/degC or 1/degF"},
    [DIMENSION_PERCENTAGE] = {"percentage", "", "%", 1e-2, ""},
};

enum { KNOWN_UNITS = 128 };

// UDUNITS has global state, and its database takes 8 ms to read: so one lock, one reading, on first need.
static struct {
  pthread_mutex_t lock;
  ut_system *system;
  struct {
    char unit[MAX_UNIT_LENGTH + 1];
    Dimension dimension;
    double factor;
  } known[KNOWN_UNITS];
  size_t learnt;
} shared = {.lock = PTHREAD_MUTEX_INITIALIZER};

const char *dimension_name(Dimension dimension) {
  return dimensions[dimension].name;
}

const char *dimension_usual_unit(Dimension dimension) {
  return dimensions[dimension].usual_unit;
}

double in_usual_unit(double value, Dimension dimension) {
  return value / dimensions[dimension].usual_factor;
}

// NAN if the dimensions differ. A quotient has no origin, so temperatures convert as differences.
static double ratio_to_internal(const ut_unit *unit, Dimension dimension) {
  ut_unit *internal = ut_parse(shared.system, dimensions[dimension].internal_unit, UT_ASCII);
  ut_unit *quotient = ut_divide(unit, internal);
  ut_unit *one = ut_get_dimensionless_unit_one(shared.system);
  cv_converter *converter =
      quotient && ut_is_dimensionless(quotient) ? ut_get_converter(quotient, one) : NULL;
  double ratio = converter ? number_tidy(cv_convert_double(converter, 1)) : NAN;
  if (converter)
    cv_free(converter);
  ut_free(quotient);
  ut_free(internal);
  return ratio > 0 && isfinite(ratio) ? ratio : NAN;
}

static bool refuse_dimension(const char *written, const ut_unit *unit, Dimension wanted, Error *error) {
  const char *kind = NULL;
  for (Dimension other = DIMENSION_PER_TEMPERATURE; unit && other > DIMENSION_NONE; other--)
    if (!isnan(ratio_to_internal(unit, other)))
      kind = dimensions[other].name;
  char found[64];
  (void)snprintf(found, sizeof found, "%s%s", kind ? "a unit of " : "unknown here", kind ? kind : "");
  return fail(error, ERROR_INPUT, "'%s' is %s; a unit of %s is needed, such as %s, %s", written, found,
              dimensions[wanted].name, dimensions[wanted].usual_unit, dimensions[wanted].others);
}

static bool ask_udunits(const char *written, Dimension dimension, bool explain, double *factor,
                        Error *error) {
  char expression[UNIT_EXPRESSION_SIZE];
  bool of_mass =
      dimension == DIMENSION_MASS || dimension == DIMENSION_MASS_PER_LENGTH || dimension == DIMENSION_DENSITY;
  if (!unit_respell(written, of_mass, expression, error))
    return false;
  if (!shared.system)
    shared.system = ut_read_xml(NULL);
  if (!shared.system)
    return fail(error, ERROR_SYSTEM,
                "cannot read the UDUNITS-2 database; install libudunits2-data, or correct UDUNITS2_XML_PATH");
  ut_unit *unit = ut_parse(shared.system, expression, UT_ASCII);
  *factor = unit ? ratio_to_internal(unit, dimension) : NAN;
  // To UDUNITS an angle is a plain number, so it would take any ratio for one.
  if (dimension == DIMENSION_ANGLE && !strstr(expression, "rad") && !strstr(expression, "deg"))
    *factor = NAN;
  bool known = !isnan(*factor) || (explain && refuse_dimension(written, unit, dimension, error));
  ut_free(unit);
  return known;
}

static bool recall_or_learn(const char *unit, Dimension dimension, bool explain, double *factor,
                            Error *error) {
  for (size_t i = 0; i < shared.learnt && i < KNOWN_UNITS; i++)
    if (shared.known[i].dimension == dimension && strcmp(shared.known[i].unit, unit) == 0) {
      *factor = shared.known[i].factor;
      return true;
    }
  locale_t locale = uselocale(plain_locale());
  ut_error_message_handler handler = ut_set_error_message_handler(ut_ignore);
  bool known = ask_udunits(unit, dimension, explain, factor, error);
  ut_set_error_message_handler(handler);
  uselocale(locale);
  if (known) {
    size_t slot = shared.learnt++ % KNOWN_UNITS;
    memcpy(shared.known[slot].unit, unit, strlen(unit) + 1);
    shared.known[slot].dimension = dimension;
    shared.known[slot].factor = *factor;
  }
  return known;
}

static bool fraction_factor(const char *unit, Dimension dimension, double *factor, Error *error) {
  bool percent = strcmp(unit, "%") == 0;
  *factor = percent ? 0.01 : 1;
  if (percent || (!*unit && dimension == DIMENSION_NONE))
    return true;
  if (dimension == DIMENSION_PERCENTAGE)
    return fail(error, ERROR_INPUT, "write it as a percentage, such as 4 %%");
  return fail(error, ERROR_INPUT, "this is a plain number, without a unit; remove '%.40s'", unit);
}

// To explain a refusal takes a comparison with every other dimension.
static bool find_factor(const char *unit, Dimension dimension, bool explain, double *factor, Error *error) {
  if (dimension == DIMENSION_NONE || dimension == DIMENSION_PERCENTAGE)
    return fraction_factor(unit, dimension, factor, error);
  if (!*unit)
    return fail(error, ERROR_INPUT, "the unit is missing; add a unit of %s, such as %s, %s",
                dimensions[dimension].name, dimensions[dimension].usual_unit, dimensions[dimension].others);
  bool usual = strcmp(unit, dimensions[dimension].usual_unit) == 0;
  if (usual || strcmp(unit, dimensions[dimension].internal_unit) == 0) {
    *factor = usual ? dimensions[dimension].usual_factor : 1;
    return true;
  }
  pthread_mutex_lock(&shared.lock);
  bool known = recall_or_learn(unit, dimension, explain, factor, error);
  pthread_mutex_unlock(&shared.lock);
  return known;
}

bool unit_factor(const char *unit, Dimension dimension, double *factor, Error *error) {
  return find_factor(unit, dimension, true, factor, error);
}

double unit_factor_or_nan(const char *text, Dimension dimension) {
  double factor = NAN;
  Error ignored;
  return find_factor(text, dimension, false, &factor, &ignored) ? factor : NAN;
}

// Rounding away the product's last digit makes 2.235 m and 2235 mm the very same number.
static double scale(double number, double factor) {
  return factor == 1 ? number : number_tidy(number * factor);
}

bool quantity_convert(const char *text, double number, const char *unit, Dimension dimension, double *value,
                      Error *error) {
  if (isnan(number))
    return fail(error, ERROR_INPUT, "'%.60s' is not a finite number; write it like 12.5%s%s", text,
                dimension == DIMENSION_NONE ? "" : " ", dimensions[dimension].usual_unit);
  if (unit[0] == ',' && is_digit(unit[1]))
    return fail(error, ERROR_INPUT, "'%.60s' is ambiguous: " COMMA_ADVICE, text);
  double factor = 1;
  if (!unit_factor(unit, dimension, &factor, error))
    return false;
  *value = scale(number, factor);
  return isfinite(*value) || fail(error, ERROR_INPUT, "'%.60s' is too large a number", text);
}

bool quantity_parse(const char *text, Dimension dimension, double *value, Error *error) {
  double number = NAN;
  const char *unit = quantity_split(text, &number);
  return quantity_convert(text, unit ? number : NAN, unit ? unit : "", dimension, value, error);
}

const char *quantity_format(double value, Dimension dimension, char text[QUANTITY_TEXT_SIZE]) {
  double factor = dimensions[dimension].usual_factor;
  double shown = factor == 1 ? value : number_tidy(value / factor);
  bool usual = scale(shown, factor) == value || dimension == DIMENSION_PERCENTAGE;
  const char *unit = usual ? dimensions[dimension].usual_unit : dimensions[dimension].internal_unit;
  char number[NUMBER_TEXT_SIZE];
  (void)snprintf(text, QUANTITY_TEXT_SIZE, "%s%s%s", number_format(usual ? shown : value, number),
                 *unit ? " " : "", unit);
  return text;
}

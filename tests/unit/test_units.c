#include "base/number.h"
#include "base/text.h"
#include "case/notes.h"
#include "case_fixture.h"

#include <ftw.h>
#include <locale.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

// Exact by the international yard and pound.
#define INCH 25.4
#define FOOT (12 * INCH)
#define POUND 0.45359237e-3
#define POUND_FORCE (0.45359237 * 9.80665)
#define PSI (POUND_FORCE / INCH / INCH)

static void spellings_convert(void **state) {
  (void)state;
  static const struct {
    Dimension dimension;
    double value;
    const char *spellings[12];
  } table[] = {
      {DIMENSION_STRESS,
       13400,
       {"13.4GPa", "13400 N/mm²", "13400 N/mm^2", "13400 N / mm2", "13400 Mpa", "13400 MPA", "13 400 mpa",
        "1.34e4 N·mm⁻²", "13.4 kN/mm**2", "1340 kN/cm2", "+13400. MN/m2"}},
      {DIMENSION_STRESS, 2000 * PSI, {"2000 psi", "2 ksi", "2 KSI", "2000 lb/in2", "288 ksf", "0.002 Msi"}},
      {DIMENSION_PRESSURE, 0.1, {"100 kPa", "100 KPA", "1 bar", "1000 mbar", "100 kN/m²"}},
      {DIMENSION_MOMENT,
       2e6,
       {"2 kNm", "2 KNm", "2 kN*m", "2 kN.m", "2 kN-m", "2 kN m", "2000 Nm", "2e6 Nmm", "0.002 MNm"}},
      {DIMENSION_MOMENT, 1000 * POUND_FORCE * FOOT, {"1 kip-ft", "1000 ft-lb", "12 in*kips"}},
      {DIMENSION_IMPULSE,
       450e-6,
       {"450 kPa-ms", "450 kPa·ms", "450 kPa – ms", "450 Pa s", "450 kPa-msec", "450 KPa.ms"}},
      {DIMENSION_LENGTH,
       FOOT,
       {"1 ft", "12 in", "12\"", "1'", "12 inches", "1 feet", "304.8 MM", ".3048 metres"}},
      {DIMENSION_FORCE, 1000 * POUND_FORCE, {"1 kip", "1000 lb", "1000 lbs", "1000 lbf"}},
      {DIMENSION_FORCE, 500, {"0.5 KN", "0.5kn", "50 daN"}},
      {DIMENSION_MASS, 10 * POUND, {"10 lb", "10 lbm", "10 pounds"}},
      {DIMENSION_MASS, 1, {"1 t", "1 tonne", "1000 Kg"}},
      {DIMENSION_DENSITY, 35 * POUND / (FOOT * FOOT * FOOT), {"35 pcf", "35 lb/ft³"}},
      {DIMENSION_FORCE_PER_LENGTH, 100 * POUND_FORCE / FOOT, {"100 plf", "0.1 klf", "100 lb/ft"}},
      {DIMENSION_FRACTURE_ENERGY, 0.5, {"500 J/m2", "0.5 kJ/m²", "500 N/m"}},
      {DIMENSION_BOND_STIFFNESS, 200, {"200 N/mm3", "200 GPa/m", "200 (N/mm2)/mm"}},
      {DIMENSION_ROTATIONAL_STIFFNESS, 180e6 / M_PI, {"1 kNm/deg", "1 kN*m per degree"}},
      {DIMENSION_TIME, 2e-5, {"20 µs", "20 μs", "20 us", "0.02 MS"}},
      {DIMENSION_ANGLE, M_PI / 90, {"2°", "2 deg", "2 degrees"}},
      {DIMENSION_TEMPERATURE_CHANGE,
       -20,
       {"-20 K", "-20 degC", "-20 °C", "-36 degF", "-36°F", "-20 celsius", "-36 fahrenheit"}},
      {DIMENSION_PER_TEMPERATURE, 9e-6, {"9e-6 1/K", "9e-6/°C", "5e-6 /degF", "9e-6 K-1"}},
      {DIMENSION_NONE, 0.02, {"0.02", "2 %", "2%"}},
  };
  for (size_t i = 0; i < COUNT(table); i++)
    for (const char *const *text = table[i].spellings; *text; text++) {
      double value = 0;
      if (!quantity_parse(*text, table[i].dimension, &value, &error))
        fail_msg("%s: %s", *text, error.message);
      if (!(fabs(value / table[i].value - 1) <= 1e-13))
        fail_msg("%s is %.17g, not %.17g", *text, value, table[i].value);
    }
}

static void decimal_units_give_the_very_same_number(void **state) {
  (void)state;
  for (int millimetres = 1; millimetres < 5000; millimetres += 7) {
    double value = 0;
    assert_true(quantity_parse(text_format(&arena, "%.3f m", millimetres / 1000.0), DIMENSION_LENGTH, &value,
                               &error));
    assert_true(value == millimetres);
  }
}

static void usual_units_agree_with_udunits(void **state) {
  (void)state;
  for (Dimension dimension = DIMENSION_LENGTH; dimension < DIMENSION_PERCENTAGE; dimension++) {
    double listed = 0;
    double parsed = 0;
    const char *unit = dimension_usual_unit(dimension);
    assert_true(unit_factor(unit, dimension, &listed, &error));
    assert_true(unit_factor(text_format(&arena, "%s ", unit), dimension, &parsed, &error));
    assert_close(listed, parsed);
  }
}

static void doubtful_quantities_are_refused(void **state) {
  (void)state;
  static const struct {
    Dimension dimension;
    const char *text, *message;
  } table[] = {
      {DIMENSION_LENGTH, "1,500 mm", "comma may mark thousands or decimals"},
      {DIMENSION_LENGTH, "1.500,5 mm", "ambiguous"},
      {DIMENSION_LENGTH, "1500", "unit is missing"},
      {DIMENSION_LENGTH, "3 kN", "'kN' is a unit of force; a unit of length"},
      {DIMENSION_LENGTH, "3 mmm", "unknown"},
      {DIMENSION_LENGTH, "1/2 in", "one decimal number"},
      {DIMENSION_LENGTH, "12 1/2 in", "one decimal number"},
      {DIMENSION_LENGTH, "7 ft 4 in", "one decimal number"},
      {DIMENSION_LENGTH, "2 35 mm", "one decimal number"},
      {DIMENSION_LENGTH, "1.2.3 mm", "not a unit"},
      {DIMENSION_LENGTH, "2*3 mm", "not a unit"},
      {DIMENSION_LENGTH, "3 thousand mm", "unknown"},
      {DIMENSION_LENGTH, "0x10 mm", "not a finite number"},
      {DIMENSION_LENGTH, "nan mm", "not a finite number"},
      {DIMENSION_LENGTH, "1e999 mm", "not a finite number"},
      {DIMENSION_LENGTH, "1e308 km", "too large"},
      {DIMENSION_FORCE, "3 ton", "several meanings"},
      {DIMENSION_FORCE, "3 kg", "unit of mass"},
      {DIMENSION_ANGLE, "3 mm/m", "angle"},
      {DIMENSION_NONE, "3 mm", "plain number"},
      {DIMENSION_PERCENTAGE, "4", "percentage"},
  };
  double value = 0;
  for (size_t i = 0; i < COUNT(table); i++)
    assert_refused(quantity_parse(table[i].text, table[i].dimension, &value, &error), table[i].message);
}

static void numbers_print_short_and_exact(void **state) {
  (void)state;
  char text[NUMBER_TEXT_SIZE];
  assert_string_equal(number_format(0.1, text), "0.1");
  assert_string_equal(number_format(0.1 + 0.2, text), "0.30000000000000004");
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place) {
  (void)status, (void)type, (void)place;
  return remove(path);
}

// Compiles a German locale for this test alone; that needs Debian's `locales`.
static bool enter_decimal_comma_locale(void) {
  char folder[] = "/tmp/lamella-locale-XXXXXX";
  assert_non_null(mkdtemp(folder));
  char *words[] = {"localedef", "-i", "de_DE", "-f", "ISO-8859-1", text_format(&arena, "%s/comma", folder),
                   NULL};
  pid_t child = 0;
  if (posix_spawnp(&child, words[0], NULL, NULL, words, environ) == 0)
    waitpid(child, NULL, 0);
  setenv("LOCPATH", folder, 1);
  bool entered = setlocale(LC_NUMERIC, "comma");
  unsetenv("LOCPATH");
  nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
  return entered;
}

// It runs first, so that UDUNITS reads its database in that locale.
static void the_host_program_may_have_any_locale(void **state) {
  (void)state;
  if (!enter_decimal_comma_locale())
    skip();
  assert_string_equal(localeconv()->decimal_point, ",");
  const Case *input =
      accept_case(NSM, SET("beam.section.width=5.5 in", "materials.spruce.density=0.5 kg/m3"));
  assert_close(input->beam.section.width, 139.7);
  assert_holds(reading.warnings[0], "0.5 kg/m3");
  assert_holds(case_yaml(&reading, &arena), "139.7 mm");
  setlocale(LC_NUMERIC, "C");
}

#define BYTES(literal) literal, sizeof(literal) - 1

static void encodings_decode(void **state) {
  (void)state;
  static const struct {
    const char *bytes;
    size_t size;
  } table[] = {
      {BYTES("m m²\n")},
      {BYTES("\xEF\xBB\xBFm\u00A0m²\r\n")},
      {BYTES("m\u202Fm\u200B²\r\x1A")},
      {BYTES("m\xA0m\xB2\r\n")},
      {BYTES("\xFF\xFEm\0 \0m\0\xB2\0\r\0\n\0")},
      {BYTES("\xFE\xFF\0m\0 \0m\0\xB2\0\n")},
      {BYTES("m\0 \0m\0\xB2\0\n\0")},
      {BYTES("\0m\0 \0m\0\xB2\0\n")},
      {BYTES("\xFF\xFE\0\0m\0\0\0 \0\0\0m\0\0\0\xB2\0\0\0\n\0\0\0")},
  };
  Text text;
  for (size_t i = 0; i < COUNT(table); i++) {
    assert_true(text_decode(table[i].bytes, table[i].size, "file", &arena, &text, &error));
    assert_string_equal(text.bytes, "m m²\n");
    assert_int_equal(text.size, 6);
  }
  assert_refused(text_decode(BYTES("PK\3\4\24\0\6 and so on"), "file", &arena, &text, &error),
                 "not a text file");
  assert_refused(text_decode(BYTES("\xFF\xFEm\0m"), "file", &arena, &text, &error), "damaged");
  assert_refused(text_read(NSM, 100, &arena, &text, &error), "larger than the limit");
  assert_refused(text_read("cases", 100, &arena, &text, &error), "directory");
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(the_host_program_may_have_any_locale),
                                     cmocka_unit_test(spellings_convert),
                                     cmocka_unit_test(decimal_units_give_the_very_same_number),
                                     cmocka_unit_test(usual_units_agree_with_udunits),
                                     cmocka_unit_test(doubtful_quantities_are_refused),
                                     cmocka_unit_test(numbers_print_short_and_exact),
                                     cmocka_unit_test(encodings_decode)};
  return cmocka_run_group_tests(tests, NULL, free_case);
}

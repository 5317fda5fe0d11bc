#include "base/number.h"

#include "base/text.h"

#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static locale_t c_locale;

static void make_c_locale(void) {
  c_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
}

locale_t plain_locale(void) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, make_c_locale);
  return c_locale;
}

const char *number_scan(const char *text, double *number) {
  const char *digits = text + (*text == '+' || *text == '-');
  bool decimal = is_digit(digits[0]) || (digits[0] == '.' && is_digit(digits[1]));
  bool hexadecimal = digits[0] == '0' && (digits[1] == 'x' || digits[1] == 'X');
  if (!decimal || hexadecimal)
    return NULL;
  char *end;
  *number = strtod_l(text, &end, plain_locale());
  return isfinite(*number) ? end : NULL;
}

// Returns the number that the text stands for.
static double write_digits(double number, int digits, char text[NUMBER_TEXT_SIZE]) {
  locale_t before = uselocale(plain_locale());
  (void)snprintf(text, NUMBER_TEXT_SIZE, "%.*g", digits, number);
  double written = strtod(text, NULL);
  uselocale(before);
  return written;
}

const char *number_format(double number, char text[NUMBER_TEXT_SIZE]) {
  int digits = 15;
  while (write_digits(number, digits, text) != number && digits < 17)
    digits++;
  return text;
}

double number_tidy(double number) {
  char text[NUMBER_TEXT_SIZE];
  return write_digits(number, 15, text);
}

static bool starts_digit_group(const char *text) {
  return text[0] == ' ' && is_digit(text[1]) && is_digit(text[2]) && is_digit(text[3]) && !is_digit(text[4]);
}

// The SI's way of grouping digits, as in 13 435.5.
static const char *scan_grouped(const char *text, double *number) {
  char joined[NUMBER_TEXT_SIZE] = "";
  size_t size = 0;
  while (size + 1 < sizeof joined && (strspn(text, "+-.0123456789") > 0 || starts_digit_group(text))) {
    if (*text != ' ')
      joined[size++] = *text;
    text++;
  }
  const char *end = number_scan(joined, number);
  return end && !*end ? text : NULL;
}

const char *quantity_split(const char *text, double *number) {
  text += strspn(text, " \t");
  const char *digits = text + (*text == '+' || *text == '-');
  size_t leading = strspn(digits, "0123456789");
  bool grouped = leading >= 1 && leading <= 3 && starts_digit_group(digits + leading);
  const char *end = grouped ? scan_grouped(text, number) : number_scan(text, number);
  return end ? end + strspn(end, " \t") : NULL;
}

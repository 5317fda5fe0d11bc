// cmocka, with comparisons of doubles. Its own assert_float_equal rounds to float, and lets a NaN pass.
#pragma once

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define COUNT(array) (sizeof(array) / sizeof(array)[0])

static inline void check_near(double actual, double expected, double distance, int line) {
  if (!(fabs(actual - expected) <= distance))
    fail_msg("line %d: %.17g is not within %g of %.17g", line, actual, distance, expected);
}

static inline void check_within(double actual, double expected, double fraction, int line) {
  check_near(actual, expected, fraction * fabs(expected), line);
}

#define assert_near(actual, expected, distance) check_near(actual, expected, distance, __LINE__)
#define assert_within(actual, expected, fraction) check_within(actual, expected, fraction, __LINE__)
#define assert_close(actual, expected) assert_within(actual, expected, 1e-12) // but for round-off

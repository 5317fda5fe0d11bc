#include "base/vectors.h"

#include "materials/dispatch.h"

#include <math.h>

HOT REORDER_SUMS double vector_dot(int size, const double *a, const double *b) {
  double sum = 0;
  for (int i = 0; i < size; i++)
    sum += a[i] * b[i];
  return sum;
}

HOT REORDER_SUMS double vector_dot_difference(int size, const double *weights, const double *a,
                                              const double *b) {
  double sum = 0;
  for (int i = 0; i < size; i++)
    sum += weights[i] * (a[i] - b[i]);
  return sum;
}

HOT void vector_add(int size, double *restrict sum, double factor, const double *restrict term) {
  for (int i = 0; i < size; i++)
    sum[i] += factor * term[i];
}

// Magnitudes order as their bit patterns do, with NaN above all, and an integer maximum vectorises.
typedef union {
  double value;
  long long bits;
} Magnitude;

HOT double vector_scaled_norm(int size, const double *values, const double *scales) {
  long long largest = 0;
  for (int i = 0; i < size; i++) {
    Magnitude here = {fabs(values[i] * scales[i])};
    largest = here.bits > largest ? here.bits : largest;
  }
  double norm = (Magnitude){.bits = largest}.value;
  return isfinite(norm) ? norm : NAN;
}

HOT double vector_scaled_distance(int size, const double *a, const double *b, const double *scales) {
  long long largest = 0;
  for (int i = 0; i < size; i++) {
    Magnitude here = {fabs((b ? a[i] - b[i] : a[i]) * scales[i])};
    largest = here.bits > largest ? here.bits : largest;
  }
  return (Magnitude){.bits = largest}.value;
}

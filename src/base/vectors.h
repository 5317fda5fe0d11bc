// Arithmetic on arrays of doubles, on the widest vector unit at hand.
#pragma once

double vector_dot(int size, const double *a, const double *b);

// The product of `weights` with `a - b`.
double vector_dot_difference(int size, const double *weights, const double *a, const double *b);

// sum += factor * term
void vector_add(int size, double *restrict sum, double factor, const double *restrict term);

// The largest magnitude of `values * scales`; NAN if any is not finite.
double vector_scaled_norm(int size, const double *values, const double *scales);

// The largest magnitude of `(a - b) * scales`; `b` may be NULL.
double vector_scaled_distance(int size, const double *a, const double *b, const double *scales);

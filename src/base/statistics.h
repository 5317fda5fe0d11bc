// Moments of a sample, and estimates of its population's 5th percentile. What a sample is too small for is
// NAN.
#pragma once

#define LOWER_FRACTION 0.05
#define TOLERANCE_CONFIDENCE 0.75
#define EXCLUSION_CONFIDENCE 0.5

typedef struct {
  int count;
  double mean, deviation; // the latter with count - 1
} SampleMoments;

SampleMoments moments_of(const double *values, int count);
SampleMoments moments_of_logarithms(const double *values, int count);

// K such that mean - K deviation lies below a normal population's 5th percentile with this confidence.
double tolerance_factor(int count, double confidence);

// The largest rank, from 1, whose value lies below the 5th percentile with 75% confidence; 0 for none.
int tolerance_rank(int count);

// These take values in rising order. A value of -INFINITY stands for one that is unknown.
double order_percentile(const double *sorted, int count); // interpolated at rank 0.05 (count + 1)
double order_percentile_error(const double *sorted, int count);
double order_tolerance_limit(const double *sorted, int count);

#include "base/statistics.h"

#include "base/root.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

SampleMoments moments_of(const double *values, int count) {
  return (SampleMoments){count, count > 0 ? gsl_stats_mean(values, 1, (size_t)count) : NAN,
                         count > 1 ? gsl_stats_sd(values, 1, (size_t)count) : NAN};
}

SampleMoments moments_of_logarithms(const double *values, int count) {
  double mean = 0, squares = 0;
  for (int i = 0; i < count; i++) {
    const double step = log(values[i]) - mean;
    mean += step / (i + 1);
    squares += step * step * i / (i + 1);
  }
  return (SampleMoments){count, count > 0 ? mean : NAN, count > 1 ? sqrt(squares / (count - 1)) : NAN};
}

typedef struct {
  double count, confidence;
} Demand;

// The non-central t distribution, as a mean over the logarithm u of the sample's deviation, whose
// density is proportional to exp(freedom (u - exp(2 u) / 2)).
static double confidence_misfit(double factor, void *context) {
  const Demand *demand = context;
  const double freedom = demand->count - 1, step = 0.1 / sqrt(2 * freedom);
  const double percentile = gsl_cdf_ugaussian_Qinv(LOWER_FRACTION);
  double sum = 0, total = 0;
  for (int i = -400; i <= 100; i++) {
    const double u = i * step, weight = exp(freedom * (u - 0.5 * expm1(2 * u)));
    sum += weight * gsl_cdf_ugaussian_P(sqrt(demand->count) * (factor * exp(u) - percentile));
    total += weight;
  }
  return sum / total - demand->confidence;
}

double tolerance_factor(int count, double confidence) {
  Demand demand = {count, confidence};
  return count > 1 ? root_between(confidence_misfit, &demand, 0, 100) : NAN;
}

// Sums the binomial terms, since GSL's incomplete beta function gives up on millions of samples.
int tolerance_rank(int count) {
  const double odds = LOWER_FRACTION / (1 - LOWER_FRACTION);
  double log_term = count * log1p(-LOWER_FRACTION), at_most = 0;
  for (int below = 0; below < count; below++) {
    at_most += exp(log_term);
    if (at_most > 1 - TOLERANCE_CONFIDENCE)
      return below;
    log_term += log(odds * (count - below) / (below + 1));
  }
  return 0;
}

static double at_rank(const double *sorted, int count, double rank) {
  if (rank < 1 || rank > count)
    return NAN;
  const int below = (int)rank - 1;
  const double beyond = rank - floor(rank);
  const double value = sorted[below] + (beyond > 0 ? beyond * (sorted[below + 1] - sorted[below]) : 0);
  return isfinite(value) ? value : NAN;
}

double order_percentile(const double *sorted, int count) {
  return at_rank(sorted, count, LOWER_FRACTION * (count + 1));
}

// The rank of the true percentile is binomial; two of its deviations each way span four standard errors.
double order_percentile_error(const double *sorted, int count) {
  const double rank = LOWER_FRACTION * (count + 1),
               reach = 2 * sqrt(count * LOWER_FRACTION * (1 - LOWER_FRACTION));
  return (at_rank(sorted, count, rank + reach) - at_rank(sorted, count, rank - reach)) / 4;
}

double order_tolerance_limit(const double *sorted, int count) {
  return at_rank(sorted, count, tolerance_rank(count));
}

#include "base/distribution.h"

#include "base/root.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>
#include <math.h>
#include <stddef.h>

const char *const distribution_names[] = {"normal", "lognormal", "weibull", "uniform", NULL};

static const double NODE_SPACING = 0.2;
static const double ROUNDING = 1e-9; // of a correlation

static double weibull_cov_misfit(double inverse_shape, void *cov) {
  const double target = *(const double *)cov;
  return lgamma(1 + 2 * inverse_shape) - 2 * lgamma(1 + inverse_shape) - log1p(target * target);
}

Distribution distribution_make(DistributionKind kind, double mean, double cov) {
  Distribution made = {.kind = kind, .mean = mean, .cov = cov};
  if (kind == DISTRIBUTION_LOGNORMAL) {
    made.shape = sqrt(log1p(cov * cov));
    made.scale = mean / sqrt(1 + cov * cov);
  } else if (kind == DISTRIBUTION_WEIBULL && cov > 0) {
    made.shape = 1 / root_between(weibull_cov_misfit, &cov, 0, 10);
    made.scale = mean / tgamma(1 + 1 / made.shape);
  }
  return made;
}

double distribution_value(const Distribution *distribution, double score) {
  const double mean = distribution->mean, deviation = distribution->cov * fabs(mean);
  if (deviation == 0)
    return mean;
  switch (distribution->kind) {
  case DISTRIBUTION_LOGNORMAL:
    return distribution->scale * exp(distribution->shape * score);
  case DISTRIBUTION_WEIBULL: {
    const double tail = gsl_cdf_ugaussian_Q(fabs(score));
    return distribution->scale * pow(score < 0 ? -log1p(-tail) : -log(tail), 1 / distribution->shape);
  }
  case DISTRIBUTION_UNIFORM:
    return mean + sqrt(3) * deviation * erf(score * M_SQRT1_2);
  default:
    return mean + deviation * score;
  }
}

double score_node(int node) {
  return NODE_SPACING * (node - 0.5 * (SCORE_NODES - 1));
}

double score_weight(int node) {
  return NODE_SPACING * gsl_ran_ugaussian_pdf(score_node(node));
}

Expansion expansion_of_values(const double at_nodes[SCORE_NODES], double standard_deviation) {
  Expansion expansion = {0};
  for (int node = 0; node < SCORE_NODES && standard_deviation > 0; node++) {
    const double score = score_node(node);
    const double weighted =
        score_weight(node) * (at_nodes[node] - at_nodes[SCORE_NODES / 2]) / standard_deviation;
    double previous = 1, polynomial = score;
    for (int degree = 1; degree <= HERMITE_TERMS; degree++) {
      expansion.terms[degree - 1] += weighted * polynomial;
      const double next = (score * polynomial - sqrt(degree) * previous) / sqrt(degree + 1);
      previous = polynomial;
      polynomial = next;
    }
  }
  return expansion;
}

Expansion expansion_of(const Distribution *distribution) {
  double values[SCORE_NODES];
  for (int node = 0; node < SCORE_NODES; node++)
    values[node] = distribution_value(distribution, score_node(node));
  return expansion_of_values(values, distribution->cov * fabs(distribution->mean));
}

double correlation_of_values(const Expansion *first, const Expansion *second, double of_scores) {
  double sum = 0;
  for (int term = HERMITE_TERMS - 1; term >= 0; term--)
    sum = (sum + first->terms[term] * second->terms[term]) * of_scores;
  return sum;
}

typedef struct {
  const Expansion *first, *second;
  double target;
} Pair;

static double correlation_misfit(double of_scores, void *context) {
  const Pair *pair = context;
  return correlation_of_values(pair->first, pair->second, of_scores) - pair->target;
}

double correlation_of_scores(const Expansion *first, const Expansion *second, double of_values) {
  if (of_values == 0 || first->terms[0] == 0 || second->terms[0] == 0)
    return 0; // a constant goes with anything
  Pair pair = {first, second, of_values};
  const double extreme = copysign(1, of_values);
  if (fabs(correlation_misfit(extreme, &pair)) < 1e-6)
    return extreme;
  return root_between(correlation_misfit, &pair, -1, 1);
}

// GSL's Cholesky refuses the singular matrix of two variables that move as one.
bool correlation_factorise(double *matrix, int size) {
  for (int row = 0; row < size; row++) {
    for (int column = 0; column <= row; column++) {
      double rest = matrix[row * size + column];
      for (int k = 0; k < column; k++)
        rest -= matrix[row * size + k] * matrix[column * size + k];
      const double pivot = matrix[column * size + column];
      if (column == row ? rest < -ROUNDING : pivot == 0 && fabs(rest) > sqrt(ROUNDING))
        return false;
      if (column == row)
        matrix[row * size + row] = rest > ROUNDING ? sqrt(rest) : 0;
      else
        matrix[row * size + column] = pivot > 0 ? rest / pivot : 0;
    }
  }
  return true;
}

void correlation_apply(const double *factor, int size, double *scores) {
  for (int row = size - 1; row >= 0; row--) {
    double sum = 0;
    for (int column = 0; column <= row; column++)
      sum += factor[row * size + column] * scores[column];
    scores[row] = sum;
  }
}

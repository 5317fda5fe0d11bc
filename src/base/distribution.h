// Random variables as functions of standard normal scores, and the correlations between them.
#pragma once

#include <stdbool.h>

typedef enum {
  DISTRIBUTION_NORMAL,
  DISTRIBUTION_LOGNORMAL,
  DISTRIBUTION_WEIBULL,
  DISTRIBUTION_UNIFORM,
} DistributionKind;

extern const char *const distribution_names[]; // by kind, then NULL

#define MAX_COV 3.0

typedef struct {
  DistributionKind kind;
  double mean, cov;
  double scale, shape; // of the lognormal (median, deviation of the logarithm) and of the Weibull
} Distribution;

// `cov` runs from 0, a constant, to MAX_COV. The Weibull has two parameters.
Distribution distribution_make(DistributionKind kind, double mean, double cov);

// The value that is as likely to be undercut as `score` is by a standard normal variable.
double distribution_value(const Distribution *distribution, double score);

enum { HERMITE_TERMS = 24, SCORE_NODES = 101 };

// The trapezoidal rule over a standard normal score, which converges geometrically for smooth functions.
double score_node(int node);
double score_weight(int node);

// A variable's mean, given its score, in normalised Hermite polynomials, over its standard deviation.
typedef struct {
  double terms[HERMITE_TERMS]; // from the first degree
} Expansion;

Expansion expansion_of_values(const double at_nodes[SCORE_NODES], double standard_deviation);
Expansion expansion_of(const Distribution *distribution);

// Pearson's correlation of two variables whose scores have the given correlation (Mehler's formula).
double correlation_of_values(const Expansion *first, const Expansion *second, double of_scores);

// Its inverse. NAN where the two variables cannot be so closely correlated.
double correlation_of_scores(const Expansion *first, const Expansion *second, double of_values);

// Turns a correlation matrix into its lower Cholesky factor. False if no variables can have those
// correlations. Correlations of exactly 1 and -1 are allowed.
bool correlation_factorise(double *matrix, int size);

// Turns independent scores into correlated ones, in place.
void correlation_apply(const double *factor, int size, double *scores);

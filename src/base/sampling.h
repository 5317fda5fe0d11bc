// Samples of correlated random variables, plain or as a Latin hypercube.
#pragma once

#include "base/arena.h"
#include "base/distribution.h"
#include "base/error.h"

#include <stdint.h>

enum { MAX_RANDOM_VARIABLES = 200, MAX_HYPERCUBE_CELLS = 10000000 };

typedef struct {
  int variable_count, sample_count;
  uint64_t seed;
  Distribution *distributions;
  uint64_t *labels; // of each variable's stream
  double *factor;   // of the correlations of the scores, from correlation_factorise
  int *strata;      // [sample][variable] of a Latin hypercube; else NULL
} Sampling;

// Makes it a Latin hypercube: each variable then has one sample in each of `sample_count` equally likely
// strata, in the order of a correlated plain sample (Stein, 1987).
bool sampling_stratify(Sampling *sampling, Arena *arena, Error *error);

void sampling_draw(const Sampling *sampling, int sample, double *values);

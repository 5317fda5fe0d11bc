#include "base/sampling.h"

#include "base/stream.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sort_double.h>
#include <math.h>

// Each variable's stream gives its score first, and then its place within a stratum.
static void draw_scores(const Sampling *sampling, int sample, double *scores, double *places) {
  for (int i = 0; i < sampling->variable_count; i++) {
    Stream stream = stream_open(sampling->seed, sampling->labels[i], (uint64_t)sample);
    scores[i] = stream_normal(&stream);
    places[i] = stream_uniform(&stream);
  }
  correlation_apply(sampling->factor, sampling->variable_count, scores);
}

bool sampling_stratify(Sampling *sampling, Arena *arena, Error *error) {
  const size_t variables = (size_t)sampling->variable_count, samples = (size_t)sampling->sample_count;
  Arena scratch = {0};
  double *scores = ARENA_NEW(&scratch, double, samples *variables), places[MAX_RANDOM_VARIABLES];
  size_t *order = ARENA_NEW(&scratch, size_t, samples);
  sampling->strata = ARENA_NEW(arena, int, samples *variables);
  const bool ok = scores && order && sampling->strata;
  for (size_t sample = 0; ok && sample < samples; sample++)
    draw_scores(sampling, (int)sample, scores + sample * variables, places);
  for (size_t i = 0; ok && i < variables; i++) {
    gsl_sort_index(order, scores + i, variables, samples);
    for (size_t rank = 0; rank < samples; rank++)
      sampling->strata[order[rank] * variables + i] = (int)rank;
  }
  arena_free(&scratch);
  return ok || fail_out_of_memory(error);
}

void sampling_draw(const Sampling *sampling, int sample, double *values) {
  double places[MAX_RANDOM_VARIABLES];
  draw_scores(sampling, sample, values, places);
  for (int i = 0; i < sampling->variable_count; i++) {
    if (sampling->strata) {
      const int stratum = sampling->strata[sample * sampling->variable_count + i];
      values[i] = gsl_cdf_ugaussian_Pinv(fmin((stratum + places[i]) / sampling->sample_count, 1 - 0x1p-53));
    }
    values[i] = distribution_value(&sampling->distributions[i], values[i]);
  }
}

// Nanoseconds per fibre of each vector loop, beside what the processor's arithmetic units can do.
#include "materials/fibre_loop.h"
#include "base/progress.h"
#include "materials/registry.h"

#include <math.h>
#include <stdalign.h>
#include <stdio.h>

enum { FIBRES = 424, CALLS = 4000, ROUNDS = 15, CHAINS = 12 * FIBRE_LANES };

static alignas(64) double y[FIBRES], area[FIBRES], intact[FIBRES], history[4][FIBRES];

static double time_loop(const FibreLaw *law, VectorUnit unit) {
  FibreBatch batch = {FIBRES,
                      y,
                      area,
                      intact,
                      {history[0], history[1]},
                      {history[2], history[3]},
                      -1e-3,
                      6e-5,
                      {TANGENT_LOADING, false}};
  Resultants sum;
  double start = wall_seconds();
  for (int call = 0; call < CALLS; call++)
    law->law->loops[unit](law, &batch, &sum);
  return 1e9 * (wall_seconds() - start) / (CALLS * FIBRES);
}

// Independent multiply-adds on registers: the time for one operation on one fibre, at full rate.
FOR_AVX512 static double time_operation(void) {
  static double chains[CHAINS];
  double start = wall_seconds();
  for (int round = 0; round < 100 * CALLS; round++)
#pragma GCC unroll 96
    for (int i = 0; i < CHAINS; i++)
      chains[i] = chains[i] * 0.999 + 1e-3;
  double taken = wall_seconds() - start;
  return chains[0] > 0 ? 1e9 * taken / (100.0 * CALLS * CHAINS) : NAN;
}

int main(void) {
  const char *const units[] = {"portable", "AVX2", "AVX-512"};
  const Material timber = {
      .law = &timber_law, .E = 13435, .tensile_strength = 64, .compressive_strength = 41.9, .softening = 0.1};
  const FibreLaw law = fibre_law_prepare(&timber, false);
  for (int i = 0; i < FIBRES; i++) {
    y[i] = 190.0 * i / FIBRES - 95;
    area[i] = 50;
    intact[i] = 1;
  }
  double best[VECTOR_UNIT_COUNT] = {INFINITY, INFINITY, INFINITY}, operation = INFINITY;
  for (int round = 0; round < ROUNDS; round++) {
    for (VectorUnit unit = VECTOR_PORTABLE; unit <= best_vector_unit(); unit++)
      best[unit] = fmin(best[unit], time_loop(&law, unit));
    if (best_vector_unit() == VECTOR_AVX512)
      operation = fmin(operation, time_operation());
  }
  for (VectorUnit unit = VECTOR_PORTABLE; unit <= best_vector_unit(); unit++)
    printf("timber, %s: %.2f ns a fibre, %.1f times the portable loop\n", units[unit], best[unit],
           best[VECTOR_PORTABLE] / best[unit]);
  if (isfinite(operation))
    printf("AVX-512 at full rate: %.4f ns an operation, so the loop takes the time of %.0f\n", operation,
           best[VECTOR_AVX512] / operation);
  return 0;
}

// Turns a law's branch-free fibre function into one loop for each vector unit.
#pragma once

#include "materials/dispatch.h"
#include "materials/law.h"

// A broken fibre carries compression alone.
ALWAYS_INLINE FibreResult with_crack(FibreResult result, double intact) {
  double share = result.stress > 0 ? intact : 1;
  result.stress *= share;
  result.tangent *= share;
  result.stored *= share;
  result.dissipated *= share;
  return result;
}

#define FIBRE_LOOP(name, fibre, attributes)                                                                  \
  REORDER_SUMS attributes static void name(const FibreLaw *shared, const FibreBatch *batch,                  \
                                           Resultants *sum) {                                                \
    const FibreLaw law = *shared;                                                                            \
    const FibreBatch b = *batch;                                                                             \
    const int count = b.count / FIBRE_LANES * FIBRE_LANES;                                                   \
    double force = 0, moment = 0, axial = 0, coupling = 0, bending = 0, stored = 0, dissipated = 0;          \
    LANES_ARE_INDEPENDENT                                                                                    \
    for (int i = 0; i < count; i++) {                                                                        \
      double y = b.y[i], area = b.area[i];                                                                   \
      FibreResult r = fibre(&law, b.mode,                                                                    \
                            (FibreInput){b.strain - y * b.curvature, b.committed.plastic[i],                 \
                                         b.committed.hardening[i], b.intact[i]});                            \
      b.trial.plastic[i] = r.plastic;                                                                        \
      b.trial.hardening[i] = r.hardening;                                                                    \
      force += r.stress * area;                                                                              \
      moment -= r.stress * (area * y);                                                                       \
      axial += r.tangent * area;                                                                             \
      coupling -= r.tangent * (area * y);                                                                    \
      bending += r.tangent * (area * y) * y;                                                                 \
      stored += r.stored * area;                                                                             \
      dissipated += r.dissipated * area;                                                                     \
    }                                                                                                        \
    *sum = (Resultants){force, moment, {axial, coupling, bending}, stored, dissipated};                      \
  }

#ifdef __x86_64__
#define FOR_AVX2 __attribute__((target("avx2,fma")))
#define FOR_AVX512 __attribute__((target("avx512f,avx512dq,avx512vl,fma")))
#else
#define FOR_AVX2
#define FOR_AVX512
#endif

#define DEFINE_FIBRE_LOOPS(fibre)                                                                            \
  FIBRE_LOOP(portable_loop, fibre, )                                                                         \
  FIBRE_LOOP(avx2_loop, fibre, FOR_AVX2)                                                                     \
  FIBRE_LOOP(avx512_loop, fibre, FOR_AVX512)

#define FIBRE_LOOPS                                                                                          \
  { portable_loop, avx2_loop, avx512_loop }

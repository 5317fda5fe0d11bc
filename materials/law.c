#include "materials/law.h"

#include <math.h>
#include <stddef.h>

FibreLaw fibre_law_prepare(const Material *material, bool dynamic) {
  FibreLaw law = {.law = material_law(material),
                  .E = material->E,
                  .elastic_compression = INFINITY,
                  .elastic_tension = INFINITY,
                  .rupture_strain = INFINITY};
  if (law.law->prepare)
    law.law->prepare(material, dynamic, &law);
  return law;
}

VectorUnit best_vector_unit(void) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl"))
    return VECTOR_AVX512;
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
    return VECTOR_AVX2;
#endif
  return VECTOR_PORTABLE;
}

double material_shear_modulus(const Material *material) {
  return material->G > 0 ? material->G : material->E / 2.6;
}

double material_modulus_across(const Material *material) {
  if (!isnan(material->E_across))
    return material->E_across;
  return material_shear_modulus(material) > material->E / 6 ? material->E : material->E / 30;
}

void material_scale_strengths(Material *material, double factor) {
  double *strengths[] = {&material->tensile_strength,
                         &material->compressive_strength,
                         &material->yield_strength,
                         &material->ultimate_strength,
                         &material->knee_stress,
                         &material->shear_strength,
                         &material->tensile_strength_across,
                         &material->compressive_strength_across,
                         &material->interfibre_tensile_strength,
                         &material->interfibre_compressive_strength};
  for (size_t i = 0; i < sizeof strengths / sizeof *strengths; i++)
    *strengths[i] *= factor;
}

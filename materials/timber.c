// Timber along the grain: linear in tension, a falling branch in compression (theory, eq. M1).
// Its hardening variable is the crushing strain that has cost strength. Rupture is an event, decided outside
// the law.
#include "materials/fibre_loop.h"

#include <math.h>

enum { STRENGTH, SOFTENING, COMPLIANCE, CRUSHING_PER_STRESS };

static Objection check(const Material *timber, const Material *written) {
  (void)written;
  if (isnan(timber->compressive_strength))
    return (Objection){"compressive_strength",
                       .reason = "missing; timber needs its strength in compression along the grain"};
  return NO_OBJECTION;
}

static void prepare(const Material *material, bool dynamic, FibreLaw *law) {
  double increase = dynamic ? material->dynamic_increase : 1;
  double strength = increase * material->compressive_strength, m = material->softening;
  law->elastic_compression = strength / law->E;
  law->rupture_strain = increase * material->tensile_strength / law->E;
  law->softening_modulus = m * law->E / (1 + m);
  law->constants[STRENGTH] = strength;
  law->constants[SOFTENING] = m;
  law->constants[COMPLIANCE] = 1 / law->E;
  law->constants[CRUSHING_PER_STRESS] = m > 0 ? 1 / law->softening_modulus : 0;
}

ALWAYS_INLINE FibreResult fibre(const FibreLaw *law, FibreMode mode, FibreInput in) {
  const double *c = law->constants;
  double follows = mode.softening_held ? 0 : 1, m = follows * c[SOFTENING];
  double falling_slope = mode.tangent == TANGENT_POSITIVE ? 0 : -m * law->E;

  double trial = law->E * (in.strain - in.plastic);
  double before = greater(c[STRENGTH] - law->softening_modulus * in.hardening, 0);
  double overstress = -trial - before;
  double after = greater(before - m * greater(overstress, 0), 0);
  double stress = greater(trial, -after);
  double crushing = (stress - trial) * c[COMPLIANCE];
  double plastic_slope = after > 0 ? falling_slope : 0;
  // Once the strength is gone, further crushing does no work.
  double resisted = after > 0 ? crushing : lesser(crushing, before * c[CRUSHING_PER_STRESS]);
  FibreResult result = {
      .stress = stress,
      .tangent = overstress > -limit_margin(mode.tangent) * c[STRENGTH] ? plastic_slope : law->E,
      .plastic = in.plastic - crushing,
      .hardening = in.hardening + follows * crushing,
      .stored = stress * stress * (0.5 * c[COMPLIANCE]),
      .dissipated = 0.5 * (before + after) * resisted,
  };
  return with_crack(result, in.intact);
}

DEFINE_FIBRE_LOOPS(fibre)

const Law timber_law = {
    .parameters = {.needed = "tensile_strength",
                   .optional =
                       "compressive_strength softening bridging_factor dynamic_increase shear_strength "
                       "tensile_strength_across compressive_strength_across E_across"},
    .check = check,
    .prepare = prepare,
    .fibre = fibre,
    .loops = FIBRE_LOOPS,
    .has_strength = true,
    .has_grain = true,
};

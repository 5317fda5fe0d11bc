// Fibre-reinforced polymer: linear to rupture, or bilinear for a hybrid, which unloads along its secant
// (theory, eq. M3). With a compressive strength it crushes at that stress.
// Its hardening variable is the largest tensile strain so far over the dynamic increase, so that a raised
// knee heals nothing.
#include "materials/fibre_loop.h"

#include <math.h>

enum { KNEE_STRAIN, SECOND_MODULUS, CRUSHING_STRAIN, INCREASE, PER_INCREASE };

// Stands for "never" where an infinity would turn into NaN.
static const double NEVER = 1e6;

static Objection check(const Material *frp, const Material *written) {
  if (isnan(frp->knee_stress) != isnan(frp->E_after_knee))
    return (Objection){isnan(frp->knee_stress) ? "knee_stress" : "E_after_knee",
                       .reason = "missing; a hybrid needs both knee_stress and E_after_knee"};
  if (written->knee_stress >= written->tensile_strength)
    return (Objection){
        "knee_stress", "must be below the tensile_strength, %g MPa", {written->tensile_strength}};
  if (frp->E_after_knee > frp->E)
    return (Objection){"E_after_knee", "must be at most E, %g MPa", {frp->E}};
  return NO_OBJECTION;
}

static void prepare(const Material *material, bool dynamic, FibreLaw *law) {
  double *c = law->constants, increase = dynamic ? material->dynamic_increase : 1;
  double strength = increase * material->tensile_strength;
  bool hybrid = !isnan(material->knee_stress), crushes = !isnan(material->compressive_strength);
  c[KNEE_STRAIN] = hybrid ? increase * material->knee_stress / law->E : NEVER;
  c[SECOND_MODULUS] = hybrid ? material->E_after_knee : law->E;
  c[CRUSHING_STRAIN] = crushes ? increase * material->compressive_strength / law->E : NEVER;
  c[INCREASE] = increase;
  c[PER_INCREASE] = 1 / increase;
  law->elastic_tension = c[KNEE_STRAIN];
  law->elastic_compression = c[CRUSHING_STRAIN];
  double past_knee = greater(strength - law->E * c[KNEE_STRAIN], 0);
  law->rupture_strain = (strength - past_knee) / law->E + past_knee / c[SECOND_MODULUS];
}

ALWAYS_INLINE FibreResult fibre(const FibreLaw *law, FibreMode mode, FibreInput in) {
  const double *c = law->constants;
  double margin = limit_margin(mode.tangent), trial = in.strain - in.plastic;
  double strain = greater(trial, -c[CRUSHING_STRAIN]), crushing = strain - trial;
  double before = greater(in.hardening * c[INCREASE], c[KNEE_STRAIN]), after = greater(before, strain);
  double intercept = (law->E - c[SECOND_MODULUS]) * c[KNEE_STRAIN];
  double secant = strain > 0 ? c[SECOND_MODULUS] + intercept / after : law->E;
  double slope = trial > before * (1 - margin) ? c[SECOND_MODULUS] : secant;
  FibreResult result = {
      .stress = secant * strain,
      .tangent = -trial > c[CRUSHING_STRAIN] * (1 - margin) ? 0 : slope,
      .plastic = in.plastic - crushing,
      .hardening = greater(in.hardening, strain * c[PER_INCREASE]),
      .stored = 0.5 * secant * strain * strain,
      .dissipated = 0.5 * intercept * (after - before) + law->E * c[CRUSHING_STRAIN] * crushing,
  };
  return with_crack(result, in.intact);
}

DEFINE_FIBRE_LOOPS(fibre)

const Law frp_law = {
    .parameters = {.needed = "tensile_strength",
                   .optional =
                       "compressive_strength knee_stress E_after_knee dynamic_increase shear_strength "
                       "tensile_strength_across compressive_strength_across E_across "
                       "interfibre_tensile_strength interfibre_compressive_strength"},
    .check = check,
    .prepare = prepare,
    .fibre = fibre,
    .loops = FIBRE_LOOPS,
    .has_strength = true,
    .has_matrix = true,
};

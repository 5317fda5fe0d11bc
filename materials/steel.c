// Steel: perfectly plastic, or hardening after Park and Paulay, isotropic on reversal (theory, eq. M2).
// Its hardening variable is the accumulated plastic strain.
#include "materials/fibre_loop.h"

#include <math.h>
#include <stddef.h>

enum { YIELD, HARDENING_STRAIN, HARDENING_RANGE, SHAPE, LINEAR_TERM, COMPLIANCE };

static Objection check(const Material *steel, const Material *written) {
  if (isnan(steel->ultimate_strength) && isnan(steel->hardening_strain) && isnan(steel->ultimate_strain))
    return NO_OBJECTION;
  const char *missing = isnan(steel->ultimate_strength)  ? "ultimate_strength"
                        : isnan(steel->hardening_strain) ? "hardening_strain"
                        : isnan(steel->ultimate_strain)  ? "ultimate_strain"
                                                         : NULL;
  if (missing)
    return (Objection){missing, .reason = "missing; hardening needs ultimate_strength, hardening_strain and "
                                          "ultimate_strain; give all three, or none"};
  if (steel->ultimate_strength < steel->yield_strength)
    return (Objection){
        "ultimate_strength", "must be at least the yield_strength, %g MPa", {written->yield_strength}};
  double dynamic_yield = steel->yield_strength * steel->dynamic_increase;
  double dynamic_ultimate = steel->ultimate_strength * steel->dynamic_increase_ultimate;
  if (dynamic_ultimate < dynamic_yield)
    return (Objection){"dynamic_increase",
                       "puts the ultimate strength, %g MPa, below the yield strength, %g MPa; lower `yield` "
                       "or raise `ultimate`",
                       {dynamic_ultimate, dynamic_yield}};
  double yield_strain = fmax(steel->yield_strength, dynamic_yield) / steel->E;
  if (steel->hardening_strain < yield_strain)
    return (Objection){"hardening_strain",
                       steel->dynamic_increase > 1
                           ? "must be at least the dynamic yield strain, %g; check it, yield_strength and E"
                           : "must be at least the yield strain, %g; check it, yield_strength and E",
                       {yield_strain}};
  if (steel->ultimate_strain <= steel->hardening_strain)
    return (Objection){
        "ultimate_strain", "must be above the hardening_strain, %g", {steel->hardening_strain}};
  return NO_OBJECTION;
}

static void prepare(const Material *material, bool dynamic, FibreLaw *law) {
  double *c = law->constants;
  c[YIELD] = (dynamic ? material->dynamic_increase : 1) * material->yield_strength;
  c[COMPLIANCE] = 1 / law->E;
  law->elastic_compression = law->elastic_tension = c[YIELD] / law->E;
  if (isnan(material->ultimate_strength))
    return;
  double ultimate = (dynamic ? material->dynamic_increase_ultimate : 1) * material->ultimate_strength;
  double r = material->ultimate_strain - material->hardening_strain, square = (30 * r + 1) * (30 * r + 1);
  c[HARDENING_STRAIN] = material->hardening_strain;
  c[HARDENING_RANGE] = r;
  c[SHAPE] = (ultimate / c[YIELD] * square - 60 * r - 1) / (15 * r * r);
  c[LINEAR_TERM] = (60 - c[SHAPE]) / (2 * square);
  law->rupture_strain = material->ultimate_strain;
}

typedef struct {
  double stress, slope;
} Flow;

// The monotonic curve past yield.
ALWAYS_INLINE Flow flow_at(const double *c, double strain) {
  double past = strain - c[HARDENING_STRAIN];
  double x = lesser(greater(past, 0), c[HARDENING_RANGE]), inverse = 1 / (60 * x + 2);
  double slope = c[YIELD] * ((2 * c[SHAPE] - 120) * inverse * inverse + c[LINEAR_TERM]);
  return (Flow){c[YIELD] * ((c[SHAPE] * x + 2) * inverse + c[LINEAR_TERM] * x), x == past ? slope : 0};
}

ALWAYS_INLINE FibreResult fibre(const FibreLaw *law, FibreMode mode, FibreInput in) {
  const double *c = law->constants;
  double trial = law->E * (in.strain - in.plastic), size = fabs(trial), sign = trial < 0 ? -1 : 1;
  double monotonic_strain = in.hardening + size * c[COMPLIANCE];
  Flow flow = flow_at(c, monotonic_strain);
  double stress = lesser(size, flow.stress), slip = (size - stress) * c[COMPLIANCE];
  FibreResult result = {
      .stress = sign * stress,
      .tangent = size - flow.stress > -limit_margin(mode.tangent) * c[YIELD] ? flow.slope : law->E,
      .plastic = in.plastic + sign * slip,
      .hardening = in.hardening + slip,
      .stored = stress * stress * (0.5 * c[COMPLIANCE]),
      .dissipated = flow_at(c, monotonic_strain - 0.5 * slip).stress * slip,
  };
  return with_crack(result, in.intact);
}

DEFINE_FIBRE_LOOPS(fibre)

const Law steel_law = {
    .parameters = {.needed = "yield_strength",
                   .optional = "ultimate_strength hardening_strain ultimate_strain dynamic_increase"},
    .check = check,
    .prepare = prepare,
    .fibre = fibre,
    .loops = FIBRE_LOOPS,
    .has_strength = true,
    .ductile = true,
};

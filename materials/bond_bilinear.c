// Mixed-mode bilinear bond: quadratic onset, Benzeggagh-Kenane energy, secant unloading, contact in
// compression, and friction as a slider beside the cohesive spring (theory, eqs. B1 to B3).
// One damage serves both modes, and is kept in `damage[SHEAR]`. `damage[PEEL]` is the largest opening.
#include "materials/bond_law.h"
#include "materials/slider.h"

static Objection check(const Bond *bond, int mode) {
  const BondMode *m = bond_mode(bond, mode);
  double at_peak = m->strength * m->strength / (2 * m->stiffness);
  if (m->energy <= at_peak)
    return (Objection){
        "energy",
        "must be above strength^2 / (2 stiffness) = %g N/mm, which the bond stores at its peak; "
        "raise the energy or the stiffness, or lower the strength",
        {at_peak}};
  return NO_OBJECTION;
}

// What the cohesive spring stores at the strength.
static double least_energy(const Bond *bond, int mode) {
  const BondMode *m = bond_mode(bond, mode);
  return (m->strength - (mode == SHEAR ? bond->friction : 0)) * m->strength / (2 * m->stiffness);
}

static double cohesive_share(const Bond *bond, int mode) {
  return mode == SHEAR ? 1 - bond->friction / bond->shear.strength : 1;
}

static double failure_separation(const Bond *bond, int mode) {
  if (mode == PEEL && !bond->has_peel)
    return INFINITY;
  const BondMode *m = bond_mode(bond, mode);
  return 2 * m->energy / (cohesive_share(bond, mode) * m->strength);
}

// Separation at failure over separation at onset, and its derivative by the share of shear.
typedef struct {
  double ratio, by_mix, onset_energy;
} Toughness;

static Toughness toughness_at(const Bond *bond, const double onset_energy[BOND_MODES], double mix) {
  if (mix == 1)
    return (Toughness){bond->shear.energy / onset_energy[SHEAR], 0, onset_energy[SHEAR]};
  double exponent = bond->mixed_mode_exponent, gain = bond->shear.energy - bond->peel.energy;
  double power = exponent == 2 ? mix : pow(mix, exponent - 1);
  double energy = bond->peel.energy + gain * power * mix;
  double inverse = mix / onset_energy[SHEAR] + (1 - mix) / onset_energy[PEEL];
  double by_mix =
      gain * exponent * power * inverse + energy * (1 / onset_energy[SHEAR] - 1 / onset_energy[PEEL]);
  // An extreme exponent can leave a mixture less energy than its onset stores: that bond is brittle.
  const double brittle = 1 + 1e-6;
  return energy * inverse > brittle ? (Toughness){energy * inverse, by_mix, 1 / inverse}
                                    : (Toughness){brittle, 0, 1 / inverse};
}

// What the cohesive spring would carry and store if it were sound.
typedef struct {
  double traction[BOND_MODES], energy[BOND_MODES], onset_energy[BOND_MODES];
  double stretch; // 1 at onset
} Sound;

static void advance_damage(const Bond *bond, const Sound *sound, TangentKind kind, BondResult *result) {
  double total = sound->energy[SHEAR] + sound->energy[PEEL];
  Toughness t = toughness_at(bond, sound->onset_energy, total > 0 ? sound->energy[SHEAR] / total : 1);
  double *damage = &result->history.damage[SHEAR], r = sound->stretch, range = t.ratio - 1;
  double threshold = t.ratio / ((1 - *damage) * range + 1);
  if (r > threshold) {
    double end = fmin(r, t.ratio);
    *damage = r >= t.ratio ? 1 : fmax(*damage, t.ratio * (r - 1) / (r * range));
    result->dissipated = t.onset_energy * t.ratio * (end - threshold) / range;
  }
  result->energy_share = *damage / ((1 - *damage) * range + 1);
  if (r < threshold * (1 - limit_margin(kind)) || *damage == 1 || kind == TANGENT_POSITIVE)
    return;
  double by_stretch = t.ratio / (r * r * range), by_ratio = (1 - r) / (r * range * range);
  double mix_by_energy[BOND_MODES] = {sound->energy[PEEL] / (total * total),
                                      -sound->energy[SHEAR] / (total * total)};
  for (int by = 0; by < BOND_MODES; by++) {
    double rate = by_stretch / (2 * r * sound->onset_energy[by]) + by_ratio * t.by_mix * mix_by_energy[by];
    for (int mode = 0; mode < BOND_MODES; mode++)
      result->tangent[mode][by] -= sound->traction[mode] * rate * sound->traction[by];
  }
}

// Friction needs contact. It fades as the largest opening goes from the peel strength's to the failure
// separation. Gives the share that is left, and its slope against the opening.
static double contact_share(const Bond *bond, double opening, TangentKind kind, double *largest,
                            double *slope) {
  if (!bond->has_peel)
    return 1;
  double onset = bond->peel.strength / bond->peel.stiffness, range = failure_separation(bond, PEEL) - onset;
  bool opens = opening > *largest * (1 - limit_margin(kind)) && kind != TANGENT_POSITIVE;
  *largest = fmax(*largest, opening);
  double share = 1 - (*largest - onset) / range;
  *slope = opens && share > 0 && share < 1 ? -1 / range : 0;
  return fmin(1, fmax(0, share));
}

static void add_friction(const Bond *bond, const double separation[BOND_MODES], TangentKind kind,
                         BondResult *result) {
  double stiffness = bond->shear.stiffness * (1 - cohesive_share(bond, SHEAR)), slope = 0;
  double share = contact_share(bond, separation[PEEL], kind, &result->history.damage[PEEL], &slope);
  double *slid = result->history.friction_slip;
  SliderResult slider = slider_respond(stiffness, bond->friction, *slid, separation[SHEAR], kind);
  result->traction[SHEAR] += share * slider.force;
  result->tangent[SHEAR][SHEAR] += share * slider.tangent;
  result->tangent[SHEAR][PEEL] += slope * slider.force;
  *slid = slider.plastic;
  result->stored += share * slider.stored;
  result->dissipated += share * slider.dissipated;
}

static BondResult respond(const Bond *bond, const BondHistory *history, const double separation[BOND_MODES],
                          TangentKind kind) {
  BondResult result = {.history = *history};
  int modes = bond->has_peel ? BOND_MODES : 1;
  Sound sound = {.onset_energy = {1, 1}};
  double stiffness[BOND_MODES], square = 0;
  for (int mode = 0; mode < modes; mode++) {
    const BondMode *m = bond_mode(bond, mode);
    double onset = m->strength / m->stiffness,
           pull = mode == PEEL && separation[mode] < 0 ? 0 : separation[mode];
    stiffness[mode] = cohesive_share(bond, mode) * m->stiffness;
    sound.traction[mode] = stiffness[mode] * pull;
    sound.energy[mode] = 0.5 * sound.traction[mode] * pull;
    sound.onset_energy[mode] = 0.5 * stiffness[mode] * onset * onset;
    square += sound.energy[mode] / sound.onset_energy[mode];
  }
  result.onset = sound.stretch = sqrt(square);
  if (history->damage[SHEAR] == 1)
    result.energy_share = 1;
  else if (history->damage[SHEAR] > 0 || sound.stretch > 1 - limit_margin(kind))
    advance_damage(bond, &sound, kind, &result);
  for (int mode = 0; mode < modes; mode++) {
    bool contact = mode == PEEL && separation[mode] < 0;
    double secant = (contact ? 1 : 1 - result.history.damage[SHEAR]) * stiffness[mode];
    result.traction[mode] = secant * separation[mode];
    result.tangent[mode][mode] += secant;
    result.stored += 0.5 * result.traction[mode] * separation[mode];
  }
  if (bond->friction > 0 && !history->lifted)
    add_friction(bond, separation, kind, &result);
  return result;
}

const BondLaw bilinear_bond = {
    .parameters = {.optional = "friction mixed_mode_exponent"},
    .check = check,
    .respond = respond,
    .initial_stiffness = bond_given_stiffness,
    .failure_separation = failure_separation,
    .least_energy = least_energy,
    .can_fail = true,
    .least_peel_share = 0.1,
};

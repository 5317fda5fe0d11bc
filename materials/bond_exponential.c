// Xu and Needleman's exponential bond, made irreversible: its secant stiffnesses follow the largest
// slip and opening so far, and it is linear in contact (theory, eq. B4).
// `damage` holds those two, each over its characteristic separation.
#include "materials/bond_law.h"

#include <math.h>

// The tail never ends, so a bond counts as gone with this fraction of its energy left.
static const double TAIL = 0.005;
static const double TAIL_SEPARATION[BOND_MODES] = {2.726, 9.274}; // where `remaining` gives TAIL

static double characteristic(const Bond *bond, int mode) {
  const BondMode *m = bond_mode(bond, mode);
  return (mode == SHEAR ? sqrt(2 / M_E) : 1 / M_E) * m->energy / m->strength;
}

static double initial_stiffness(const Bond *bond, int mode) {
  if (mode == PEEL && !bond->has_peel)
    return 0;
  double length = characteristic(bond, mode);
  return (mode == SHEAR ? 2 : 1) * bond_mode(bond, mode)->energy / (length * length);
}

static double failure_separation(const Bond *bond, int mode) {
  return mode == PEEL && !bond->has_peel ? INFINITY : TAIL_SEPARATION[mode] * characteristic(bond, mode);
}

// The fraction of the fracture energy not yet dissipated at slip s and opening d.
static double remaining(double s, double d) {
  return (1 + d + d * d / 2 + s * s * (1 + d)) * exp(-d - s * s);
}

// 1 less that. Near the origin it is of the third order, which the difference would lose in round-off.
static double spent(double s, double d) {
  const double SMALL = 1e-3;
  if (s > SMALL || d > SMALL)
    return 1 - remaining(s, d);
  double q = s * s;
  return d * d * d * (1.0 / 6 - d / 8) + q * d * d / 2 + q * q / 2;
}

static BondResult respond(const Bond *bond, const BondHistory *history, const double separation[BOND_MODES],
                          TangentKind kind) {
  BondResult result = {.history = *history};
  int modes = bond->has_peel ? BOND_MODES : 1;
  double *largest = result.history.damage, growth[BOND_MODES] = {0, 0}; // of `largest`, by separation
  for (int mode = 0; mode < modes; mode++) {
    double length = characteristic(bond, mode);
    double now = (mode == SHEAR ? fabs(separation[mode]) : separation[mode]) / length;
    if (now > largest[mode] * (1 - limit_margin(kind)) && kind != TANGENT_POSITIVE)
      growth[mode] = copysign(1 / length, separation[mode]);
    largest[mode] = fmax(largest[mode], now);
  }
  double s = largest[SHEAR], d = largest[PEEL], decay = exp(-d - s * s);
  const double integrity[BOND_MODES] = {(1 + d) * decay, decay};
  const double rate[BOND_MODES][BOND_MODES] = {{-2 * s * (1 + d) * decay, -d * decay},
                                               {-2 * s * decay, -decay}};
  for (int mode = 0; mode < modes; mode++) {
    bool contact = mode == PEEL && separation[mode] < 0;
    double stiffness = initial_stiffness(bond, mode), secant = stiffness * (contact ? 1 : integrity[mode]);
    result.traction[mode] = secant * separation[mode];
    result.stored += 0.5 * result.traction[mode] * separation[mode];
    result.tangent[mode][mode] = secant;
    for (int by = 0; by < modes && !contact; by++)
      result.tangent[mode][by] += stiffness * separation[mode] * rate[mode][by] * growth[by];
  }
  double left = remaining(s, d);
  if (s > history->damage[SHEAR] || d > history->damage[PEEL]) {
    // Exact in either pure mode and for equal energies; otherwise each mode's energy by its share.
    double mix = s * s * (1 + d) / (s * s * (1 + d) + d * d / 2);
    double energy = mix == 1 ? bond->shear.energy : mix * bond->shear.energy + (1 - mix) * bond->peel.energy;
    result.dissipated = energy * (spent(s, d) - spent(history->damage[SHEAR], history->damage[PEEL]));
  }
  result.onset = sqrt(2 * s * s + d * d);
  result.energy_share = left < TAIL ? 1 : 1 - left;
  return result;
}

const BondLaw exponential_bond = {
    .respond = respond,
    .initial_stiffness = initial_stiffness,
    .failure_separation = failure_separation,
    .can_fail = true,
    .implies_stiffness = true,
};

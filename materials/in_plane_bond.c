#include "materials/bond_law.h"
#include "materials/slider.h"

#include <float.h>

// No slip is so large or small as to need `hypot`, which is slow.
static double length_of(const double vector[2]) {
  return sqrt(vector[0] * vector[0] + vector[1] * vector[1]);
}

// Adds a force that acts along `vector`, given its slope against that vector's length, and its secant.
static void add_radial(const double vector[2], double length, double slope, double secant,
                       BondResult *result) {
  // On a straight branch the two differ by round-off, which would pass for a new tangent at every iteration.
  if (fabs(secant - slope) <= 4 * DBL_EPSILON * slope)
    secant = slope;
  for (int i = 0; i < 2; i++) {
    result->traction[i] += secant * vector[i];
    result->tangent[i][i] += secant;
    for (int j = 0; j < 2 && length > 0; j++)
      result->tangent[i][j] += (slope - secant) * (vector[i] / length) * (vector[j] / length);
  }
}

static void add_friction(const Bond *bond, const double slip[2], TangentKind kind, BondResult *result) {
  double *slid = result->history.friction_slip,
         stiffness = bond->shear.stiffness * bond->friction / bond->shear.strength;
  double stretch[2] = {slip[0] - slid[0], slip[1] - slid[1]}, length = length_of(stretch);
  SliderResult slider = slider_respond(stiffness, bond->friction, 0, length, kind);
  add_radial(stretch, length, slider.tangent, length > 0 ? slider.force / length : stiffness, result);
  for (int i = 0; i < 2 && length > 0; i++)
    slid[i] += slider.plastic * stretch[i] / length;
  result->stored += slider.stored;
  result->dissipated += slider.dissipated;
}

BondResult bond_respond_in_plane(const Bond *bond, const BondHistory *history, const double slip[2],
                                 TangentKind kind) {
  // Friction has a direction of its own, so the law is left with the cohesive spring beside it (eq. B3).
  Bond cohesive = *bond;
  if (bond->friction > 0) {
    cohesive.shear.stiffness *= 1 - bond->friction / bond->shear.strength;
    cohesive.shear.strength -= bond->friction;
    cohesive.friction = 0;
  }
  double length = length_of(slip);
  BondResult result = bond->law->respond(&cohesive, history, (double[]){length, 0}, kind);
  double slope = result.tangent[SHEAR][SHEAR], secant = length > 0 ? result.traction[SHEAR] / length : slope;
  result.traction[SHEAR] = result.tangent[SHEAR][SHEAR] = 0;
  add_radial(slip, length, slope, secant, &result);
  if (bond->friction > 0)
    add_friction(bond, slip, kind, &result);
  return result;
}

#include "load/airblast.h"

#include "base/array.h"

#include <math.h>

enum { TERMS = 7 };

// ln Y as a polynomial in ln Z. Z is in m/kg^(1/3); Y in kPa, kPa ms/kg^(1/3) or ms/kg^(1/3).
typedef struct {
  AirblastQuantity quantity;
  double from, to;
  double terms[TERMS];
} Fit;

static const Fit fits[] = {
    {AIRBLAST_REFLECTED_PRESSURE, 0.06, 2, {9.006, -2.6893, -0.6295, 0.1011, 0.29255, 0.13505, 0.019736}},
    {AIRBLAST_REFLECTED_PRESSURE, 2, 40, {8.8396, -1.733, -2.64, 2.293, -0.8232, 0.14247, -0.0099}},
    {AIRBLAST_REFLECTED_IMPULSE, 0.06, 40, {6.7853, -1.3466, 0.101, -0.01123}},
    {AIRBLAST_INCIDENT_PRESSURE, 0.2, 2.9, {7.2106, -2.1069, -0.3229, 0.1117, 0.0685}},
    {AIRBLAST_INCIDENT_PRESSURE, 2.9, 23.8, {7.5938, -3.0523, 0.40977, 0.0261, -0.01267}},
    {AIRBLAST_INCIDENT_PRESSURE, 23.8, 198.5, {6.0536, -1.4066}},
    {AIRBLAST_INCIDENT_IMPULSE, 0.2, 0.96, {5.522, 1.117, 0.6, -0.292, -0.087}},
    {AIRBLAST_INCIDENT_IMPULSE, 0.96, 2.38, {5.465, -0.308, -1.464, 1.362, -0.432}},
    {AIRBLAST_INCIDENT_IMPULSE, 2.38, 33.7, {5.2749, -0.4677, -0.2499, 0.0588, -0.00554}},
    {AIRBLAST_INCIDENT_IMPULSE, 33.7, 158.7, {5.9825, -1.062}},
    {AIRBLAST_DURATION, 0.2, 1.02, {0.5426, 3.2299, -1.5931, -5.9667, -4.0815, -0.9149}},
    {AIRBLAST_DURATION, 1.02, 2.8, {0.544, 2.7082, -9.7354, 14.3425, -9.7791, 2.8535}},
    {AIRBLAST_DURATION, 2.8, 40, {-2.4608, 7.1639, -5.6215, 2.2711, -0.44994, 0.03486}},
};

static const struct {
  const char *name;
  double factor; // to lamella's units
  bool scales;   // with the cube root of the charge
} quantities[] = {
    [AIRBLAST_REFLECTED_PRESSURE] = {"reflected pressure", 1e-3, false},
    [AIRBLAST_REFLECTED_IMPULSE] = {"reflected impulse", 1e-6, true},
    [AIRBLAST_INCIDENT_PRESSURE] = {"incident pressure", 1e-3, false},
    [AIRBLAST_INCIDENT_IMPULSE] = {"incident impulse", 1e-6, true},
    [AIRBLAST_DURATION] = {"duration", 1e-3, true},
};

static double evaluate(const Fit *fit, double scaled_distance) {
  double sum = 0;
  for (int i = TERMS - 1; i >= 0; i--)
    sum = sum * log(scaled_distance) + fit->terms[i];
  return exp(sum);
}

double airblast_scaled_distance(double charge, double standoff) {
  return standoff * 1e-3 / cbrt(charge * 1e3);
}

bool airblast_value(AirblastQuantity quantity, double charge, double standoff, double *value, Error *error) {
  const double rounding = 1e-12; // so that a change of units cannot move a case across the end of a fit
  double root = cbrt(charge * 1e3);
  double scaled_distance = airblast_scaled_distance(charge, standoff);
  double least = INFINITY;
  double most = 0;
  for (const Fit *fit = fits; fit < fits + COUNT_OF(fits); fit++) {
    if (fit->quantity != quantity)
      continue;
    if (scaled_distance >= fit->from * (1 - rounding) && scaled_distance <= fit->to * (1 + rounding)) {
      *value = evaluate(fit, scaled_distance) * quantities[quantity].factor *
               (quantities[quantity].scales ? root : 1);
      return true;
    }
    least = fmin(least, fit->from);
    most = fmax(most, fit->to);
  }
  return fail(
      error, ERROR_INPUT,
      "the scaled distance is %.4g m/kg^(1/3), outside the range of Swisdak's fit for the %s, %g to %g; for "
      "this charge that is a stand-off from %.4g m to %.4g m",
      scaled_distance, quantities[quantity].name, least, most, least * root, most * root);
}

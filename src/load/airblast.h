// The blast wave of a hemispherical TNT charge on the ground: M. M. Swisdak's fits to the curves of Kingery
// and Bulmash (Simplified Kingery Airblast Calculations, 1994).
#pragma once

#include "base/error.h"

typedef enum {
  AIRBLAST_REFLECTED_PRESSURE,
  AIRBLAST_REFLECTED_IMPULSE,
  AIRBLAST_INCIDENT_PRESSURE,
  AIRBLAST_INCIDENT_IMPULSE,
  AIRBLAST_DURATION,
} AirblastQuantity;

// In m/kg^(1/3), of a charge and a stand-off in lamella's units.
double airblast_scaled_distance(double charge, double standoff);

// All in lamella's units. Fails outside the range of the quantity's fit, saying what it is.
bool airblast_value(AirblastQuantity quantity, double charge, double standoff, double *value, Error *error);

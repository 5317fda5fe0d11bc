// Parameters of a bond between reinforcement and beam. An optional value left out is NAN.
#pragma once

#include <stdbool.h>

typedef struct BondLaw BondLaw;

typedef struct {
  double stiffness; // MPa/mm; the exponential law derives it from the other two
  double strength;  // MPa
  double energy;    // N/mm, friction excluded
} BondMode;

typedef struct {
  const BondLaw *law; // NULL for a perfect bond
  BondMode shear, peel;
  bool has_peel;
  double friction;            // bilinear: residual shear stress, below the strength; 0 for none
  double mixed_mode_exponent; // bilinear: Benzeggagh-Kenane, at least 1
} Bond;

// Idealised blast pulses, tabulated so that their peak and impulse are exact.
#pragma once

#include "base/arena.h"
#include "base/error.h"
#include "load/pulse.h"

typedef enum {
  NEGATIVE_NONE,
  NEGATIVE_FRIEDLANDER, // the same formula, carried on past the positive phase; needs a decay above 0
  NEGATIVE_CUBIC,       // -27/4 peak s (1 - s)^2, s going from 0 to 1 (NAVFAC DM 2.08, Eq. 14a)
} NegativePhase;

// A straight rise to the peak, then peak (1 - s) exp(-decay s) as s goes from 0 to 1.
typedef struct {
  double peak;
  double duration; // of the positive phase, the rise included
  double rise_time;
  double decay; // 0 for a triangle
  NegativePhase negative;
  double negative_peak, negative_duration; // of the cubic; both above 0
} PulseShape;

#define LEAST_DECAY (-1.0) // below it the pressure would rise past the peak
#define MOST_DECAY 1000.0
#define CUBIC_FULLNESS (9.0 / 16) // its impulse over peak times duration

// The impulse of the falling part over its peak times its duration: 1/2 for a triangle.
double friedlander_fullness(double decay);

// The inverse; NAN where no decay within the limits gives it.
double friedlander_decay(double fullness);

bool pulse_tabulate(const PulseShape *shape, Arena *arena, Pulse *pulse, Error *error);

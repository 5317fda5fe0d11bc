// The motion of an equivalent SDOF system, step by step.
#pragma once

#include "analysis/sdof_system.h"
#include "analysis/swings.h"

typedef struct {
  const SdofSystem *system;
  const Pulse *pulse;
  double time, motion, velocity, resistance;
  ResistancePoint reached[2]; // the farthest point of each swing's curve so far
  int hints[2];
  bool plastic; // moving in the plastic shape
  bool overrun; // past the end of the curve of `swing`
  Swing swing;  // the side on which the spring is loaded
} Oscillator;

Oscillator oscillator_at_rest(const SdofSystem *system, const Pulse *pulse);

// Short enough for the period, and for the drops in resistance to be placed.
double oscillator_time_step(const SdofSystem *system);

void oscillator_advance(Oscillator *oscillator, double step);

// `place` is the one that the swings are followed at.
Swings oscillator_swings(const Oscillator *oscillator, bool ignores_late_rebound, SwingPlace *place);

// Advances by one time step, unless the largest swings are past or it has overrun. Returns whether it did.
bool oscillator_swing_on(Oscillator *oscillator, Swings *swings);

// Fails if it has overrun a curve that ends only because the solver gave up.
bool oscillator_check(const Oscillator *oscillator, Error *error);

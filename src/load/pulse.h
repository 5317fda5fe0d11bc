// A pressure history as straight pieces. It is zero before the first time and after the last.
#pragma once

#define ATMOSPHERE 0.101325 // MPa at sea level: no suction can pass it

typedef struct {
  int count;
  const double *time;     // s, rising, from 0; two equal times make a jump
  const double *pressure; // MPa
  const double *impulse;  // MPa s, the integral up to each time
} Pulse;

// The stretch around the peak over which the pressure keeps its sign.
typedef struct {
  double start, end, impulse;
} PulsePhase;

// These two take a time that grows with the logarithm of the count. At a jump, the later pressure holds.
double pulse_pressure(const Pulse *pulse, double time);
double pulse_impulse(const Pulse *pulse, double time); // exact integral from 0

// These read the whole pulse.
double pulse_peak(const Pulse *pulse);              // the pressure of largest magnitude
double pulse_positive_duration(const Pulse *pulse); // of the phase that holds the peak
PulsePhase pulse_positive_phase(const Pulse *pulse);

// That of the triangle with the same peak, and the impulse that its phase has within `reach` of the peak.
double pulse_equivalent_duration(const Pulse *pulse, double reach);

// The time from which no stretch as long as `window` has more than `share` of the impulse of the strongest.
double pulse_calm_time(const Pulse *pulse, double window, double share);

// The end of the last rise, in pressure or in suction, that is more than noise.
double pulse_last_rise(const Pulse *pulse);

double pulse_least(const Pulse *pulse); // the strongest suction; 0 for none

// Fills `impulse`, which has `count` places, and returns the pulse over the three arrays.
Pulse pulse_from_points(int count, const double *time, const double *pressure, double *impulse);

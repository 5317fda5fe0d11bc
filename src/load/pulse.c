#include "load/pulse.h"

#include <math.h>
#include <stdbool.h>

#define NOISE 0.05 // of the peak: a rise below it drives nothing

// The last point at or before `time`, which must not precede the first.
static int point_before(const Pulse *pulse, double time) {
  int low = 0;
  int high = pulse->count;
  while (high - low > 1) {
    int middle = low + (high - low) / 2;
    if (pulse->time[middle] <= time)
      low = middle;
    else
      high = middle;
  }
  return low;
}

static double pressure_after(const Pulse *pulse, int point, double time) {
  double fraction = (time - pulse->time[point]) / (pulse->time[point + 1] - pulse->time[point]);
  return pulse->pressure[point] + fraction * (pulse->pressure[point + 1] - pulse->pressure[point]);
}

double pulse_pressure(const Pulse *pulse, double time) {
  if (pulse->count == 0 || time < pulse->time[0] || time > pulse->time[pulse->count - 1])
    return 0;
  int point = point_before(pulse, time);
  return point == pulse->count - 1 ? pulse->pressure[point] : pressure_after(pulse, point, time);
}

double pulse_impulse(const Pulse *pulse, double time) {
  if (pulse->count == 0 || time <= pulse->time[0])
    return 0;
  int point = point_before(pulse, time);
  if (point == pulse->count - 1)
    return pulse->impulse[point];
  double mean = (pulse->pressure[point] + pressure_after(pulse, point, time)) / 2;
  return pulse->impulse[point] + mean * (time - pulse->time[point]);
}

static int peak_point(const Pulse *pulse) {
  int peak = 0;
  for (int i = 1; i < pulse->count; i++)
    if (fabs(pulse->pressure[i]) > fabs(pulse->pressure[peak]))
      peak = i;
  return peak;
}

double pulse_peak(const Pulse *pulse) {
  return pulse->count == 0 ? 0 : pulse->pressure[peak_point(pulse)];
}

// Where the pressure first reaches zero, walking from the peak in `direction`.
static double phase_edge(const Pulse *pulse, int peak, int direction) {
  const double *time = pulse->time;
  const double *pressure = pulse->pressure;
  double sign = copysign(1, pressure[peak]);
  int inside = peak;
  for (int next = peak + direction; next >= 0 && next < pulse->count; next += direction) {
    if (sign * pressure[next] <= 0)
      return time[inside] +
             (time[next] - time[inside]) * pressure[inside] / (pressure[inside] - pressure[next]);
    inside = next;
  }
  return time[inside];
}

PulsePhase pulse_positive_phase(const Pulse *pulse) {
  int peak = peak_point(pulse);
  if (pulse->count == 0 || pulse->pressure[peak] == 0)
    return (PulsePhase){0};
  double start = phase_edge(pulse, peak, -1);
  double end = phase_edge(pulse, peak, 1);
  return (PulsePhase){start, end, pulse_impulse(pulse, end) - pulse_impulse(pulse, start)};
}

double pulse_positive_duration(const Pulse *pulse) {
  PulsePhase phase = pulse_positive_phase(pulse);
  return phase.end - phase.start;
}

double pulse_equivalent_duration(const Pulse *pulse, double reach) {
  int peak = peak_point(pulse);
  PulsePhase phase = pulse_positive_phase(pulse);
  double from = fmax(phase.start, pulse->time[peak] - reach), to = fmin(phase.end, pulse->time[peak] + reach);
  return 2 * (pulse_impulse(pulse, to) - pulse_impulse(pulse, from)) / pulse->pressure[peak];
}

// The larger impulse of the two windows that meet at a point.
static double push_at(const Pulse *pulse, int point, double window) {
  double time = pulse->time[point], impulse = pulse->impulse[point];
  return fmax(fabs(impulse - pulse_impulse(pulse, time - window)),
              fabs(pulse_impulse(pulse, time + window) - impulse));
}

double pulse_calm_time(const Pulse *pulse, double window, double share) {
  double strongest = 0;
  for (int i = 0; i < pulse->count; i++)
    strongest = fmax(strongest, push_at(pulse, i, window));
  for (int i = pulse->count - 2; i >= 0; i--) {
    double ahead = fabs(pulse_impulse(pulse, pulse->time[i] + window) - pulse->impulse[i]);
    double behind =
        fabs(pulse->impulse[i + 1] - pulse_impulse(pulse, fmax(pulse->time[i], pulse->time[i + 1] - window)));
    if (fmax(ahead, behind) > share * strongest)
      return pulse->time[i + 1];
  }
  return 0;
}

double pulse_last_rise(const Pulse *pulse) {
  double noise = NOISE * fabs(pulse_peak(pulse));
  for (int i = pulse->count - 1; i > 0; i--) {
    double pressure = pulse->pressure[i];
    bool sudden_end = i == pulse->count - 1;
    if (fabs(pressure) > noise && (sudden_end || (pressure - pulse->pressure[i - 1]) * pressure > 0))
      return pulse->time[i];
  }
  return 0;
}

double pulse_least(const Pulse *pulse) {
  double least = 0;
  for (int i = 0; i < pulse->count; i++)
    least = fmin(least, pulse->pressure[i]);
  return least;
}

Pulse pulse_from_points(int count, const double *time, const double *pressure, double *impulse) {
  for (int i = 0; i < count; i++)
    impulse[i] = i == 0 ? 0 : impulse[i - 1] + (pressure[i - 1] + pressure[i]) / 2 * (time[i] - time[i - 1]);
  return (Pulse){count, time, pressure, impulse};
}

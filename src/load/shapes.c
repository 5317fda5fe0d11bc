#include "load/shapes.h"

#include "base/root.h"

#include <math.h>

enum { PIECES = 400 }; // of a curved phase; its chords then stay within 0.02% of the peak from the curve

#define NEGATIVE_TAIL 16.0 // decay lengths of Friedlander's negative phase, which hold all but 2e-6 of it

typedef struct {
  double *time, *pressure;
  int count;
} Points;

double friedlander_fullness(double decay) {
  if (fabs(decay) < 1e-4)
    return 0.5 - decay / 6 + decay * decay / 24;
  return (decay + expm1(-decay)) / (decay * decay);
}

static double fullness_misfit(double decay, void *fullness) {
  return friedlander_fullness(decay) - *(const double *)fullness;
}

double friedlander_decay(double fullness) {
  return root_between(fullness_misfit, &fullness, LEAST_DECAY, MOST_DECAY);
}

static void add_point(Points *points, double time, double pressure) {
  points->time[points->count] = time;
  points->pressure[points->count++] = pressure;
}

// Chords miss a curve's area slightly. Scales the points between `first` and the last to make it up.
static void match_impulse(Points *points, int first, double impulse) {
  const double *time = points->time;
  double *pressure = points->pressure;
  double fixed = pressure[first] * (time[first + 1] - time[first]) / 2;
  double inner = 0;
  for (int i = first + 1; i < points->count - 1; i++)
    inner += pressure[i] * (time[i + 1] - time[i - 1]) / 2;
  for (int i = first + 1; inner != 0 && i < points->count - 1; i++)
    pressure[i] *= (impulse - fixed) / inner;
}

// From 0 to 1, crowded towards 0 as a decay of this rate needs.
static double graded(int piece, double decay) {
  double even = (double)piece / PIECES;
  return decay < 1 ? even : expm1(even * log1p(decay)) / decay;
}

static void add_friedlander_phase(Points *points, const PulseShape *shape, double from, double length,
                                  double fullness) {
  double fall = shape->duration - shape->rise_time;
  int first = points->count - 1;
  for (int i = 1; i <= PIECES; i++) {
    double s = from + length * (i < PIECES ? graded(i, shape->decay * length) : 1);
    add_point(points, shape->rise_time + s * fall,
              i < PIECES ? shape->peak * (1 - s) * exp(-shape->decay * s) : 0);
  }
  match_impulse(points, first, shape->peak * fall * fullness);
}

static void add_cubic_phase(Points *points, const PulseShape *shape) {
  double peak = -copysign(shape->negative_peak, shape->peak);
  double start = points->time[points->count - 1];
  int first = points->count - 1;
  for (int i = 1; i <= PIECES; i++) {
    double s = (double)i / PIECES;
    add_point(points, start + s * shape->negative_duration, 6.75 * peak * s * (1 - s) * (1 - s));
  }
  match_impulse(points, first, CUBIC_FULLNESS * peak * shape->negative_duration);
}

bool pulse_tabulate(const PulseShape *shape, Arena *arena, Pulse *pulse, Error *error) {
  int room = 3 + (shape->decay != 0 ? PIECES : 0) + (shape->negative != NEGATIVE_NONE ? PIECES : 0);
  Points points = {ARENA_NEW(arena, double, room), ARENA_NEW(arena, double, room), 0};
  double *impulse = ARENA_NEW(arena, double, room);
  if (!points.time || !points.pressure || !impulse)
    return fail_out_of_memory(error);
  double decay = shape->decay;
  if (shape->rise_time > 0)
    add_point(&points, 0, 0);
  add_point(&points, shape->rise_time, shape->peak);
  if (decay == 0)
    add_point(&points, shape->duration, 0);
  else
    add_friedlander_phase(&points, shape, 0, 1, friedlander_fullness(decay));
  if (shape->negative == NEGATIVE_FRIEDLANDER)
    add_friedlander_phase(&points, shape, 1, NEGATIVE_TAIL / decay, -exp(-decay) / (decay * decay));
  if (shape->negative == NEGATIVE_CUBIC)
    add_cubic_phase(&points, shape);
  *pulse = pulse_from_points(points.count, points.time, points.pressure, impulse);
  return true;
}

#include "analysis/sdof_motion.h"

#include <math.h>

enum { STEPS_PER_PERIOD = 2000 };

Oscillator oscillator_at_rest(const SdofSystem *system, const Pulse *pulse) {
  return (Oscillator){.system = system, .pulse = pulse};
}

double oscillator_time_step(const SdofSystem *system) {
  return sdof_period(system) / STEPS_PER_PERIOD;
}

static double current_mass(const Oscillator *oscillator) {
  return oscillator->plastic ? oscillator->system->plastic_mass : oscillator->system->mass;
}

// The kinetic energy carries over from one shape to the other.
static void change_shape(Oscillator *oscillator, bool plastic) {
  double mass = current_mass(oscillator);
  oscillator->plastic = plastic && !isnan(oscillator->system->plastic_mass);
  oscillator->velocity *= sqrt(mass / current_mass(oscillator));
}

// Unloading runs straight from the farthest point to its permanent deflection. A curve that has stiffened, as
// by membrane action, is retraced instead, since that line would give back more energy than went in.
static double unloaded(const ResistanceCurve *curve, ResistancePoint farthest, double motion, int *hint) {
  double straight =
      farthest.resistance * (motion - farthest.permanent) / (farthest.motion - farthest.permanent);
  bool stiffened = farthest.resistance > curve->stiffness * farthest.motion;
  return stiffened ? fmin(straight, resistance_at(curve, motion, hint).resistance) : straight;
}

// Each swing follows its own curve, shifted by the permanent deflection of the other. A rupture in one
// direction leaves the other as it was.
static void load_spring(Oscillator *oscillator) {
  ResistancePoint *reached = oscillator->reached;
  Swing swing =
      oscillator->motion >= reached[INBOUND].permanent - reached[REBOUND].permanent ? INBOUND : REBOUND;
  double sign = swing == INBOUND ? 1 : -1;
  const ResistanceCurve *curve = &oscillator->system->curves[swing];
  double motion = sign * oscillator->motion + reached[1 - swing].permanent;
  bool advancing = motion >= reached[swing].motion;
  if (advancing)
    reached[swing] = resistance_at(curve, motion, &oscillator->hints[swing]);
  oscillator->resistance =
      sign * (advancing ? reached[swing].resistance
                        : unloaded(curve, reached[swing], motion, &oscillator->hints[swing]));
  oscillator->swing = swing;
  oscillator->overrun = motion > resistance_end(curve);
  change_shape(oscillator, advancing && motion > curve->mechanism);
}

// Takes the pulse's exact impulse from `from` to `to`. Damping acts in the elastic shape only.
static void kick(Oscillator *oscillator, double from, double to) {
  const SdofSystem *system = oscillator->system;
  double impulse =
      system->pressure_sign * (pulse_impulse(oscillator->pulse, to) - pulse_impulse(oscillator->pulse, from));
  double damping = oscillator->plastic
                       ? 0
                       : 2 * system->damping_ratio * sqrt(system->mass * system->curves[INBOUND].stiffness);
  oscillator->velocity +=
      (impulse - (oscillator->resistance + damping * oscillator->velocity) * (to - from)) /
      current_mass(oscillator);
}

// Velocity Verlet.
void oscillator_advance(Oscillator *oscillator, double step) {
  double start = oscillator->time;
  oscillator->time += step;
  kick(oscillator, start, start + step / 2);
  oscillator->motion += oscillator->velocity * step;
  load_spring(oscillator);
  kick(oscillator, start + step / 2, oscillator->time);
}

Swings oscillator_swings(const Oscillator *oscillator, bool ignores_late_rebound, SwingPlace *place) {
  *place = (SwingPlace){0};
  return swings_begin(
      (SwingSetting){oscillator->pulse, sdof_period(oscillator->system), NAN, ignores_late_rebound}, place,
      1);
}

bool oscillator_swing_on(Oscillator *oscillator, Swings *swings) {
  if (oscillator->overrun || swings_are_past(swings) || oscillator->time >= swings_deadline(swings))
    return false;
  oscillator_advance(oscillator, oscillator_time_step(oscillator->system));
  swings->places->movement = oscillator->motion;
  swings_follow(swings, oscillator->time, oscillator->velocity * oscillator->velocity);
  return true;
}

bool oscillator_check(const Oscillator *oscillator, Error *error) {
  const ResistanceCurve *curve = &oscillator->system->curves[oscillator->swing];
  if (!oscillator->overrun || curve->end != END_GIVEN_UP)
    return true;
  return fail(error, ERROR_SOLVER,
              "the SDOF system passed %.4g mm, where the solver gave up on its static resistance curve",
              resistance_end(curve));
}

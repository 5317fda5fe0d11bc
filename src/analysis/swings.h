// Follows the swings of a few places through a shot, and tells when the largest each way are past
// (theory, "The end of a shot"). Movements are from the start of the shot.
#pragma once

#include "load/pulse.h"

#include <stdbool.h>

// The farthest that a place has gone in the positive direction, and how it came back.
typedef struct {
  double farthest, least;
  double back, crest; // the trough of the swing back, and the crest that it fell from
} Excursion;

void excursion_follow(Excursion *excursion, double movement);

// The farthest back; NAN before the first turn.
double excursion_rebound(const Excursion *excursion);

// A figure that only grows, as it stood when it last grew by enough to matter.
typedef struct {
  double level, time;
  double since; // the start of the spell of growth that led there
  bool has_grown;
} Mark;

typedef struct {
  double movement; // the caller sets it before each `swings_follow`
  Excursion ways[2];
  Mark out[2], back[2];
  int way; // of its main swing: 0 positive, 1 negative
} SwingPlace;

// The kinetic energy over half a period.
typedef struct {
  double end, least, most;
} HalfSwing;

typedef struct {
  SwingPlace *places;
  int count;
  double period, beat;
  double calm_time;  // from which the pulse drives nothing more
  double push_time;  // from which it drives little more
  double early_time; // from which only the main swings are waited for; INFINITY unless asked for

  double time, largest;
  double last_growth, last_change; // of a main swing; of any swing
  double longest_spell;
  HalfSwing half;
  int standstills; // half periods in a row that had one
} Swings;

typedef struct {
  const Pulse *pulse;
  double period, second_period; // the latter may be NAN
  bool ignores_late_rebound;
} SwingSetting;

// `places` must be zeroed.
Swings swings_begin(SwingSetting setting, SwingPlace *places, int count);

// The kinetic energy may be in any unit.
void swings_follow(Swings *swings, double time, double kinetic);

bool swings_are_past(const Swings *swings);

// The time at which to stop waiting for that.
double swings_deadline(const Swings *swings);

typedef enum { CUT_NOTHING, CUT_REBOUND, CUT_SWING, CUT_PULSE } SwingCut;

// What a shot that ended now would be seen to lose, and at which place.
SwingCut swings_cut(const Swings *swings, int *place);

#include "analysis/swings.h"

#include <math.h>

// Of the largest movement of all: a swing must pass the earlier ones by this much to count.
static const double GROWTH = 0.005;
// Of the pulse's strongest push: what is left of it after the calm time, and after the push time.
static const double CALM = 0.01, WEAK_PUSH = 0.1;
// Of the kinetic energy. What a standstill leaves to the higher modes moves the beam by about 1%.
static const double STANDSTILL = 0.005;

// In first periods
static const double HALF_SWING = 0.55; // holds a turn, wherever it starts
static const double WAIT_IN_ONE_MODE = 0.6, WAIT_IN_MANY = 3, LONGEST_BEAT = 10, LONGEST_WAIT = 100;

// A crest that only just beats an earlier one belongs to the same vibration, and keeps that one's trough.
void excursion_follow(Excursion *excursion, double movement) {
  excursion->least = fmin(excursion->least, movement);
  if (movement > excursion->farthest) {
    excursion->farthest = movement;
    if (movement - excursion->crest >= (excursion->crest - excursion->back) / 4)
      excursion->back = excursion->crest = movement;
  } else if (movement < excursion->back) {
    excursion->back = movement;
    excursion->crest = excursion->farthest;
  }
}

// A swing behind the start counts whenever it comes, but not the flutter ahead of the first bending wave.
double excursion_rebound(const Excursion *excursion) {
  if (excursion->least < -0.05 * excursion->farthest)
    return excursion->least;
  return excursion->back < excursion->crest ? excursion->back : NAN;
}

static HalfSwing half_swing_from(const Swings *swings, double start) {
  return (HalfSwing){start + HALF_SWING * swings->period, INFINITY, 0};
}

Swings swings_begin(SwingSetting setting, SwingPlace *places, int count) {
  double period = setting.period, beat = period * setting.second_period / (period - setting.second_period);
  Swings swings = {.places = places,
                   .count = count,
                   .period = period,
                   .beat = isnan(beat) ? 0 : fmin(fabs(beat), LONGEST_BEAT * period),
                   .calm_time = pulse_calm_time(setting.pulse, period / 2, CALM),
                   .push_time = pulse_calm_time(setting.pulse, period / 2, WEAK_PUSH),
                   .early_time = setting.ignores_late_rebound ? pulse_last_rise(setting.pulse) : INFINITY};
  // The rest that a shot starts from is no standstill.
  swings.half = half_swing_from(&swings, fmin(swings.calm_time, swings.early_time) + period / 20);
  return swings;
}

// Returns whether it has grown.
static bool raise_mark(Swings *swings, Mark *mark, double value) {
  if (value < mark->level)
    *mark = (Mark){.level = value};
  if (value <= mark->level + GROWTH * swings->largest)
    return false;
  bool goes_on = mark->has_grown && swings->time - mark->time < swings->period / 2;
  *mark = (Mark){value, swings->time, goes_on ? mark->since : swings->time, true};
  return true;
}

static void note_change(Swings *swings, const Mark *mark) {
  swings->last_change = swings->time;
  swings->longest_spell = fmax(swings->longest_spell, swings->time - fmax(mark->since, swings->calm_time));
}

static void follow_place(Swings *swings, SwingPlace *place) {
  for (int way = 0; way < 2; way++)
    excursion_follow(&place->ways[way], way ? -place->movement : place->movement);
  // An elastic beam swings about as far each way, so the way does not change for a little.
  if (place->ways[!place->way].farthest > 1.25 * place->ways[place->way].farthest)
    place->way = !place->way;
  for (int way = 0; way < 2; way++) {
    if (raise_mark(swings, &place->out[way], place->ways[way].farthest)) {
      note_change(swings, &place->out[way]);
      if (place->ways[way].farthest >= place->ways[!way].farthest)
        swings->last_growth = swings->time;
    }
    if (raise_mark(swings, &place->back[way], -place->ways[way].back) && way == place->way)
      note_change(swings, &place->back[way]);
  }
}

static void count_standstills(Swings *swings, double kinetic) {
  HalfSwing *half = &swings->half;
  if (swings->time < half->end - HALF_SWING * swings->period)
    return;
  half->least = fmin(half->least, kinetic);
  half->most = fmax(half->most, kinetic);
  if (swings->time < half->end)
    return;
  swings->standstills = half->least <= STANDSTILL * half->most ? swings->standstills + 1 : 0;
  *half = half_swing_from(swings, swings->time);
}

void swings_follow(Swings *swings, double time, double kinetic) {
  swings->time = time;
  for (int i = 0; i < swings->count; i++)
    swings->largest = fmax(swings->largest, fabs(swings->places[i].movement));
  for (int i = 0; i < swings->count; i++)
    follow_place(swings, &swings->places[i]);
  count_standstills(swings, kinetic);
}

// A beam that stands still at both ends of a swing can only repeat it. Otherwise its modes may yet add up to
// more. A damaged beam swings more slowly than its first period says, which its spells of growth show.
static double waiting_time(const Swings *swings) {
  if (swings->standstills >= 2)
    return WAIT_IN_ONE_MODE * fmax(swings->period, 2 * swings->longest_spell);
  return fmax(fmax(WAIT_IN_MANY * swings->period, swings->beat), 2 * swings->longest_spell);
}

bool swings_are_past(const Swings *swings) {
  double waited_since = swings->time - waiting_time(swings);
  if (swings->time < swings->calm_time)
    return waited_since >= fmax(swings->early_time, swings->last_growth);
  return waited_since >= fmax(swings->calm_time, swings->last_change);
}

double swings_deadline(const Swings *swings) {
  return swings->calm_time + LONGEST_WAIT * swings->period;
}

// Higher modes interrupt a slow swing, so a short pause does not end it.
static bool is_growing(const Swings *swings, const Mark *mark) {
  return mark->has_grown &&
         swings->time - mark->time <= fmin((mark->time - mark->since) / 10, swings->period / 2);
}

static SwingCut cut_at(const Swings *swings, const SwingPlace *place) {
  int way = place->way;
  if (place->ways[way].farthest <= swings->largest / 10)
    return CUT_NOTHING;
  if (is_growing(swings, &place->out[way]) || isnan(excursion_rebound(&place->ways[way])))
    return CUT_SWING;
  bool rebounds = !place->back[way].has_grown || is_growing(swings, &place->back[way]) ||
                  is_growing(swings, &place->out[!way]);
  return rebounds ? CUT_REBOUND : CUT_NOTHING;
}

SwingCut swings_cut(const Swings *swings, int *place) {
  SwingCut worst = CUT_NOTHING;
  for (int i = 0; i < swings->count; i++) {
    SwingCut cut = cut_at(swings, &swings->places[i]);
    if (cut > worst) {
      worst = cut;
      *place = i;
    }
  }
  return worst == CUT_NOTHING && swings->time < swings->push_time + swings->period / 2 ? CUT_PULSE : worst;
}

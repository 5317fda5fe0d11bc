#include "analysis/solid/overlay.h"

#include <math.h>
#include <string.h>

enum { FIELDS = 6 };
// Of all the states kept. A beam that needs more is shown as far as that.
static const size_t MOST_BYTES = 100 << 20;

struct BeamState {
  BeamState *next;
  int stage, count;
  double load_factor;
  double *values;
};

static size_t value_count(const Overlay *overlay) {
  return (size_t)overlay->input->reinforcement_count * FIELDS * (size_t)overlay->point_count;
}

static bool on_begin(void *context, const Layout *layout) {
  Overlay *overlay = context;
  size_t points = (size_t)layout->point_count;
  double *x = ARENA_NEW(overlay->arena, double, points);
  overlay->point_count = layout->point_count;
  overlay->values = x ? ARENA_NEW(overlay->arena, double, value_count(overlay)) : NULL;
  if (!overlay->values)
    return false;
  overlay->point_x = memcpy(x, layout->point_x, points * sizeof *x);
  for (int r = 0; r < overlay->input->reinforcement_count; r++) {
    const double *f = overlay->values + (size_t)r * FIELDS * points;
    overlay->frames[r] =
        (ReinforcementFrame){f, f + points, f + 2 * points, f + 3 * points, f + 4 * points, f + 5 * points};
  }
  return true;
}

static bool on_sample(void *context, const Sample *sample, double progress) {
  (void)progress;
  ((Overlay *)context)->sample = *sample;
  return true;
}

static bool on_frame(void *context, const Frame *frame) {
  Overlay *overlay = context;
  BeamState *state = ARENA_NEW(overlay->arena, BeamState, 1);
  double *next = state ? ARENA_NEW(overlay->arena, double, value_count(overlay)) : NULL;
  if (!next)
    return false;
  *state = (BeamState){NULL, overlay->sample.stage, overlay->last ? overlay->last->count + 1 : 1,
                       overlay->sample.load_factor, next};
  for (int r = 0; r < overlay->input->reinforcement_count; r++) {
    const ReinforcementFrame *own = &frame->reinforcements[r];
    const double *fields[FIELDS] = {own->force, own->slip, own->opening, own->shear, own->peel, own->damage};
    for (int f = 0; f < FIELDS; f++, next += overlay->point_count)
      memcpy(next, fields[f], (size_t)overlay->point_count * sizeof *next);
  }
  *(overlay->last ? &overlay->last->next : &overlay->first) = state;
  overlay->last = state;
  return (size_t)state->count * value_count(overlay) * sizeof *next < MOST_BYTES;
}

bool overlay_create(Overlay *overlay, const Case *input, Arena *arena) {
  *overlay = (Overlay){.input = input, .arena = arena};
  bool slips = false;
  for (int r = 0; r < input->reinforcement_count; r++) {
    slips |= input->reinforcements[r].bond >= 0;
    if (input->reinforcements[r].unbonded_count > 0)
      return true;
  }
  if (!slips)
    return true;
  Case beam = *input;
  beam.output.fields = FIELDS_EVERY;
  beam.output.every = 1;
  beam.output.fibres = false;
  while (beam.stages[beam.stage_count - 1].kind == STAGE_DYNAMIC)
    beam.stage_count--;
  const Observer observer = {.context = overlay, .begin = on_begin, .sample = on_sample, .frame = on_frame};
  Outcome outcome;
  Error ignored = {0}; // what it reached is still worth showing, and the solid's result does not rest on it
  analysis_run(&beam, NULL, &observer, &outcome, &ignored);
  outcome_free(&outcome);
  return overlay->point_count == 0 || overlay->values;
}

// How far from one state to the next the load factor is met; NAN if it is not.
static double share_between(const BeamState *from, const BeamState *to, OverlayPlace place) {
  double rise = to->load_factor - from->load_factor, share = (place.load_factor - from->load_factor) / rise;
  bool falls = fabs(to->load_factor) < fabs(from->load_factor);
  return falls == place.falling && share >= -1e-6 && share <= 1 + 1e-6 ? share : NAN;
}

const ReinforcementFrame *overlay_at(Overlay *overlay, OverlayPlace place) {
  const BeamState *from = NULL, *to = NULL;
  double share = NAN;
  for (const BeamState *state = overlay->first; state && isnan(share); state = state->next) {
    if (state->stage != place.stage)
      continue;
    bool is_last = !state->next || state->next->stage != place.stage;
    from = to ? to : state;
    to = state;
    if (place.load_factor != 0)
      share = share_between(from, to, place);
    else if (state->load_factor == 0 && (!place.at_end || is_last))
      share = 1;
  }
  for (size_t i = 0; i < value_count(overlay); i++)
    overlay->values[i] =
        !from || isnan(share) ? NAN : from->values[i] + share * (to->values[i] - from->values[i]);
  return overlay->frames;
}

#include "analysis/quoted_loads.h"

#include <string.h>

static const double NO_LOAD = 1e-3; // N: an unloading leaves less, in round-off

// A straight column crushes all at once, and its zone opens only in the state that the snap leaves.
static bool is_found_after_the_fall(const Run *run, int index) {
  const Event *event = &run->outcome->events[index];
  return run->stage->kind == STAGE_STATIC && event->reinforcement < 0 && index >= run->history.peak.events &&
         run->history.peak.value > 0 && event->load / run->summary->peak_load < 0.5;
}

// Of the stage's first such event in the part that failed; NAN if there is none.
static double load_at(const Run *run, const char *name) {
  const Outcome *outcome = run->outcome;
  for (int i = 0; i < outcome->event_count; i++) {
    const Event *event = &outcome->events[i];
    if (event->stage == run->stage_index && event->reinforcement == run->summary->failure_reinforcement &&
        strcmp(event_name(event->kind), name) == 0)
      return is_found_after_the_fall(run, i) ? run->summary->peak_load : event->load;
  }
  return NAN;
}

static double failure_load(const Run *run) {
  const StageSummary *summary = run->summary;
  const char *mode = summary->failure_mode;
  if (strcmp(mode, "plastic_collapse") == 0 || strcmp(mode, "buckling") == 0)
    return run->stage->kind == STAGE_DYNAMIC ? summary->peak_resistance : summary->peak_load;
  if (strcmp(mode, "timber_crushing") == 0)
    return load_at(run, event_name(EVENT_CRUSHING_HINGE));
  double unstable =
      strcmp(mode, "debonding") == 0 ? load_at(run, event_name(EVENT_DEBONDING_INSTABILITY)) : NAN;
  return isnan(unstable) ? load_at(run, mode) : unstable;
}

void quoted_loads_note(Run *run) {
  StageSummary *summary = run->summary;
  const LoadTotals *held = &run->model.held_totals;
  if (summary->failure_mode)
    summary->failure_load = failure_load(run);
  // A break may be found in a state past its limit, whose load the beam never carried.
  if (run->stage->kind == STAGE_STATIC && summary->failure_load / summary->peak_load > 1)
    summary->failure_load = summary->peak_load;
  if (held->magnitude < NO_LOAD)
    return;
  summary->earlier_load = fabs(held->transverse) < NO_LOAD ? 0 : held->transverse;
  summary->earlier_axial_load = fabs(held->axial) < NO_LOAD ? 0 : held->axial;
}

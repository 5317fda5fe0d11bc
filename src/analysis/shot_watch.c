#include "analysis/shot_watch.h"

#include "analysis/run.h"
#include "analysis/warnings.h"

enum { PLACES_IN_A_SPAN = 3 };

// The monitor, the quarter points of each span and overhang, and the ends. Returns their count.
static int choose_nodes(const Model *model, int *nodes) {
  int count = 0;
  nodes[count++] = model->monitor_node;
  nodes[count++] = 0;
  nodes[count++] = model->element_count;
  for (int first = 0; first < model->element_count;) {
    int last = model->element_count;
    for (int s = 0; s < model->input->support_count; s++)
      if (model->support_node[s] > first && model->support_node[s] < last)
        last = model->support_node[s];
    double from = model->node_x[first], length = model->node_x[last] - from;
    for (int i = 1; i <= PLACES_IN_A_SPAN; i++)
      nodes[count++] = model_nearest_node(model, from + length * i / (PLACES_IN_A_SPAN + 1));
    first = last;
  }
  return count;
}

bool shot_watch_begin(ShotWatch *watch, Run *run) {
  const Model *model = &run->model;
  int most = 3 + PLACES_IN_A_SPAN * (run->input->support_count + 1);
  SwingPlace *places = ARENA_NEW(model->arena, SwingPlace, most);
  watch->nodes = ARENA_NEW(model->arena, int, most);
  watch->start = ARENA_NEW(model->arena, double, most);
  if (!places || !watch->nodes || !watch->start)
    return fail_out_of_memory(run->error);
  int count = choose_nodes(model, watch->nodes);
  for (int i = 0; i < count; i++)
    watch->start[i] = model->system.state[model_index(model, watch->nodes[i], UP)];
  // A broken beam may have next to no stiffness, so the clock is the period of the sound one.
  const double *periods = run->summary->periods, period = run->shots.first_period;
  watch->swings = swings_begin((SwingSetting){&run->stage->pulse, period, period * periods[1] / periods[0],
                                              run->stage->ignores_late_rebound},
                               places, count);
  return true;
}

void shot_watch_follow(ShotWatch *watch, const Run *run, double time) {
  const Model *model = &run->model;
  for (int i = 0; i < watch->swings.count; i++)
    watch->swings.places[i].movement =
        watch->start[i] - model->system.state[model_index(model, watch->nodes[i], UP)];
  swings_follow(&watch->swings, time, run->balance.energies.kinetic);
}

bool shot_watch_is_over(const ShotWatch *watch, const Run *run) {
  const Swings *swings = &watch->swings;
  if (!isnan(run->stage->duration))
    return swings->time >= run->stage->duration;
  return swings_are_past(swings) || swings->time >= swings_deadline(swings);
}

double shot_watch_progress(const ShotWatch *watch, const Run *run, double time) {
  if (!isnan(run->stage->duration))
    return time / run->stage->duration;
  return log2(1 + time / (watch->swings.calm_time + 3 * watch->swings.period));
}

static void warn_of_short_duration(const ShotWatch *watch, const Run *run) {
  int place = 0;
  SwingCut cut = swings_cut(&watch->swings, &place);
  const char *name = run->stage->name,
             *remedy =
                 run->stage_index + 1 < run->input->stage_count
                     ? "the next stage starts without the damage still to come; leave out `duration`, or "
                       "give a longer duration"
                     : "leave out `duration`, or give a longer duration";
  double x = run->model.node_x[watch->nodes[place]];
  if (cut == CUT_SWING)
    warn(&run->observer,
         "stage '%s': the beam is still moving outward at the end, at x = %.0f mm, so its largest deflection "
         "lies beyond; %s",
         name, x, remedy);
  else if (cut == CUT_REBOUND)
    warn(&run->observer,
         "stage '%s': the beam is still swinging back at the end, at x = %.0f mm, so its rebound is cut "
         "short; %s",
         name, x, remedy);
  else if (cut == CUT_PULSE)
    warn(&run->observer,
         "stage '%s': the pulse acts until %.4g ms, so a larger swing or rebound may come after the end; %s",
         name, 1e3 * watch->swings.push_time, remedy);
}

static double reach_of(const SwingPlace *place) {
  return fmax(place->ways[0].farthest, place->ways[1].farthest);
}

void shot_watch_judge_monitor(const ShotWatch *watch, const Run *run) {
  const SwingPlace *places = watch->swings.places;
  int most = 0;
  for (int i = 1; i < watch->swings.count; i++)
    most = reach_of(&places[i]) > reach_of(&places[most]) ? i : most;
  if (reach_of(places) < FAIR_MONITOR_SHARE * reach_of(&places[most]))
    warn(&run->observer,
         "stage '%s': the monitor moves %.3g mm, but the beam moves %.3g mm at x = %.0f mm, so the "
         "deflection, "
         "the ductility and any damage level from them may not stand for the beam; set `monitor` to that "
         "place",
         run->stage->name, reach_of(places), reach_of(&places[most]), run->model.node_x[watch->nodes[most]]);
}

void shot_watch_end(const ShotWatch *watch, const Run *run) {
  if (run->summary->stop_reason != STOP_DURATION || swings_are_past(&watch->swings))
    return;
  if (!isnan(run->stage->duration))
    warn_of_short_duration(watch, run);
  else
    warn(&run->observer,
         "stage '%s': the swings were still growing at %.4g ms, long after the pulse, so the largest may lie "
         "beyond; give a longer `duration`, or some `damping`",
         run->stage->name, 1e3 * watch->swings.time);
}

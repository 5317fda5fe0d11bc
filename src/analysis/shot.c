#include "analysis/shot.h"

#include "analysis/run.h"
#include "analysis/warnings.h"
#include "base/root.h"
#include "model/limit_check.h"
#include "model/response.h"
#include "solve/modes.h"

#include <string.h>

// The default time step is the least of these shares of the first and third periods, the positive phase and
// the duration. A very short pulse acts by its impulse alone, which any step applies exactly.
static const double OF_FIRST_PERIOD = 1.0 / 1000, OF_THIRD_PERIOD = 1.0 / 40, OF_PULSE = 1.0 / 20,
                    OF_DURATION = 1.0 / 200;
static const double LEAST_FOR_PULSE = 1.0 / 10000; // of the first period
// A step of the user's longer than this share of the first period misses the peak by 1% or more.
static const double COARSE = 1.0 / 25;

static const double SAME_CREST = 2e-3;

static void choose_time_step(Run *run) {
  StageSummary *summary = run->summary;
  const Stage *stage = run->stage;
  // A cracked beam is as stiff as a sound one when it swings back and the crack closes.
  double period = run->shots.first_period = fmin(run->shots.first_period, summary->periods[0]);
  double step = fmin(fmin(OF_FIRST_PERIOD * period, OF_THIRD_PERIOD * summary->periods[2]),
                     OF_DURATION * stage->duration);
  step = fmin(step, fmax(OF_PULSE * pulse_positive_duration(&stage->pulse), LEAST_FOR_PULSE * period));
  summary->time_step =
      isnan(stage->time_step) ? stage->duration / ceil(stage->duration / step - 1e-6) : stage->time_step;
  if (summary->time_step > COARSE * period)
    warn(&run->observer,
         "stage '%s': the time step of %.3g ms is coarse beside the first period of %.3g ms; leave out "
         "time_step to have it chosen",
         stage->name, 1e3 * summary->time_step, 1e3 * period);
}

static bool set_periods_and_damping(Run *run, Newmark *newmark, double *scratch) {
  const Damping *damping = &run->stage->damping;
  int count = damping->ratio > 0 ? (int)fmax(REPORTED_PERIODS, fmax(damping->modes[0], damping->modes[1]))
                                 : REPORTED_PERIODS;
  double *periods = ARENA_NEW(run->model.arena, double, count), frequency[2] = {0, 0};
  if (!periods)
    return fail_out_of_memory(run->error);
  if (!find_periods(&run->newton, scratch, scratch + run->model.system.size, count, periods))
    return false;
  if (isnan(periods[0]))
    return fail(run->error, ERROR_INPUT,
                "%s:%d: stages.%s: no mass is free to move; give the beam's material a density, or put "
                "masses between the supports",
                run->input->path, run->stage->line, run->stage->name);
  for (int i = 0; i < REPORTED_PERIODS; i++)
    run->summary->periods[i] = periods[i];
  for (int i = 0; i < 2 && damping->ratio > 0; i++) {
    int mode = damping->modes[i];
    while (isnan(periods[mode - 1]))
      mode--;
    if (mode != damping->modes[i])
      warn(&run->observer, "stage '%s': the masses allow no mode %d, so the damping is set at mode %d",
           run->stage->name, damping->modes[i], mode);
    frequency[i] = 2 * M_PI / periods[mode - 1];
  }
  if (damping->ratio > 0) {
    newmark->stiffness_damping = 2 * damping->ratio / (frequency[0] + frequency[1]);
    newmark->mass_damping = newmark->stiffness_damping * frequency[0] * frequency[1];
  }
  return true;
}

// The moment that a unit pressure, held still, causes at one end of an element.
static double static_moment(const Model *model, const double *response, int element, int end) {
  const double *basic = response + model->elements[element].offset;
  return end ? basic[2] : -basic[1];
}

static void choose_gauge(Shot *shot, Run *run, const double *response) {
  const Model *model = &run->model;
  int end = model->monitor_node == model->element_count, element = model->monitor_node - end,
      most_element = 0, most_end = 0;
  for (int e = 0; e < model->element_count; e++)
    for (int side = 0; side < 2; side++)
      if (fabs(static_moment(model, response, e, side)) >
          fabs(static_moment(model, response, most_element, most_end))) {
        most_element = e;
        most_end = side;
      }
  bool unbent = fabs(static_moment(model, response, element, end)) <
                0.01 * fabs(static_moment(model, response, most_element, most_end));
  element = unbent ? most_element : element;
  end = unbent ? most_end : end;
  shot->gauge = &model->elements[element].beam.sections[end ? model->rule.count - 1 : 0];
  shot->start_moment = shot->gauge->force[BENDING];
  shot->load_per_moment = model->totals.transverse / static_moment(model, response, element, end);
  if (unbent)
    warn(&run->observer,
         "stage '%s': the loads hardly bend the beam at the monitor, so the resistance is taken from the "
         "moment at %.4g mm",
         run->stage->name, shot->gauge->x);
}

typedef struct {
  Model *model;
  const double *response; // to a unit pressure
} ElasticLoading;

// How far past the first yield, crushing or rupture the elastic response to a pressure is; -1 for no demand.
static double elastic_excess(double pressure, void *context) {
  const ElasticLoading *loading = context;
  Model *model = loading->model;
  for (int i = 0; i < model->system.size; i++)
    model->system.state[i] = model->system.committed[i] + pressure * loading->response[i];
  model_respond(model, TANGENT_UNLOADING);
  double ratio = limit_check(model).next.ratio;
  ratio = fmax(ratio, limit_check_body_yield(model, EVENT_CRUSHING).ratio);
  ratio = fmax(ratio, limit_check_body_yield(model, EVENT_YIELD).ratio);
  for (int r = 0; r < model->input->reinforcement_count; r++)
    ratio = fmax(ratio, limit_check_yield(model, r).ratio);
  for (int i = 0; i < model->spring_count; i++)
    ratio = fmax(ratio, node_spring_demand(model, &model->springs[i]));
  return ratio - 1;
}

// The monitor's movement to the elastic limit; NAN for a beam that has none within its own length.
static double elastic_limit(Run *run, const double *response, double sign) {
  Model *model = &run->model;
  ElasticLoading loading = {model, response};
  double farthest = sign * run->input->beam.length / system_movement(&model->system, response);
  double limit = elastic_excess(0, &loading) < 0
                     ? root_between(elastic_excess, &loading, fmin(0, farthest), fmax(0, farthest))
                     : NAN;
  system_revert(&model->system);
  double movement = fabs(limit * model_deflection(model, response));
  return movement > 0 ? movement : NAN;
}

// A beam that a shot has damaged keeps the range that it had before, less what later loads take of it.
static bool find_elastic_range(Shot *shot, Run *run, const double *response, double *scratch) {
  Model *model = &run->model;
  ElasticRange *sound = &run->shots.sound;
  if (run->shots.damaged) {
    double *added = scratch, *movement = scratch + model->system.size;
    for (int i = 0; i < model->system.size; i++)
      added[i] = model->system.held[i] - run->shots.held[i];
    if (!newton_linear_solve(&run->newton, added, movement))
      return false;
    double taken = model_deflection(model, movement);
    bool passed = taken >= sound->down || -taken >= sound->up;
    shot->range =
        (ElasticRange){.down = passed ? NAN : sound->down - taken, .up = passed ? NAN : sound->up + taken};
    return true;
  }
  double downward = copysign(1, model_deflection(model, response));
  sound->down = elastic_limit(run, response, downward);
  sound->up = elastic_limit(run, response, -downward);
  run->shots.held = ARENA_NEW(model->arena, double, model->system.size);
  if (!run->shots.held)
    return fail_out_of_memory(run->error);
  memcpy(run->shots.held, model->system.held, (size_t)model->system.size * sizeof *run->shots.held);
  shot->range = *sound;
  return true;
}

static double pressure_at(const void *pulse, double time) {
  return pulse_pressure(pulse, time);
}

static double impulse_at(const void *pulse, double time) {
  return pulse_impulse(pulse, time);
}

bool shot_begin(Shot *shot, Run *run, Newmark *newmark) {
  Model *model = &run->model;
  const Stage *stage = run->stage;
  Motion *motions = ARENA_NEW(model->arena, Motion, model->node_count);
  double *response = ARENA_NEW(model->arena, double, 3 * model->system.size),
         peak = pulse_peak(&stage->pulse);
  if (!motions || !response)
    return fail_out_of_memory(run->error);
  double *scratch = response + model->system.size; // two vectors
  if (newmark_begin(newmark, &run->newton, (Scheme){stage->beta, stage->gamma, stage->spectral_radius},
                    (LoadHistory){&stage->pulse, pressure_at, impulse_at}, motions,
                    scratch) != SOLVE_CONVERGED ||
      !set_periods_and_damping(run, newmark, scratch) ||
      !newton_linear_solve(&run->newton, model->system.pattern, response))
    return false;
  choose_time_step(run);
  *shot = (Shot){.run = run,
                 .newmark = newmark,
                 .outward = copysign(1, peak * model_deflection(model, response)),
                 .least = INFINITY,
                 .most = -INFINITY};
  choose_gauge(shot, run, response);
  run->history.peak.direction = copysign(1, peak * model->totals.transverse);
  if (model_deflection(model, response) != 0)
    run->summary->stiffness = model->totals.transverse / model_deflection(model, response);
  run->summary->peak_load = peak * model->totals.transverse;
  if (!find_elastic_range(shot, run, response, scratch))
    return false;
  run->summary->yield_deflection = shot->outward > 0 ? shot->range.down : shot->range.up;
  run->summary->rebound_yield_deflection = shot->outward > 0 ? shot->range.up : shot->range.down;
  return true;
}

HOT double shot_strain_rate(const Shot *shot) {
  const Model *model = &shot->run->model;
  double below = model->cross.axis, above = model->input->beam.section.depth - below, largest = 0;
  for (int e = 0; e < model->element_count; e++) {
    const Element *element = &model->elements[e];
    for (int s = 0, i = element->offset + beam_section_index(&element->beam, 0);
         s < element->beam.section_count; s++, i += SECTION_FORCES) {
      double strain = model->system.state[i + AXIAL] - model->system.committed[i + AXIAL],
             curvature = model->system.state[i + BENDING] - model->system.committed[i + BENDING];
      double low = fabs(strain + below * curvature), high = fabs(strain - above * curvature);
      largest = low > largest ? low : largest;
      largest = high > largest ? high : largest;
    }
  }
  return largest / shot->newmark->step;
}

// Undamped, each crest is as high as the last but for round-off and higher modes. Only one that is clearly
// higher starts a new swing.
static void track_swing(Shot *shot, StageSummary *summary, double time, double deflection) {
  double outward = shot->outward * (deflection - summary->initial_deflection);
  bool has_turned = !isnan(summary->rebound_deflection);
  if (time == 0 || shot->outward * (deflection - summary->max_deflection) > 0)
    summary->max_deflection = deflection;
  if (time == 0 || outward > shot->crest * (has_turned ? 1 + SAME_CREST : 1)) {
    shot->crest = outward;
    summary->time_at_max_deflection = time;
    summary->rebound_deflection = NAN;
  } else if (!has_turned || shot->outward * (deflection - summary->rebound_deflection) < 0) {
    summary->rebound_deflection = deflection;
  }
}

// Adds to the static reactions what pressure puts on the supports.
static void add_reactions(Shot *shot, double *forces) {
  const Model *model = &shot->run->model;
  const Newmark *newmark = shot->newmark;
  for (int s = 0; s < model->input->support_count; s++) {
    int node = model->support_node[s];
    if (model->fixed[model_index(model, node, UP)])
      forces[s] -= newmark->load * newmark->motions[node].load;
  }
}

void shot_observe(Shot *shot, double strain_rate) {
  Run *run = shot->run;
  const Newmark *newmark = shot->newmark;
  const Model *model = &run->model;
  Sample *sample = &run->history.sample;
  StageSummary *summary = run->summary;
  history_stand(run, newmark->time,
                0 + (shot->gauge->force[BENDING] - shot->start_moment) * shot->load_per_moment);
  history_observe(run);
  add_reactions(shot, run->history.reactions);
  sample->load_factor = NAN;
  sample->load = newmark->load * model->totals.transverse;
  sample->pressure = newmark->load;
  sample->velocity = 0 - newmark->motions[model->monitor_node].velocity;
  sample->resistance = run->history.now.load;
  sample->strain_rate = strain_rate;

  summary->final_load = sample->load;
  summary->max_strain_rate = fmax(summary->max_strain_rate, strain_rate);
  for (int s = 0; s < run->input->support_count; s++)
    summary->max_reaction = fmax(summary->max_reaction, fabs(run->history.reactions[s]));
  shot->least = fmin(shot->least, sample->deflection);
  shot->most = fmax(shot->most, sample->deflection);
  track_swing(shot, summary, newmark->time, sample->deflection);
}

static bool monitor_is_on_support(const Model *model) {
  int up = model_index(model, model->monitor_node, UP);
  for (int i = 0; i < model->spring_count; i++)
    if (model->springs[i].index == up)
      return true;
  return model->fixed[up];
}

static void judge_damage(Run *run, double deflection) {
  StageSummary *summary = run->summary;
  const Stage *stage = run->stage;
  summary->damage_level = stage->damage_limit_count > 0 ? "none" : NULL;
  for (int i = 0; i < stage->damage_limit_count; i++) {
    const DamageLimit *limit = &stage->damage_limits[i];
    if (deflection > limit->deflection || summary->max_support_rotation > limit->support_rotation ||
        summary->ductility > limit->ductility || summary->stop_reason == STOP_COLLAPSE)
      summary->damage_level = limit->name;
    if ((!isnan(limit->deflection) || !isnan(limit->ductility)) && monitor_is_on_support(&run->model))
      warn(&run->observer,
           "stage '%s': the monitor is on a support, so the deflection or ductility of '%s' is not checked "
           "in any span; set `monitor` to a place in one",
           stage->name, limit->name);
    else if (!isnan(limit->ductility) && isnan(summary->ductility))
      warn(&run->observer,
           "stage '%s': the beam has no elastic limit ahead of it, so the ductility of '%s' is not checked",
           stage->name, limit->name);
  }
}

void shot_end(const Shot *shot) {
  Run *run = shot->run;
  StageSummary *summary = run->summary;
  double down = shot->most - summary->initial_deflection, up = summary->initial_deflection - shot->least;
  summary->ductility = fmax(down / shot->range.down, up / shot->range.up);
  judge_damage(run, fmax(shot->most, -shot->least));
  if (summary->stop_reason == STOP_DURATION && isnan(summary->rebound_deflection) && shot->most > shot->least)
    warn(&run->observer,
         "stage '%s': the beam is still moving outward at the end, so its largest deflection lies beyond; "
         "give a longer duration",
         run->stage->name);
  // Suction can make a swing back the largest of all, and the highest crest then comes after it.
  if (shot->outward * (up - down) > 0)
    summary->rebound_deflection = shot->outward > 0 ? shot->least : shot->most;
  ElasticRange *sound = &run->shots.sound;
  run->shots.damaged = run_is_damaged(run) && !isnan(fmin(sound->down, sound->up));
}

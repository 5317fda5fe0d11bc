#include "analysis/shot.h"

#include "analysis/run.h"
#include "analysis/shot_resolution.h"
#include "analysis/warnings.h"
#include "model/loads.h"
#include "model/response.h"
#include "solve/minor_inertia.h"
#include "solve/modes.h"
#include "solve/shared_mass.h"

#include <string.h>

static const double SAME_CREST = 2e-3;
static const double MUCH_BRAKING = 0.05; // of the deflection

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

static double pressure_at(const void *pulse, double time) {
  return pulse_pressure(pulse, time);
}

static double impulse_at(const void *pulse, double time) {
  return pulse_impulse(pulse, time);
}

// A monitor that the loads move little is moved mostly by higher modes, which say nothing of yielding.
static void choose_ductility_place(Shot *shot, const double *response) {
  const Model *model = &shot->run->model;
  const ShotWatch *watch = &shot->watch;
  double monitor = response[model_index(model, model->monitor_node, UP)];
  double most = fabs(monitor) / FAIR_MONITOR_SHARE;
  shot->ductility_scale = 1;
  for (int i = 1; i < watch->swings.count; i++) {
    double movement = response[model_index(model, watch->nodes[i], UP)];
    if (fabs(movement) > most) {
      most = fabs(movement);
      shot->ductility_place = i;
      shot->ductility_scale = monitor / movement;
    }
  }
}

static double ductility_at(const Shot *shot, int place, double scale) {
  const Excursion *ways = shot->watch.swings.places[place].ways;
  int down = scale < 0;
  return fabs(scale) * fmax(ways[down].farthest / shot->range.down, ways[!down].farthest / shot->range.up);
}

static double reach_of(const Shot *shot, int place) {
  const Excursion *ways = shot->watch.swings.places[place].ways;
  return fmax(ways[0].farthest, ways[1].farthest);
}

// It may be the monitor's part that gives way after all.
static double ductility_of(const Shot *shot) {
  const Run *run = shot->run;
  if (!run_is_damaged(run) || reach_of(shot, 0) <= reach_of(shot, shot->ductility_place))
    return ductility_at(shot, shot->ductility_place, shot->ductility_scale);
  warn(&run->observer,
       "stage '%s': the monitor moves most in the shot but not under a slow load, so its elastic limit is "
       "small; do "
       "not trust the ductility, or a damage level that rests on it",
       run->stage->name);
  return ductility_at(shot, 0, 1);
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
  if (!share_mass_for_pulse(run, newmark, scratch))
    return false;
  *shot = (Shot){
      .run = run, .newmark = newmark, .outward = copysign(1, peak * model_deflection(model, response))};
  if (!resistance_gauge_place(&shot->gauge, run) || !shot_watch_begin(&shot->watch, run) ||
      !strain_gauge_place(&shot->strain, run))
    return false;
  for (int r = 0; r < run->input->reinforcement_count; r++)
    shot->debonded[r] = run->history.reinforcements[r].debonded_length;
  run->history.peak.direction = copysign(1, peak * model->totals.transverse);
  if (model_deflection(model, response) != 0)
    run->summary->stiffness = model->totals.transverse / model_deflection(model, response);
  run->summary->peak_load = peak * model->totals.transverse;
  choose_ductility_place(shot, response);
  if (!find_elastic_range(run, response, scratch, &shot->range))
    return false;
  run->summary->yield_deflection = shot->outward > 0 ? shot->range.down : shot->range.up;
  run->summary->rebound_yield_deflection = shot->outward > 0 ? shot->range.up : shot->range.down;
  if (stage->one_mass && run_is_damaged(run) && isnan(run->summary->yield_deflection))
    warn(&run->observer,
         "stage '%s': the earlier loads hold the beam past its elastic limit, and the SDOF system takes the "
         "slope ahead for the elastic one; do not trust its period or rebound",
         stage->name);
  return true;
}

// The monitor's, the way the blast pushes it.
static const Excursion *excursion_of(const Shot *shot) {
  return &shot->watch.swings.places[0].ways[shot->outward < 0];
}

// Undamped, each crest is as high as the last but for round-off and higher modes. The time is that of the
// first, unless a later one is clearly higher.
static void track_swing(Shot *shot, StageSummary *summary, double time, double deflection) {
  double outward = shot->outward * (deflection - summary->initial_deflection);
  shot->has_turned |= outward < shot->crest;
  if (time == 0 || shot->outward * (deflection - summary->max_deflection) > 0)
    summary->max_deflection = deflection;
  if (time == 0 || outward > shot->crest * (shot->has_turned ? 1 + SAME_CREST : 1)) {
    shot->crest = outward;
    shot->braked_at_crest = shot->braked;
    shot->resistance_at_crest = shot->run->history.now.load;
    shot->has_turned = false;
    summary->time_at_max_deflection = time;
  }
  summary->rebound_deflection =
      summary->initial_deflection + shot->outward * excursion_rebound(excursion_of(shot));
}

static void track_forces(const Run *run, StageSummary *summary) {
  const Model *model = &run->model;
  for (int s = 0; s < run->input->support_count; s++) {
    summary->max_reaction = fmax(summary->max_reaction, fabs(run->history.reactions[s]));
    summary->max_uplift = fmax(summary->max_uplift, fmax(0, 0 - run->history.reactions[s]));
  }
  double shear = 0;
  for (const Element *element = model->elements; element < model->elements + model->element_count; element++)
    for (int end = 0; end < 2; end++)
      shear = greater(fabs(element_shear(element, &element->beam.sections[end * (model->rule.count - 1)])),
                      shear);
  summary->max_shear = fmax(summary->max_shear, shear);
}

// What the pressure puts straight on a support, beside its static reaction.
static double direct_load(const Shot *shot, int support) {
  const Model *model = &shot->run->model;
  const Newmark *newmark = shot->newmark;
  int node = model->support_node[support];
  return model->fixed[model_index(model, node, UP)]
             ? -newmark->load * newmark->motions[node].load - loads_on_the_way(model, node, newmark->load)
             : 0;
}

void shot_observe(Shot *shot, double strain_rate) {
  Run *run = shot->run;
  const Newmark *newmark = shot->newmark;
  const Model *model = &run->model;
  Sample *sample = &run->history.sample;
  StageSummary *summary = run->summary;
  shot->braked +=
      2 * newmark->mass_damping * run->balance.energies.kinetic * (newmark->time - run->history.before.time);
  history_stand(run, newmark->time, resistance_gauge_read(&shot->gauge, run));
  loads_pass_to_supports(&run->model, run->stage, newmark->time);
  for (int s = 0; s < run->input->support_count; s++)
    run->history.direct_loads[s] = direct_load(shot, s);
  history_observe(run);
  sample->load_factor = NAN;
  sample->load = newmark->load * model->totals.transverse;
  sample->pressure = newmark->load;
  sample->velocity = 0 - newmark->motions[model->monitor_node].velocity;
  sample->resistance = run->history.now.load;
  sample->strain_rate = strain_rate;

  summary->final_load = sample->load;
  summary->end_time = newmark->time;
  if (!shot->has_broken)
    summary->max_strain_rate = fmax(summary->max_strain_rate, strain_rate);
  for (int r = 0; r < run->input->reinforcement_count; r++)
    shot->has_broken |= run->history.reinforcements[r].debonded_length > shot->debonded[r];
  track_forces(run, summary);
  shot_watch_follow(&shot->watch, run, newmark->time);
  track_swing(shot, summary, newmark->time, sample->deflection);
}

static bool monitor_is_on_support(const Model *model) {
  int up = model_index(model, model->monitor_node, UP);
  for (int i = 0; i < model->spring_count; i++)
    if (model->springs[i].index == up)
      return true;
  return model->fixed[up];
}

static void judge_damage(const Shot *shot, double deflection) {
  Run *run = shot->run;
  bool rests_on_monitor = false;
  StageSummary *summary = run->summary;
  const Stage *stage = run->stage;
  summary->damage_level = stage->damage_limit_count > 0 ? "none" : NULL;
  for (int i = 0; i < stage->damage_limit_count; i++) {
    const DamageLimit *limit = &stage->damage_limits[i];
    if (deflection > limit->deflection || summary->max_support_rotation > limit->support_rotation ||
        summary->ductility > limit->ductility || summary->stop_reason == STOP_COLLAPSE)
      summary->damage_level = limit->name;
    rests_on_monitor |= !isnan(limit->deflection) || !isnan(limit->ductility);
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
  if (summary->failure_mode && summary->damage_level && strcmp(summary->damage_level, "none") == 0)
    warn(&run->observer,
         "stage '%s': no damage limit is passed, yet the beam has failed, by %s; do not take the damage "
         "level `none` for no damage",
         stage->name, summary->failure_mode);
  if (rests_on_monitor && !monitor_is_on_support(&run->model))
    shot_watch_judge_monitor(&shot->watch, run);
}

// Where the beam would stand without its inertia forces; NAN if nowhere. The state is left as it was.
static double deflection_at_rest(Run *run) {
  Model *model = &run->model;
  System *system = &model->system;
  if (!run_is_damaged(run))
    return run->summary->initial_deflection;
  Inertia *moving = ARENA_NEW(model->arena, Inertia, system->inertia_count);
  if (!moving) {
    fail_out_of_memory(run->error);
    return NAN;
  }
  const size_t size = (size_t)system->inertia_count * sizeof *moving;
  const LimitCheck check = model->check;
  const double viscosity = system->viscosity;
  memcpy(moving, system->inertia, size);
  system_set_viscosity(system, 0);
  system->drag = 0;
  minor_inertia_stop(system);
  for (int i = 0; i < system->inertia_count; i++)
    system_set_inertia(system, i, 0, 0);
  model_respond(model, TANGENT_UNLOADING);
  const Constraint hold = {HOLD_FACTOR, NULL, 0};
  bool rests = newton_solve(&run->newton, &hold, SEARCH_DOWNHILL) == SOLVE_CONVERGED &&
               system_movement(system, system->state) < run->input->beam.length / 4;
  double deflection = rests ? model_deflection(model, system->state) : NAN;
  memcpy(system->inertia, moving, size);
  system_set_viscosity(system, viscosity);
  system->tangent_changed = true;
  system_revert(system);
  model->check = check;
  return deflection;
}

// The mass term is tuned to the sound beam, and acts for longer on one that has yielded or broken.
static void warn_of_braking(const Shot *shot) {
  const Run *run = shot->run;
  // Against the resistance that is left, the energy that it took would have moved the beam on by this share.
  double further = shot->braked_at_crest / fabs(shot->resistance_at_crest * shot->crest);
  // An elastic swing loses this share of its energy, and half that of its deflection.
  double elastic = M_PI * run->stage->damping.ratio;
  bool brakes = further > elastic / 2 + MUCH_BRAKING ||
                shot->braked_at_crest / run->balance.largest_work > elastic + MUCH_BRAKING;
  if (run_is_damaged(run) && run->summary->stop_reason != STOP_COLLAPSE && !(run->summary->stiffness < 0) &&
      shot->braked_at_crest > 0 && brakes)
    warn(&run->observer,
         "stage '%s': the mass term of the damping goes on braking the damaged beam, and took %.0f%% of the "
         "pulse's "
         "work before the largest deflection, which may be far too low; compare a run without `damping`",
         run->stage->name, 100 * shot->braked_at_crest / run->balance.largest_work);
}

void shot_end(Shot *shot) {
  Run *run = shot->run;
  StageSummary *summary = run->summary;
  const Excursion *monitor = shot->watch.swings.places[0].ways;
  double down = monitor[0].farthest, up = monitor[1].farthest;
  summary->ductility = ductility_of(shot);
  judge_damage(shot, fmax(summary->initial_deflection + down, up - summary->initial_deflection));
  shot_watch_end(&shot->watch, run);
  warn_of_braking(shot);
  loads_pass_to_supports(&run->model, NULL, 0);
  shared_mass_end(&run->model.system);
  if (summary->stop_reason == STOP_DURATION)
    summary->residual_deflection = deflection_at_rest(run);
  ElasticRange *sound = &run->shots.sound;
  run->shots.damaged = run_is_damaged(run) && !isnan(fmin(sound->down, sound->up));
}

#include "analysis/sdof.h"

#include "analysis/sdof_motion.h"
#include "analysis/warnings.h"

#include <math.h>

enum { HISTORY_ROWS = 2000 };

#define MOST_STEPS 1e9
#define SAME_CREST 1e-5 // a later swing must pass the first by this share
// Of the beam's largest movement. Higher modes alone add up to 15% to that of a simple span.
#define FAR_APART 0.2

static double deflection_of(const SdofSystem *system, double motion) {
  return system->initial_deflection + system->deflection_sign * motion;
}

static double force_of(const SdofSystem *system, double pressure) {
  return system->pressure_sign * pressure * system->area;
}

static bool allocate(Sdof *result, int rows, int curve_count) {
  double **history[] = {&result->time, &result->deflection, &result->velocity, &result->resistance,
                        &result->load};
  bool done = true;
  for (size_t i = 0; i < sizeof history / sizeof *history; i++) {
    *history[i] = ARENA_NEW(&result->arena, double, rows);
    done = done && *history[i];
  }
  result->curve_count = curve_count;
  result->curve_deflection = ARENA_NEW(&result->arena, double, curve_count);
  result->curve_resistance = ARENA_NEW(&result->arena, double, curve_count);
  return done && result->curve_deflection && result->curve_resistance;
}

static void describe(const SdofSystem *system, Sdof *result) {
  const ResistanceCurve *curve = &system->curves[INBOUND];
  for (int i = 0; i < curve->count; i++) {
    result->curve_deflection[i] = deflection_of(system, curve->points[i].motion);
    result->curve_resistance[i] = force_of(system, curve->points[i].resistance);
  }
  result->summary = (SdofSummary){
      .mass = system->total_mass,
      .load_mass_factor = system->mass * system->area / system->total_mass,
      .plastic_load_mass_factor = system->plastic_mass * system->area / system->total_mass,
      .stiffness = curve->stiffness * system->area,
      .period = sdof_period(system),
      .max_deflection = system->initial_deflection,
      .rebound_deflection = NAN,
      .ductility = NAN,
  };
}

static void add_row(const Oscillator *oscillator, Sdof *result) {
  const SdofSystem *system = oscillator->system;
  int row = result->count++;
  result->time[row] = oscillator->time;
  result->deflection[row] = deflection_of(system, oscillator->motion);
  result->velocity[row] = system->deflection_sign * oscillator->velocity;
  result->resistance[row] = force_of(system, oscillator->resistance);
  result->load[row] = pulse_pressure(oscillator->pulse, oscillator->time) * system->area;
}

// Undamped swings repeat, and it is the first that counts.
static bool is_new_extreme(const Oscillator *oscillator, double value, double extreme,
                           double time_of_extreme) {
  bool still_rising = oscillator->time - time_of_extreme < 1.5 * oscillator_time_step(oscillator->system);
  return value > extreme + (still_rising ? 0 : SAME_CREST * fabs(extreme));
}

static void track_extremes(const Oscillator *oscillator, SdofSummary *summary) {
  const SdofSystem *system = oscillator->system;
  double deflection = deflection_of(system, oscillator->motion);
  double outward = system->deflection_sign;
  if (is_new_extreme(oscillator, oscillator->resistance * system->area, fabs(summary->peak_resistance),
                     summary->time_at_peak)) {
    summary->peak_resistance = force_of(system, oscillator->resistance);
    summary->time_at_peak = oscillator->time;
  }
  if (is_new_extreme(oscillator, outward * deflection, outward * summary->max_deflection,
                     summary->time_at_max_deflection)) {
    summary->max_deflection = deflection;
    summary->time_at_max_deflection = oscillator->time;
  }
  summary->ductility = fmax(summary->ductility, sdof_ductility(system, oscillator->motion));
}

static double time_of_swings(const SdofSystem *system, const Pulse *pulse) {
  Oscillator oscillator = oscillator_at_rest(system, pulse);
  SwingPlace place;
  Swings swings = oscillator_swings(&oscillator, false, &place);
  while (oscillator_swing_on(&oscillator, &swings))
    ;
  // A little more, lest steps of another length end just short of an overrun.
  return 1.01 * oscillator.time;
}

// `*cut_short` says that the system ran off a curve that could have gone on.
static bool run_within(const Case *input, int stage, double beam_time, CurveEnd extent,
                       const Observer *observer, Sdof *result, bool *cut_short, Error *error) {
  *result = (Sdof){0};
  const Stage *shot = &input->stages[stage];
  SdofSystem system;
  if (!sdof_system_build(input, stage, extent, &result->arena, &system, error))
    return false;
  double duration =
      isnan(shot->duration) ? fmax(beam_time, time_of_swings(&system, &shot->pulse)) : shot->duration;
  double steps_per_row = ceil(duration / HISTORY_ROWS / oscillator_time_step(&system));
  if (!(steps_per_row * HISTORY_ROWS < MOST_STEPS))
    return fail(error, ERROR_INPUT,
                "%s:%d: stages.%s.duration: is too many periods for the SDOF system; shorten it", input->path,
                shot->line, shot->name);
  if (!allocate(result, HISTORY_ROWS + 1, system.curves[INBOUND].count))
    return fail_out_of_memory(error);
  describe(&system, result);
  Oscillator oscillator = oscillator_at_rest(&system, &shot->pulse);
  add_row(&oscillator, result);
  Excursion excursion = {0};
  while (result->count <= HISTORY_ROWS && !oscillator.overrun) {
    for (int i = 0; i < (int)steps_per_row && !oscillator.overrun; i++) {
      oscillator_advance(&oscillator, duration / HISTORY_ROWS / steps_per_row);
      track_extremes(&oscillator, &result->summary);
      excursion_follow(&excursion, oscillator.motion);
    }
    add_row(&oscillator, result);
  }
  result->summary.rebound_deflection = deflection_of(&system, excursion_rebound(&excursion));
  result->summary.collapsed = oscillator.overrun;
  *cut_short = oscillator.overrun && system.curves[oscillator.swing].end == END_NEAR;
  for (Swing swing = INBOUND; swing <= REBOUND; swing++)
    if (!sdof_system_check(&system, swing, oscillator.reached[swing].motion, error))
      return *cut_short = false;
  if (!*cut_short)
    sdof_system_judge_monitor(&system, observer);
  for (Swing swing = INBOUND; swing <= REBOUND && !*cut_short; swing++)
    sdof_system_warn(&system, swing, oscillator.reached[swing].motion, observer);
  return oscillator_check(&oscillator, error);
}

bool sdof_run(const Case *input, int stage, double beam_time, const Observer *observer, Sdof *result,
              Error *error) {
  bool cut_short = false;
  bool ran = run_within(input, stage, beam_time, END_NEAR, observer, result, &cut_short, error);
  if (!cut_short)
    return ran;
  sdof_free(result);
  return run_within(input, stage, beam_time, END_FAR, observer, result, &cut_short, error);
}

void sdof_compare(const Sdof *result, const Stage *shot, const StageSummary *beam, const Observer *observer) {
  const SdofSummary *own = &result->summary;
  bool beam_collapsed = beam->stop_reason == STOP_COLLAPSE;
  if (own->collapsed != beam_collapsed)
    warn(observer, "stage '%s': the SDOF system %s, so one mass does not stand for this shot; go by the beam",
         shot->name, beam_collapsed ? "stands where the beam collapses" : "collapses where the beam stands");
  else if (!beam_collapsed && fabs(own->max_deflection - beam->max_deflection) >
                                  FAR_APART * fabs(beam->max_deflection - beam->initial_deflection))
    warn(observer,
         "stage '%s': the SDOF system reaches %.4g mm and the beam %.4g mm, so one mass does not stand for "
         "this "
         "shot; it has no higher modes to take up energy, which tells most once the resistance has fallen or "
         "levelled off; %s",
         shot->name, own->max_deflection, beam->max_deflection,
         shot->damping.ratio > 0 ? "and it is damped less once it yields; compare them without `damping`"
                                 : "go by the beam");
  else if (!beam_collapsed &&
           fabs(own->rebound_deflection - beam->rebound_deflection) >
               FAR_APART * fabs(beam->max_deflection - beam->initial_deflection) &&
           beam->failure_mode)
    warn(observer, "stage '%s': the SDOF system rebounds to %.4g mm and the beam to %.4g mm; go by the beam",
         shot->name, own->rebound_deflection, beam->rebound_deflection);
}

void sdof_free(Sdof *result) {
  arena_free(&result->arena);
  *result = (Sdof){0};
}

// Each point of a curve is a search for the peak pressure at a fixed duration.
#include "commands/pi/pi_trial.h"

#include <math.h>

enum { MOST_RUNS = 60, MOST_FORECASTS = 3 };

// The curves span these multiples of the duration of the triangle where the asymptotes cross.
#define SHORTEST 0.05
#define LONGEST 100.0

#define GUIDE_TOLERANCE 1e-3 // of the SDOF searches that guide the beam's
#define SDOF_STRIDE 0.05     // the first, as a share of the peak
#define NARROWER 0.98        // a bracket is aimed at this share of the tolerance, lest rounding leave it open

const char *pi_cause_name(PiCause cause) {
  static const char *const names[] = {
      [CAUSE_NOT_RUN] = "not_run",         [CAUSE_INBOUND] = "inbound",
      [CAUSE_REBOUND] = "rebound",         [CAUSE_COLLAPSE] = "collapse",
      [CAUSE_NOT_REACHED] = "not_reached", [CAUSE_NO_CONVERGENCE] = "no_convergence"};
  return names[cause];
}

typedef struct {
  double safe, failing; // peaks below and above the limit; 0 and INFINITY until found
  double forecast;
  double tolerance, stride;
  PiCause cause; // at `failing`
  int runs;
} Search;

static Search search_begin(double forecast, double tolerance, double stride) {
  return (Search){.failing = INFINITY,
                  .forecast = forecast,
                  .tolerance = tolerance,
                  .stride = stride,
                  .cause = CAUSE_NOT_REACHED};
}

static bool search_is_open(const Search *search) {
  return search->failing > search->safe * (1 + search->tolerance) && search->runs < MOST_RUNS;
}

// Tries either side of the forecast, then strides outward until the limit is bracketed, then bisects.
static double search_next(Search *search) {
  double width = 1 + NARROWER * search->tolerance;
  double below = search->forecast / sqrt(width);
  if (search->safe > search->forecast / width && search->safe <= search->forecast)
    return search->safe * width;
  if (below > search->safe && below * sqrt(width) < search->failing)
    return below;
  if (search->safe > 0 && isfinite(search->failing))
    return sqrt(search->safe * search->failing);
  double factor = 1 + search->stride;
  search->stride = fmin(3 * search->stride, 1);
  return search->safe > 0 ? search->safe * factor : search->failing / factor;
}

static void search_note(Search *search, double peak, PiCause cause) {
  search->runs++;
  if (cause == CAUSE_NOT_REACHED) {
    search->safe = peak;
  } else {
    search->failing = peak;
    search->cause = cause;
  }
}

static double search_result(const Search *search) {
  return sqrt(search->safe * search->failing);
}

static Search search_sdof(PiShot *shot, const PiThreshold *threshold, double forecast, double tolerance) {
  Search search = search_begin(forecast, tolerance, SDOF_STRIDE);
  while (search_is_open(&search)) {
    double peak = search_next(&search);
    search_note(&search, peak, pi_shot_on_sdof(shot, threshold, peak).cause);
  }
  return search;
}

// The peak that takes the SDOF system to this motion, inbound or on the rebound.
static double peak_for_motion(PiShot *shot, double motion, double forecast) {
  PiThreshold threshold = {.motion = {INFINITY, INFINITY}, .on_curve = {INFINITY, INFINITY}};
  threshold.motion[motion > 0 ? INBOUND : REBOUND] = fabs(motion);
  Search search = search_sdof(shot, &threshold, forecast, GUIDE_TOLERANCE);
  return search_result(&search);
}

// The SDOF system forecasts the peak, and the first shots correct the forecast. One that stays below the
// limit shows how much stronger the beam is than that system; one that passes it shows where the limit lies.
static bool search_beam(PiShot *shot, double sdof_peak, Search *search, Error *error) {
  double tolerance = shot->diagram->plan.tolerance;
  *search = search_begin(sdof_peak, tolerance, NARROWER * tolerance);
  double strength = 1;
  while (search_is_open(search)) {
    double peak = search_next(search);
    Verdict verdict;
    if (!pi_shot_on_beam(shot, peak, &verdict, error))
      return false;
    search_note(search, peak, verdict.cause);
    if (verdict.cause == CAUSE_NOT_RUN)
      break;
    search->forecast = 0;
    if (search->runs > MOST_FORECASTS || !isnormal(verdict.motion))
      continue;
    if (verdict.cause == CAUSE_NOT_REACHED)
      strength = peak / peak_for_motion(shot, verdict.motion, peak);
    else
      sdof_peak = peak_for_motion(shot, verdict.motion, peak);
    search->forecast = strength * sdof_peak;
  }
  return true;
}

bool pi_find_point(const PiDiagram *diagram, int limit, int index, PiPoint *point, WarningList *warnings,
                   Error *error) {
  const PiPlan *plan = &diagram->plan;
  const PiThreshold *threshold = &diagram->thresholds[limit];
  const Pulse *shape = &diagram->input->stages[plan->stage].pulse;
  PulsePhase phase = pulse_positive_phase(shape);
  double multiple = SHORTEST * pow(LONGEST / SHORTEST, index / (plan->points - 1.0));
  double impulse_per_peak = multiple * threshold->impulse_asymptote / threshold->pressure_asymptote;
  double stretch = impulse_per_peak * pulse_peak(shape) / phase.impulse;
  Arena arena = {0};
  PiShot shot;
  Search search = {0};
  bool done = pi_shot_prepare(diagram, limit, stretch, &arena, &shot, error);
  if (done) {
    shot.warnings = warnings;
    double rough = threshold->pressure_asymptote * hypot(1, 1 / multiple);
    search = search_sdof(&shot, threshold, rough, fmin(plan->tolerance, GUIDE_TOLERANCE));
    if (plan->model == PI_BEAM)
      done = search_beam(&shot, isnormal(search_result(&search)) ? search_result(&search) : rough, &search,
                         error);
  }
  arena_free(&arena);
  bool bracketed = search.failing <= search.safe * (1 + search.tolerance);
  bool solved = search.cause != CAUSE_NOT_RUN && search.cause != CAUSE_NO_CONVERGENCE;
  double peak = bracketed && solved ? search_result(&search) : NAN;
  *point = (PiPoint){peak, peak * impulse_per_peak, stretch * (phase.end - phase.start),
                     bracketed || !solved ? search.cause : CAUSE_NOT_REACHED, search.runs};
  return done;
}

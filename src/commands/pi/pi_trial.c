#include "commands/pi/pi_trial.h"

#include "analysis/sdof_motion.h"

#include <math.h>
#include <string.h>

bool pi_shot_prepare(const PiDiagram *diagram, int limit, double stretch, Arena *arena, PiShot *shot,
                     Error *error) {
  Stage stage = diagram->input->stages[diagram->plan.stage];
  int count = stage.pulse.count;
  double *time = ARENA_NEW(arena, double, count);
  *shot = (PiShot){.diagram = diagram,
                   .limit = limit,
                   .pressure = ARENA_NEW(arena, double, count),
                   .impulse = ARENA_NEW(arena, double, count)};
  if (!time || !shot->pressure || !shot->impulse)
    return fail_out_of_memory(error);
  for (int i = 0; i < count; i++)
    time[i] = stretch * stage.pulse.time[i];
  shot->pulse = (Pulse){count, time, shot->pressure, shot->impulse};
  stage.pulse = shot->pulse;
  stage.duration = NAN;
  stage.ignores_late_rebound = !diagram->thresholds[limit].weak_rebound;
  stage.time_step = NAN; // the case's suits its own pulse
  stage.max_steps = MAX_STEPS;
  stage.damage_limit_count = 0; // the search judges its own
  return case_ending_with(diagram->input, diagram->plan.stage, &stage, arena, &shot->input, error);
}

static void scale_pulse(PiShot *shot, double peak) {
  const Pulse *shape = &shot->diagram->input->stages[shot->diagram->plan.stage].pulse;
  double factor = peak / fabs(pulse_peak(shape));
  for (int i = 0; i < shape->count; i++)
    shot->pressure[i] = factor * shape->pressure[i];
  pulse_from_points(shape->count, shot->pulse.time, shot->pressure, shot->impulse);
}

static PiCause swing_cause(double motion) {
  return motion >= 0 ? CAUSE_INBOUND : CAUSE_REBOUND;
}

static PiCause sdof_cause(const Oscillator *oscillator, const PiThreshold *threshold) {
  Swing swing = oscillator->swing;
  const ResistanceCurve *curve = &oscillator->system->curves[swing];
  if (oscillator->motion >= threshold->motion[INBOUND] || -oscillator->motion >= threshold->motion[REBOUND])
    return swing_cause(oscillator->motion);
  if (oscillator->overrun)
    return curve->end == END_GIVEN_UP ? CAUSE_NO_CONVERGENCE : CAUSE_COLLAPSE;
  if (oscillator->reached[swing].motion >= threshold->on_curve[swing])
    return swing == INBOUND ? CAUSE_INBOUND : CAUSE_REBOUND;
  return CAUSE_NOT_REACHED;
}

Verdict pi_shot_on_sdof(PiShot *shot, const PiThreshold *threshold, double peak) {
  scale_pulse(shot, peak);
  const SdofSystem *system = &shot->diagram->system;
  Oscillator oscillator = oscillator_at_rest(system, &shot->pulse);
  SwingPlace place;
  Swings swings = oscillator_swings(
      &oscillator, shot->input.stages[shot->diagram->plan.stage].ignores_late_rebound, &place);
  PiCause cause = CAUSE_NOT_REACHED;
  while (cause == CAUSE_NOT_REACHED && oscillator_swing_on(&oscillator, &swings))
    cause = sdof_cause(&oscillator, threshold);
  return (Verdict){cause, cause == CAUSE_NOT_REACHED ? place.ways[0].farthest : oscillator.motion};
}

typedef struct {
  const PiShot *shot;
  double farthest; // inbound motion
  Verdict verdict;
  bool decided;
} BeamTrial;

// The first verdict stands. Returns false, which stops the analysis.
static bool decide(BeamTrial *trial, PiCause cause, double motion) {
  if (!trial->decided)
    trial->verdict = (Verdict){cause, motion};
  trial->decided = true;
  return false;
}

static double motion_at(const BeamTrial *trial, double deflection) {
  const SdofSystem *system = &trial->shot->diagram->system;
  return system->deflection_sign * (deflection - system->initial_deflection);
}

static bool judge_sample(void *context, const Sample *sample, double progress) {
  (void)progress;
  BeamTrial *trial = context;
  const PiDiagram *diagram = trial->shot->diagram;
  if (diagram->interrupted && diagram->interrupted())
    return decide(trial, CAUSE_NOT_RUN, NAN);
  if (sample->stage != diagram->plan.stage)
    return true;
  const DamageLimit *bounds = &diagram->plan.limits[trial->shot->limit].bounds;
  double motion = motion_at(trial, sample->deflection);
  if (fabs(sample->deflection) >= bounds->deflection ||
      sample->support_rotation >= bounds->support_rotation ||
      sdof_ductility(&diagram->system, motion) >= bounds->ductility)
    return decide(trial, swing_cause(motion), motion);
  trial->farthest = fmax(trial->farthest, motion);
  return true;
}

static bool judge_event(void *context, const Event *event) {
  BeamTrial *trial = context;
  const PiDiagram *diagram = trial->shot->diagram;
  bool counts = event->stage == diagram->plan.stage && diagram->plan.limits[trial->shot->limit].rupture;
  double motion = motion_at(trial, event->deflection);
  return !(counts && event_is_rupture(event->kind)) || decide(trial, swing_cause(motion), motion);
}

// Those of the mesh and the earlier stages are given once, for the whole diagram.
static void note_warning(void *context, const char *message) {
  const PiShot *shot = ((const BeamTrial *)context)->shot;
  for (const CurveWarning *known = shot->diagram->system.curves[INBOUND].start_warnings; known;
       known = known->next)
    if (strcmp(known->text, message) == 0)
      return;
  warning_list_add_kind(shot->warnings, message);
}

bool pi_shot_on_beam(PiShot *shot, double peak, Verdict *verdict, Error *error) {
  scale_pulse(shot, peak);
  BeamTrial trial = {.shot = shot};
  Observer observer = {&trial, .sample = judge_sample, .event = judge_event, .warning = note_warning,
                       .wants_only_limits = true};
  Outcome outcome;
  Error fault = {0};
  bool ran = analysis_run(&shot->input, NULL, &observer, &outcome, &fault);
  bool stood = ran && outcome.stages[shot->diagram->plan.stage].stop_reason == STOP_DURATION;
  if (ran)
    decide(&trial, stood ? CAUSE_NOT_REACHED : CAUSE_COLLAPSE, stood ? trial.farthest : NAN);
  else if (fault.kind == ERROR_SOLVER)
    decide(&trial, CAUSE_NO_CONVERGENCE, NAN);
  outcome_free(&outcome);
  *verdict = trial.verdict;
  return trial.decided || fail(error, fault.kind, "%s", fault.message);
}

#include "analysis/sdof_system.h"

#include "analysis/warnings.h"
#include "base/bytes.h"

#include <math.h>
#include <string.h>

#define CURVE_EXTENT 0.25   // of the beam's length: how far the curves go
#define MECHANISM_SLOPE 0.1 // of the first: flatter than this, the beam deforms in its plastic shape
#define PLASTIC_RANGE 4.0   // times the motion there: where that shape is taken, and a near curve ends
// Of its share in the elastic shape. Wherever a span hinges, its middle keeps more than this.
#define LEFT_BEHIND 0.45

enum { MOST_PUSH_STEPS = 20000 };

typedef struct {
  double *deflection; // per node
  double monitor, load_displacement;
} Shape;

// What is gathered from one static analysis.
typedef struct {
  int stage;
  double reference_pressure;
  Arena *arena;
  Error *error;
  ResistanceCurve *curve;
  Bytes points;
  Sample start, latest;
  double deflection_sign;
  int node_count;
  double *node_mass, *node_x;
  Shape at_rest, elastic, at_mechanism, last;
  int frames;
  CurveEnd extent;
  bool has_plastic_shape;
  CurveWarning *unplaced; // the first that no sample has followed
} Push;

bool event_is_rupture(EventKind kind) {
  return kind == EVENT_TIMBER_RUPTURE || kind == EVENT_BUMPER_RUPTURE || kind == EVENT_TIMBER_SHEAR ||
         kind == EVENT_STEEL_RUPTURE || kind == EVENT_FRP_RUPTURE;
}

bool case_ending_with(const Case *input, int stage, const Stage *last, Arena *arena, Case *copy,
                      Error *error) {
  Stage *stages = ARENA_NEW(arena, Stage, stage + 1);
  if (!stages)
    return fail_out_of_memory(error);
  memcpy(stages, input->stages, (size_t)stage * sizeof *stages);
  stages[stage] = *last;
  *copy = *input;
  copy->stages = stages;
  copy->stage_count = stage + 1;
  copy->output.fields = FIELDS_NONE;
  copy->output.fibres = false;
  return true;
}

static bool take_layout(void *context, const Layout *layout) {
  Push *push = context;
  int count = layout->node_count;
  double *room = ARENA_NEW(push->arena, double, 6 * count);
  if (!room)
    return fail_out_of_memory(push->error);
  push->node_count = count;
  push->node_mass = memcpy(room, layout->node_mass, (size_t)count * sizeof *room);
  room += count;
  push->node_x = memcpy(room, layout->node_x, (size_t)count * sizeof *room);
  Shape *shapes[] = {&push->at_rest, &push->elastic, &push->at_mechanism, &push->last};
  for (int i = 0; i < 4; i++)
    shapes[i]->deflection = room += count;
  return true;
}

// Yielding adds to the permanent deflection. A fall steeper than the elastic slope is a rupture, which lowers
// the unloading stiffness instead.
static double permanent_after(const ResistanceCurve *curve, ResistancePoint from, ResistancePoint to) {
  if (from.resistance <= 0 || from.resistance - to.resistance > curve->stiffness * (to.motion - from.motion))
    return from.permanent;
  double compliance = (from.motion - from.permanent) / from.resistance;
  return fmax(from.permanent, to.motion - to.resistance * compliance);
}

static bool add_point(Push *push, ResistancePoint point) {
  ResistanceCurve *curve = push->curve;
  if (curve->count > 0) {
    ResistancePoint before = curve->points[curve->count - 1];
    if (curve->count == 1)
      curve->stiffness = point.resistance / point.motion;
    point.permanent = permanent_after(curve, before, point);
    if (point.resistance - before.resistance <
        MECHANISM_SLOPE * curve->stiffness * (point.motion - before.motion))
      curve->mechanism = fmin(curve->mechanism, before.motion);
  }
  if (!bytes_append(&push->points, &point, sizeof point, push->error))
    return false;
  curve->points = (ResistancePoint *)push->points.data;
  curve->count++;
  return true;
}

static void take_warning(void *context, const char *message) {
  Push *push = context;
  const bool begun = push->curve->count > 0;
  CurveWarning **end = begun ? &push->curve->warnings : &push->curve->start_warnings;
  while (*end)
    end = &(*end)->next;
  CurveWarning *warning = ARENA_NEW(push->arena, CurveWarning, 1);
  const char *text = arena_copy_text(push->arena, message);
  if (!warning || !text) {
    fail_out_of_memory(push->error);
    return;
  }
  *warning = (CurveWarning){.text = text};
  *end = warning;
  if (begun && !push->unplaced)
    push->unplaced = warning;
}

// An SDOF system cannot follow a snap-back: it drops to where the path comes forward again.
static bool take_sample(void *context, const Sample *sample, double progress) {
  (void)progress;
  Push *push = context;
  ResistanceCurve *curve = push->curve;
  if (sample->stage != push->stage)
    return true;
  // A warning that a sample follows is about that step. Those at the end are about the whole stage.
  for (; push->unplaced; push->unplaced = push->unplaced->next)
    push->unplaced->motion = resistance_end(curve);
  Sample before = push->latest;
  push->latest = *sample;
  if (curve->count == 0) {
    push->start = *sample;
    return add_point(push, (ResistancePoint){.rotation = sample->support_rotation});
  }

  double motion = push->deflection_sign * (sample->deflection - push->start.deflection);
  double motion_before = push->deflection_sign * (before.deflection - push->start.deflection);
  ResistancePoint point = {motion, fmax(0, sample->load_factor * push->reference_pressure), 0,
                           sample->support_rotation};
  ResistancePoint farthest = curve->points[curve->count - 1];
  if (motion <= farthest.motion)
    return true;
  if (curve->count > 1 && (motion_before < farthest.motion ||
                           before.load_factor * push->reference_pressure < farthest.resistance)) {
    double resistance_before = fmax(0, before.load_factor * push->reference_pressure);
    double share = (farthest.motion - motion_before) / (motion - motion_before);
    farthest.resistance = resistance_before + share * (point.resistance - resistance_before);
    if (!add_point(push, farthest))
      return false;
  }
  return add_point(push, point);
}

static void keep_shape(const Push *push, const Frame *frame, Shape *shape) {
  memcpy(shape->deflection, frame->deflection, (size_t)push->node_count * sizeof(double));
  shape->monitor = push->latest.deflection;
  shape->load_displacement = push->latest.load_displacement;
}

typedef struct {
  double x, monitor_share;
} Lead;

// The place that moves most from one shape to another.
static Lead lead_between(const Push *push, const Shape *from, const Shape *to) {
  double most = 0, x = NAN;
  for (int node = 0; node < push->node_count; node++) {
    double movement = fabs(to->deflection[node] - from->deflection[node]);
    if (movement > most) {
      most = movement;
      x = push->node_x[node];
    }
  }
  return (Lead){x, fabs(to->monitor - from->monitor) / most};
}

static bool leaves_monitor(const Push *push, Lead lead) {
  return lead.monitor_share < LEFT_BEHIND * lead_between(push, &push->at_rest, &push->elastic).monitor_share;
}

static void watch_parting(Push *push, const Frame *frame) {
  const Shape now = {(double *)frame->deflection, push->latest.deflection, 0};
  Lead lead = lead_between(push, &push->at_rest, &now);
  if (isinf(push->curve->parting) && leaves_monitor(push, lead)) {
    push->curve->parting = resistance_end(push->curve);
    push->curve->parting_x = lead.x;
  }
}

static bool take_frame(void *context, const Frame *frame) {
  Push *push = context;
  if (push->curve->count == 0)
    return true;
  if (push->frames < 2)
    keep_shape(push, frame, push->frames++ ? &push->elastic : &push->at_rest);
  else
    watch_parting(push, frame);
  if (isinf(push->curve->mechanism))
    keep_shape(push, frame, &push->at_mechanism);
  if (!push->has_plastic_shape)
    keep_shape(push, frame, &push->last);
  push->has_plastic_shape = resistance_end(push->curve) > PLASTIC_RANGE * push->curve->mechanism;
  return !push->has_plastic_shape || push->extent == END_FAR;
}

static void note_events(const Push *push, const Outcome *outcome) {
  ResistanceCurve *curve = push->curve;
  double first_debonding = INFINITY;
  for (int i = 0; i < outcome->event_count; i++) {
    const Event *event = &outcome->events[i];
    double motion = push->deflection_sign * (event->deflection - push->start.deflection);
    if (event->stage == push->stage && event_is_rupture(event->kind))
      curve->first_rupture = fmin(curve->first_rupture, motion);
    if (event->stage == push->stage && event->kind == EVENT_DEBONDING)
      first_debonding = fmin(first_debonding, motion);
  }
  // These come at the end of the stage, but nothing is loose before it has debonded, and nothing follows a
  // rupture before it.
  for (CurveWarning *warning = push->unplaced; warning; warning = warning->next) {
    if (strstr(warning->text, "a loose length") && isfinite(first_debonding))
      warning->motion = first_debonding;
    if ((strstr(warning->text, "the peak comes after") || strstr(warning->text, "turned round") ||
         strstr(warning->text, "is one of several")) &&
        isfinite(curve->first_rupture))
      warning->motion = curve->first_rupture;
  }
}

// NULL if memory runs out.
static Load *scaled_loads(const Stage *stage, double factor, Arena *arena) {
  Load *loads = ARENA_NEW(arena, Load, stage->load_count);
  for (int i = 0; loads && i < stage->load_count; i++) {
    loads[i] = stage->loads[i];
    loads[i].value *= factor;
  }
  return loads;
}

// The stage's loads under a steady pressure of this sign and size.
static bool static_twin(const Case *input, int stage, double pressure, double target, Arena *arena,
                        Case *copy, Error *error) {
  const Stage *shot = &input->stages[stage];
  Stage twin = {.name = shot->name,
                .line = shot->line,
                .kind = STAGE_STATIC,
                .loads = scaled_loads(shot, pressure, arena),
                .load_count = shot->load_count,
                .max_steps = MOST_PUSH_STEPS,
                .control = CONTROL_ARC_LENGTH,
                .step_size = 1,
                .until = {.deflection = target, .load_factor = NAN, .load_drop = NAN, .slip = NAN},
                .dynamic_strengths = true};
  if (!twin.loads)
    return fail_out_of_memory(error);
  if (!case_ending_with(input, stage, &twin, arena, copy, error))
    return false;
  copy->output.fields = FIELDS_EVERY;
  copy->output.every = 1;
  return true;
}

static bool run_push(const Case *twin, Push *push) {
  ResistanceCurve *curve = push->curve;
  *curve = (ResistanceCurve){.first_rupture = INFINITY, .mechanism = INFINITY, .parting = INFINITY};
  Observer observer = {push, .begin = take_layout, .sample = take_sample, .frame = take_frame,
                       .warning = take_warning};
  Outcome outcome;
  Error fault = {0};
  push->error->kind = ERROR_NONE; // the observer sets it if memory runs out
  bool ran = analysis_run(twin, NULL, &observer, &outcome, &fault);
  StopReason reason = ran ? outcome.stages[push->stage].stop_reason : STOP_NO_CONVERGENCE;
  curve->end = !ran                         ? END_GIVEN_UP
               : reason == STOP_COLLAPSE    ? END_COLLAPSE
               : reason == STOP_INTERRUPTED ? END_NEAR
                                            : END_FAR;
  note_events(push, &outcome);
  outcome_free(&outcome);

  ResistancePoint *points = ARENA_NEW(push->arena, ResistancePoint, curve->count + 1);
  if (points && curve->count > 0)
    memcpy(points, curve->points, push->points.size);
  curve->points = points;
  bytes_free(&push->points);
  if (!points || push->error->kind != ERROR_NONE)
    return fail_out_of_memory(push->error);
  if (curve->count >= 2 && (ran || fault.kind == ERROR_SOLVER))
    return true;
  return fail(push->error, !ran ? fault.kind : ERROR_SOLVER, "found no static resistance curve: %s",
              !ran ? fault.message : "the beam gives way at once");
}

static bool stop_at_stage(void *stage, const Sample *sample, double progress) {
  (void)progress;
  return sample->stage != *(int *)stage;
}

// Starts the shot itself, to learn where the beam stands, which way it will go, and how far it stays elastic.
static bool probe(const Case *input, int stage, SdofSystem *system, Error *error) {
  Observer observer = {&stage, .sample = stop_at_stage};
  Outcome outcome;
  bool ran = analysis_run(input, NULL, &observer, &outcome, error);
  StageSummary summary = ran ? outcome.stages[stage] : (StageSummary){0};
  outcome_free(&outcome);
  if (!ran)
    return false;
  if (summary.stop_reason == STOP_NOT_RUN || isnan(summary.stiffness))
    return fail(error, ERROR_INPUT, "%s:%d: stages.%s: %s", input->path, input->stages[stage].line,
                input->stages[stage].name,
                summary.stop_reason == STOP_NOT_RUN
                    ? "the beam collapses in an earlier stage; lighten that one"
                    : "its loads do not move the monitor; set `monitor` to a place that they bend");
  system->deflection_sign = copysign(1, system->pressure_sign * summary.stiffness);
  system->runs_backwards = summary.stiffness < 0;
  system->initial_deflection = summary.initial_deflection;
  system->elastic_limit = summary.yield_deflection;
  system->rebound_elastic_limit = summary.rebound_yield_deflection;
  return true;
}

// Mass times shape squared, over load times shape: Biggs's K_LM times the mass, per unit of loaded area.
static double modal_mass(const Push *push, const Shape *from, const Shape *to, double area) {
  double motion = fabs(to->monitor - from->monitor);
  double mass = 0;
  for (int node = 0; node < push->node_count; node++) {
    double shape = (to->deflection[node] - from->deflection[node]) / motion;
    mass += push->node_mass[node] * shape * shape;
  }
  return mass * motion / (area * fabs(to->load_displacement - from->load_displacement));
}

static void take_masses(const Push *push, SdofSystem *system) {
  for (int node = 0; node < push->node_count; node++)
    system->total_mass += push->node_mass[node];
  system->mass = modal_mass(push, &push->at_rest, &push->elastic, system->area);
  Lead lead = lead_between(push, &push->at_rest, &push->elastic);
  system->monitor_share = lead.monitor_share;
  system->leading_x = lead.x;
  system->runs_backwards &= lead.monitor_share < FAIR_MONITOR_SHARE;
  double plastic_range = fabs(push->last.monitor - push->at_mechanism.monitor);
  system->plastic_mass = plastic_range > push->curve->mechanism / 2 &&
                                 !leaves_monitor(push, lead_between(push, &push->at_mechanism, &push->last))
                             ? modal_mass(push, &push->at_mechanism, &push->last, system->area)
                             : NAN;
}

bool sdof_system_build(const Case *input, int stage, CurveEnd extent, Arena *arena, SdofSystem *system,
                       Error *error) {
  const Stage *shot = &input->stages[stage];
  double peak = pulse_peak(&shot->pulse);
  *system = (SdofSystem){.pressure_sign = copysign(1, peak), .damping_ratio = shot->damping.ratio};
  for (const Load *load = shot->loads; load < shot->loads + shot->load_count; load++)
    system->area += load->value * (load->kind == LOAD_LINE ? load->to - load->from : 1);
  if (!probe(input, stage, system, error))
    return false;
  for (Swing swing = INBOUND; swing <= REBOUND; swing++) {
    double sign = swing == INBOUND ? 1 : -1;
    Push push = {.stage = stage,
                 .reference_pressure = fabs(peak),
                 .deflection_sign = sign * system->deflection_sign,
                 .extent = extent,
                 .arena = arena,
                 .error = error,
                 .curve = &system->curves[swing]};
    double target = system->initial_deflection + push.deflection_sign * CURVE_EXTENT * input->beam.length;
    Case twin;
    if (!static_twin(input, stage, sign * peak, target, arena, &twin, error) || !run_push(&twin, &push))
      return false;
    if (swing == INBOUND)
      take_masses(&push, system);
  }
  return true;
}

void sdof_system_warn(const SdofSystem *system, Swing swing, double motion, const Observer *observer) {
  for (const CurveWarning *warning = system->curves[swing].warnings; warning; warning = warning->next)
    if (motion > warning->motion)
      warn(observer, "on the %s static curve of the SDOF system, %s",
           swing == INBOUND ? "inbound" : "rebound", warning->text);
}

bool sdof_system_check(const SdofSystem *system, Swing swing, double motion, Error *error) {
  const ResistanceCurve *curve = &system->curves[swing];
  if (system->runs_backwards)
    return fail(error, ERROR_INPUT,
                "the monitor moves against the loads, so one mass there cannot stand for the beam; set "
                "`monitor` to %.0f mm, where it moves most",
                system->leading_x);
  if (isfinite(curve->parting) && motion >= curve->parting)
    return fail(
        error, ERROR_INPUT,
        "once the monitor has moved %.4g mm the beam gives way at x = %.0f mm and leaves it behind, so "
        "one mass there cannot stand for the beam; set `monitor` to that place, or model one of two "
        "equal spans with a fixed end",
        curve->parting, curve->parting_x);
  return true;
}

void sdof_system_judge_monitor(const SdofSystem *system, const Observer *observer) {
  if (system->monitor_share < FAIR_MONITOR_SHARE)
    warn(observer,
         "the monitor moves only %.0f%% as far as the beam does at x = %.0f mm, and the SDOF system and "
         "limits "
         "of deflection or ductility go by the monitor; set `monitor` to that place",
         100 * system->monitor_share, system->leading_x);
}

double sdof_period(const SdofSystem *system) {
  return 2 * M_PI * sqrt(system->mass / system->curves[INBOUND].stiffness);
}

ResistancePoint resistance_at(const ResistanceCurve *curve, double motion, int *hint) {
  while (*hint > 0 && curve->points[*hint].motion >= motion)
    --*hint;
  while (*hint < curve->count - 1 && curve->points[*hint + 1].motion < motion)
    ++*hint;
  ResistancePoint from = curve->points[*hint];
  if (*hint == curve->count - 1)
    return from;
  ResistancePoint to = curve->points[*hint + 1];
  double share = (motion - from.motion) / (to.motion - from.motion);
  return (ResistancePoint){motion, from.resistance + share * (to.resistance - from.resistance),
                           from.permanent + share * (to.permanent - from.permanent),
                           from.rotation + share * (to.rotation - from.rotation)};
}

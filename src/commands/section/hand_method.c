#include "commands/section/hand_method.h"

#include <math.h>

enum { SLICES = 3600 };

// Along the beam: the moment of the loads over its largest value, and that of a unit load at the monitor.
typedef struct {
  double moment[SLICES], unit_moment[SLICES];
  double slice;
  double moment_per_load, crest; // the largest moment, and the middle of where it acts
} Diagram;

static const char *varies_along_the_beam(const Case *input, const SimpleSpan *span) {
  for (const Reinforcement *r = input->reinforcements; r < input->reinforcements + input->reinforcement_count;
       r++) {
    if (r->from > span->left || r->to < span->right || r->taper.length > 0 || r->prestress_grading.length > 0)
      return "the reinforcement changes along the span";
    if (r->bonded_at > 0)
      return "reinforcement is bonded after the first stage";
  }
  return input->beam.defect_count > 0 ? "the beam has defects" : NULL;
}

static const char *find_span(const HandProblem *problem, SimpleSpan *span, HandMethod *method) {
  const Case *input = problem->input;
  if (!simple_span_of(input, problem->weight, span))
    return "the beam is not on a rigid pin and roller";
  for (int i = input->stage_count - 1; i >= 0; i--)
    if (input->stages[i].load_count > 0)
      method->stage = &input->stages[i];
  if (!method->stage)
    return "no stage has loads";
  if (problem->axial_force != 0 || !simple_span_load(span, method->stage))
    return "the loads are not plain transverse forces on the beam";
  if (!isnormal(simple_span_total_load(span)))
    return "the loads add up to nothing";
  return varies_along_the_beam(input, span);
}

// Returns the largest moment.
static double find_crest(const SimpleSpan *span, Diagram *diagram) {
  double largest = 0, first = 0, last = 0;
  for (int i = 0; i < SLICES + span->load_count; i++) { // then under each load, where a diagram has corners
    double x = i < SLICES ? i * diagram->slice : span->loads[i - SLICES].at;
    double moment = isnan(x) ? 0 : simple_span_actions(span, x).moment;
    if (fabs(moment) > fabs(largest) * (1 + 1e-9)) {
      largest = moment;
      first = last = x;
    } else if (fabs(moment) > fabs(largest) * (1 - 1e-9)) {
      first = fmin(first, x);
      last = fmax(last, x);
    }
  }
  diagram->crest = (first + last) / 2;
  return largest;
}

// Returns the obstacle, or NULL.
static const char *draw_diagram(const HandProblem *problem, const SimpleSpan *span, Diagram *diagram,
                                HandMethod *method) {
  SimpleSpan unit = *span;
  unit.loads = &(Load){.kind = LOAD_POINT, .at = problem->input->monitor, .value = 1};
  unit.load_count = 1;
  diagram->slice = span->length / SLICES;
  double total = simple_span_total_load(span), largest = find_crest(span, diagram);
  double direction = copysign(1, problem->curve->points[1].moment);
  diagram->moment_per_load = largest / total;
  for (int i = 0; i < SLICES; i++) {
    double from = i * diagram->slice, x = from + diagram->slice / 2;
    Actions real = simple_span_actions(span, x), virtual = simple_span_actions(&unit, x);
    double mean_shear =
        (simple_span_actions(span, from + diagram->slice).moment - simple_span_actions(span, from).moment) /
        diagram->slice;
    diagram->moment[i] = real.moment / largest;
    diagram->unit_moment[i] = virtual.moment;
    if (!(direction * real.moment >= -1e-9 * fabs(largest)) || largest == 0)
      return "the loads do not bend the whole beam the way that the section is bent";
    method->bending_flexibility += real.moment * virtual.moment * diagram->slice / total;
    method->shear_per_load = fmax(method->shear_per_load, fabs(real.shear / total));
    method->shear_flexibility += mean_shear * virtual.shear * diagram->slice / total;
  }
  return fabs(method->bending_flexibility) < 1e-12 * pow(span->length, 3) ? "the monitor is at a support"
                                                                          : NULL;
}

// The curvature at which a moment is first reached. Searching starts at `*point`, which is updated.
static double curvature_for(const CurvePoint *points, const double *highest, int count, double moment,
                            int *point) {
  while (*point > 1 && highest[*point - 1] >= moment)
    --*point;
  while (*point < count - 1 && highest[*point] < moment)
    ++*point;
  const CurvePoint *a = &points[*point - 1], *b = a + 1;
  double share = (moment - fabs(a->moment)) / (fabs(b->moment) - fabs(a->moment));
  return a->curvature + share * (b->curvature - a->curvature);
}

static double moment_area(const Diagram *diagram, const Curve *curve, const double *highest, double moment) {
  double deflection = 0;
  for (int i = 0, point = 1; i < SLICES; i++)
    deflection +=
        diagram->slice * diagram->unit_moment[i] *
        curvature_for(curve->points, highest, curve->count, moment * fmin(1, diagram->moment[i]), &point);
  return deflection;
}

// Deflection per unit of curvature in the hinge: Lp/2 (L/2 - Lp/4) at mid-span.
static double hinge_lever(const Diagram *diagram, double hinge_length) {
  double lever = 0;
  for (int i = 0; i < SLICES; i++) {
    double inside = fmin((i + 1) * diagram->slice, diagram->crest + hinge_length / 2) -
                    fmax(i * diagram->slice, diagram->crest - hinge_length / 2);
    lever += fmax(0, inside) * diagram->unit_moment[i];
  }
  return lever;
}

// Past the capacity, or below the highest moment so far, only the hinge goes on bending.
static void follow_curve(const HandProblem *problem, const Diagram *diagram, double *highest,
                         HandMethod *method) {
  const Curve *curve = problem->curve;
  double lever = hinge_lever(diagram, problem->input->beam.hinge_length);
  for (int i = 0; i < curve->count; i++)
    highest[i] = fmax(i ? highest[i - 1] : 0, fabs(curve->points[i].moment));
  for (int i = 0, peak = 0; i < curve->count; i++) {
    method->load[i] = i ? curve->points[i].moment / diagram->moment_per_load : 0;
    if (i == 0 || (highest[i] > highest[i - 1] && (i <= curve->peak || curve->peak < 0))) {
      peak = i;
      method->deflection[i] = moment_area(diagram, curve, highest, highest[i]) +
                              method->load[i] * method->shear_flexibility / problem->shear_stiffness;
    } else {
      method->deflection[i] =
          method->deflection[peak] + lever * (curve->points[i].curvature - curve->points[peak].curvature);
    }
  }
}

static void summarise(const Curve *curve, HandMethod *method) {
  if (curve->peak < 0)
    return;
  const double *load = method->load, *deflection = method->deflection;
  method->peak_load = load[curve->peak];
  method->deflection_at_peak = deflection[curve->peak];
  for (int i = curve->peak + 1; i < curve->count && isnan(method->deflection_at_half_peak); i++)
    if (load[i] / method->peak_load <= 0.5) {
      double share = (method->peak_load / 2 - load[i - 1]) / (load[i] - load[i - 1]);
      method->deflection_at_half_peak = deflection[i - 1] + share * (deflection[i] - deflection[i - 1]);
    }
}

bool hand_method(const HandProblem *problem, Arena *arena, HandMethod *method, Error *error) {
  int count = problem->curve->count;
  *method =
      (HandMethod){.load = ARENA_NEW(arena, double, count), .deflection = ARENA_NEW(arena, double, count)};
  method->peak_load = method->deflection_at_peak = method->deflection_at_half_peak = NAN;
  Diagram *diagram = ARENA_NEW(arena, Diagram, 1);
  double *highest = ARENA_NEW(arena, double, count);
  if (!method->load || !method->deflection || !diagram || !highest)
    return fail_out_of_memory(error);
  for (int i = 0; i < count; i++)
    method->load[i] = method->deflection[i] = NAN;

  SimpleSpan span = {0};
  method->obstacle = count < 2 ? "the section carries no moment" : find_span(problem, &span, method);
  if (!method->obstacle)
    method->obstacle = draw_diagram(problem, &span, diagram, method);
  if (method->obstacle)
    return true;
  method->stiffness = 1 / (method->bending_flexibility / problem->bending_stiffness +
                           method->shear_flexibility / problem->shear_stiffness);
  follow_curve(problem, diagram, highest, method);
  summarise(problem->curve, method);
  return true;
}

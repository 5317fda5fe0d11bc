#include "model/simple_span.h"

#include <math.h>

static bool is_simple(const Support *support) {
  return support->kind != SUPPORT_FIXED && isnan(support->stiffness) && isnan(support->axial_stiffness) &&
         isnan(support->rotational_stiffness);
}

bool simple_span_of(const Case *input, double weight, SimpleSpan *span) {
  const Support *supports = input->supports;
  if (input->support_count != 2 || !is_simple(&supports[0]) || !is_simple(&supports[1]) ||
      (supports[0].kind == SUPPORT_PIN && supports[1].kind == SUPPORT_PIN))
    return false;
  *span = (SimpleSpan){.left = fmin(supports[0].at, supports[1].at),
                       .right = fmax(supports[0].at, supports[1].at),
                       .length = input->beam.length,
                       .weight = input->mass_count + input->cladding_count > 0 ? NAN : weight};
  return true;
}

bool simple_span_load(SimpleSpan *span, const Stage *stage) {
  span->loads = stage->loads;
  span->load_count = stage->load_count;
  for (const Load *load = stage->loads; load < stage->loads + stage->load_count; load++)
    if (load->kind == LOAD_AXIAL || load->kind == LOAD_MOMENT ||
        (load->kind == LOAD_POINT && load->on >= 0) ||
        (load->kind == LOAD_SELF_WEIGHT && isnan(span->weight)))
      return false;
  return true;
}

// The actions at x of the loads to its left.
static Actions loads_before(const SimpleSpan *span, double x) {
  Actions sum = {0};
  for (const Load *load = span->loads; load < span->loads + span->load_count; load++) {
    double force = load->at < x ? load->value : 0, centre = load->at;
    if (load->kind != LOAD_POINT) {
      bool whole = load->kind == LOAD_SELF_WEIGHT;
      double from = whole ? 0 : load->from, to = fmin(x, whole ? span->length : load->to);
      force = load->value * (whole ? span->weight : 1) * fmax(0, to - from);
      centre = (from + to) / 2;
    }
    sum.shear -= force;
    sum.moment -= force * (x - centre);
  }
  return sum;
}

double simple_span_total_load(const SimpleSpan *span) {
  return -loads_before(span, 2 * span->length).shear;
}

Actions simple_span_actions(const SimpleSpan *span, double x) {
  double beyond = 2 * span->length;
  Actions all = loads_before(span, beyond), here = loads_before(span, x);
  double left = (all.shear * (beyond - span->right) - all.moment) / (span->right - span->left);
  double right = -all.shear - left;
  here.shear += left * (x > span->left) + right * (x > span->right);
  here.moment += left * fmax(0, x - span->left) + right * fmax(0, x - span->right);
  return here;
}

// What one stage adds; NAN unless it is known to end at its load factor.
static double moment_of_stage(const Case *input, SimpleSpan span, const Stage *stage, double x) {
  if (stage->kind != STAGE_STATIC)
    return stage->kind == STAGE_LONG_TERM ? 0 : NAN;
  if (!isnan(stage->until.deflection) || !isnan(stage->until.slip) || !simple_span_load(&span, stage))
    return NAN;
  double moment = simple_span_actions(&span, x).moment;
  for (int i = 0; i < stage->unload_count; i++)
    moment -= moment_of_stage(input, span, &input->stages[stage->unload[i]], x);
  return stage->until.load_factor * moment;
}

double moment_before_stage(const Case *input, double weight, int stage, double x) {
  SimpleSpan span;
  if (!simple_span_of(input, weight, &span))
    return NAN;
  double moment = 0;
  for (int i = 0; i < stage; i++)
    moment += moment_of_stage(input, span, &input->stages[i], x);
  return moment;
}

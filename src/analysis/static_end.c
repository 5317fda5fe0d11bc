#include "analysis/static_end.h"

#include "analysis/sensitivity.h"
#include "analysis/warnings.h"
#include "model/damage.h"
#include "model/limit_check.h"
#include "model/mechanism.h"
#include "model/steering.h"

// A beam left with this share of its peak load has collapsed; under load control, with this one.
static const double COLLAPSED = 0.01, COLLAPSED_UNDER_LOAD_CONTROL = 0.5;
// A beam with less than this share of its first stiffness is a mechanism.
static const double MECHANISM = 0.01;

// How far a value has gone from its start to its target; NAN without a target.
static double share_of(double value, double start, double target) {
  return target == start ? 1 : (value - start) / (target - start);
}

double static_deflection_share(const StaticStage *loading) {
  return share_of(loading->run->history.now.deflection, loading->start.deflection,
                  loading->run->stage->until.deflection);
}

double static_factor_share(const StaticStage *loading) {
  return share_of(loading->run->history.now.load_factor, 0, loading->run->stage->until.load_factor);
}

static bool anchor_holds(const Model *model, int reinforcement) {
  for (int i = 0; i < model->spring_count; i++)
    if (model->springs[i].reinforcement == reinforcement && !model->springs[i].has_yielded)
      return true;
  return false;
}

// Whether a load acts on a piece that has nothing but its bond, or that has broken.
static bool loads_hang_on_bond(const Run *run) {
  for (const Load *load = run->stage->loads; load < run->stage->loads + run->stage->load_count; load++) {
    if (load->on >= 0 && !anchor_holds(&run->model, load->on))
      return true;
    for (const Event *event = run->outcome->events; event < run->outcome->events + run->outcome->event_count;
         event++)
      if (load->on >= 0 && event->reinforcement == load->on &&
          (event->kind == EVENT_FRP_RUPTURE || event->kind == EVENT_STEEL_RUPTURE))
        return true;
  }
  return false;
}

// Whether the load has fallen only because reinforcement gave way, or a hinge that the beam can spare. The
// timber or an anchor will then take it up again.
static bool timber_takes_over(const StaticStage *loading) {
  const Run *run = loading->run;
  const Peak *peak = &run->history.peak;
  // A zone that has broken right through is more than one pin, and leaves nothing.
  bool stands = loading->held_factor + peak->direction * run->history.now.load_factor >
                COLLAPSED * (loading->held_factor + peak->value);
  bool gave_way = run->balance.energies.bond > peak->bond_energy;
  for (int i = peak->events; i < run->outcome->event_count; i++)
    gave_way |= run->outcome->events[i].reinforcement >= 0 && run->outcome->events[i].kind != EVENT_YIELD;
  return (run->model.zones ? stands && !zones_form_mechanism(&run->model) : gave_way) &&
         !loads_hang_on_bond(run);
}

// Whether loading on will bring the timber, or an anchor, to its limit.
static bool can_end(const Run *run) {
  const Model *model = &run->model;
  for (int i = 0; i < model->spring_count; i++)
    if (model->springs[i].reinforcement >= 0 && isfinite(model->springs[i].capacity) &&
        !model->springs[i].has_yielded)
      return true;
  return cross_section_has_strength(&model->cross);
}

// A beam whose cracks stand open carries nothing until they close, and that is no peak.
static bool is_slack(const Run *run) {
  return fmax(run->history.peak.value, fabs(run->history.now.load_factor)) < run->path.slack_factor;
}

double static_least_factor(const StaticStage *loading) {
  const Run *run = loading->run;
  bool goes_on = run->stage->until.past_debonding && can_end(run) && timber_takes_over(loading);
  // To find the beam's end, it is the total that must fall.
  double peak = run->history.peak.value, held = run->stage->until.past_debonding ? loading->held_factor : 0;
  return peak > 0 && !goes_on && !is_slack(run) ? (1 - run->stage->until.load_drop) * (held + peak) - held
                                                : NAN;
}

// On top of heavy earlier loads, a slight dip can take all of this stage's.
static bool has_collapsed(const StaticStage *loading, double factor) {
  const Run *run = loading->run;
  bool load_control = run->stage->control == CONTROL_LOAD && isnan(run->stage->until.load_drop);
  double load = run->history.peak.direction * factor, held = loading->held_factor;
  return !is_slack(run) && !timber_takes_over(loading) &&
         load < (load_control ? COLLAPSED_UNDER_LOAD_CONTROL : COLLAPSED) * run->history.peak.value &&
         held + load < COLLAPSED_UNDER_LOAD_CONTROL * (held + run->history.peak.value);
}

bool static_retreats_to_nothing(const StaticStage *loading) {
  const Run *run = loading->run;
  double factor = run->model.system.factor;
  return run->history.peak.direction * factor < COLLAPSED * run->history.peak.value &&
         has_collapsed(loading, factor) && !loads_hang_on_bond(run);
}

double static_propping_factor(const StaticStage *loading) {
  double peak = loading->run->history.peak.value;
  return peak > 0 ? -fmax(COLLAPSED * peak, loading->run->path.slack_factor) - loading->held_factor : NAN;
}

StopReason static_reason_to_stop(const StaticStage *loading) {
  const Run *run = loading->run;
  const Stage *stage = run->stage;
  if (static_deflection_share(loading) >= 1 - STATIC_NEAR)
    return STOP_DEFLECTION;
  if (static_factor_share(loading) >= 1 - STATIC_NEAR)
    return STOP_LOAD_FACTOR;
  if (!isnan(stage->until.slip) &&
      model_largest_slip(&run->model, run->model.system.state) >= stage->until.slip * (1 - LIMIT_TOLERANCE))
    return STOP_SLIP;
  if (path_fall(&run->path, static_least_factor(loading)) >= 1 - LIMIT_TOLERANCE)
    return STOP_LOAD_DROP;
  bool is_limp = is_slack(run) && loading->play > 0 && path_movement(&run->path) > loading->play;
  if (has_collapsed(loading, run->history.now.load_factor) || is_limp || run->path.bifurcated)
    return STOP_COLLAPSE;
  double farthest =
      fmax(longest_span(run->input) / 4, 4 * fabs(stage->until.deflection - loading->start.deflection));
  if (path_movement(&run->path) > farthest && (run_is_damaged(run) || isnan(stage->until.load_factor)))
    return STOP_DEFLECTION_LIMIT;
  return STOP_NOT_RUN;
}

// For a stage in which nothing broke.
static const char *other_failure(const StaticStage *loading) {
  const Run *run = loading->run;
  bool flat = loading->last_slope < MECHANISM * run->path.reference_factor / run->path.reference_movement;
  const System *system = &run->model.system;
  // What sways at a constant load stores the work done; a mechanism spends it.
  bool sways =
      !system->cracked && system->last_step.plastic + system->last_step.cohesive < system->last_step.work / 2;
  if (run->path.bifurcated || (flat && system->large_rotations && (loading->last_slope < 0 || sways)))
    return "buckling";
  return (flat && run_is_damaged(run)) || run->summary->stop_reason == STOP_COLLAPSE ? "plastic_collapse"
                                                                                     : NULL;
}

// Where the stage's loads have turned round to hold the beam up, no later stage may build on them.
static void check_for_prop(const StaticStage *loading) {
  Run *run = loading->run;
  StopReason *reason = &run->summary->stop_reason;
  if (!run->model.system.holds_loads || timber_takes_over(loading) ||
      run->history.peak.direction * run->history.now.load_factor >= -COLLAPSED * run->history.peak.value ||
      *reason == STOP_INTERRUPTED || *reason == STOP_STEP_BUDGET || *reason == STOP_NO_CONVERGENCE ||
      run->error->kind != ERROR_NONE)
    return;
  warn(&run->observer,
       "stage '%s': the beam no longer carries the loads of the earlier stages; this stage's have turned "
       "round to hold it up",
       run->stage->name);
  if (*reason != STOP_LOAD_DROP || run->stage_index + 1 < run->input->stage_count)
    *reason = STOP_COLLAPSE;
}

// Says so where the peak of a stage that ended on a fall of load may not be the capacity.
static void judge_the_peak(const StaticStage *loading) {
  Run *run = loading->run;
  bool stopped_early = run->summary->stop_reason == STOP_LOAD_DROP && timber_takes_over(loading);
  run->summary->can_carry_more = stopped_early && !run->model.zones;
  bool fell = run->summary->stop_reason == STOP_LOAD_DROP || run->summary->stop_reason == STOP_COLLAPSE;
  bool sheared = damage_starts(&run->model.check) && run->model.check.next.kind == EVENT_TIMBER_SHEAR;
  if (fell && !stopped_early && !sheared && !run->path.bifurcated && run->model.zones &&
      !zones_form_mechanism(&run->model) && !loads_hang_on_bond(run))
    warn(
        &run->observer,
        "stage '%s': the beam fell because a crack took a whole hinge length of %.4g mm; with a pin there it "
        "would stand, so the peak load may be too low; compare a shorter beam.hinge_length",
        run->stage->name, run->input->beam.hinge_length);
  double total = loading->held_factor + run->history.peak.value,
         fall =
             (run->history.peak.value - run->history.peak.direction * run->history.now.load_factor) / total;
  if (run->summary->stop_reason == STOP_LOAD_DROP && !stopped_early && fall < run->stage->until.load_drop / 2)
    warn(&run->observer,
         "stage '%s': load_drop counts this stage's load alone, and with that of earlier stages the load has "
         "fallen by only %.2g%%, so its peak may not be its capacity; leave out `until` to load on",
         run->stage->name, 100 * fall);
  if (stopped_early && run->model.zones)
    warn(&run->observer,
         "stage '%s': the load fell at a hinge that the beam can spare, so its peak may not be its capacity; "
         "leave out `until` to load on",
         run->stage->name);
}

void static_judge_end(const StaticStage *loading) {
  check_for_prop(loading);
  judge_the_peak(loading);
  sensitivity_of_peak(loading->run);
  events_name_failure(loading->run, other_failure(loading));
}

// A static stage. All three controls follow the path by the same steps; they differ in which states become
// rows, and in what they do where the path turns back.
#include "analysis/settle.h"
#include "analysis/warnings.h"
#include "model/damage.h"
#include "model/limit_check.h"
#include "model/mechanism.h"
#include "model/steering.h"

// A beam left with this share of its peak load has collapsed; under load control, with this one.
static const double COLLAPSED = 0.01, COLLAPSED_UNDER_LOAD_CONTROL = 0.5;
// A beam with less than this share of its first stiffness is a mechanism.
static const double MECHANISM = 0.01;
static const double NEAR = 1e-9;

typedef struct {
  Run *run;
  Standing start;
  double held_factor; // the load factor that earlier stages' loads amount to; 0 if they oppose this one's
  int next_row;       // of a fixed number of steps
  double play;        // how far the beam can move before its cracks must close
  double last_slope;  // of load factor against movement
} StaticStage;

// How far a value has gone from its start to its target; NAN without a target.
static double share_of(double value, double start, double target) {
  return target == start ? 1 : (value - start) / (target - start);
}

static double deflection_share(const StaticStage *loading) {
  return share_of(loading->run->history.now.deflection, loading->start.deflection,
                  loading->run->stage->until.deflection);
}

static double factor_share(const StaticStage *loading) {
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

// The load factor, in the stage's direction, at which the load has dropped far enough; NAN for none.
static double least_factor(const StaticStage *loading) {
  const Run *run = loading->run;
  bool goes_on = run->stage->until.past_debonding && can_end(run) && timber_takes_over(loading);
  // To find the beam's end, it is the total that must fall.
  double peak = run->history.peak.value, held = run->stage->until.past_debonding ? loading->held_factor : 0;
  return peak > 0 && !goes_on && !is_slack(run) ? (1 - run->stage->until.load_drop) * (held + peak) - held
                                                : NAN;
}

static Stops next_stops(const StaticStage *loading) {
  const Run *run = loading->run;
  const Stage *stage = run->stage;
  Stops stops = {stage->until.deflection, stage->until.load_factor, stage->until.slip, least_factor(loading)};
  double share = (double)loading->next_row / stage->steps;
  if (loading->next_row < stage->steps && stage->control == CONTROL_DISPLACEMENT)
    stops.monitor = loading->start.deflection + share * (stops.monitor - loading->start.deflection);
  if (loading->next_row < stage->steps && stage->control == CONTROL_LOAD)
    stops.load_factor *= share;
  return stops;
}

static bool row_is_due(StaticStage *loading) {
  const Stage *stage = loading->run->stage;
  double rows =
      stage->steps * (stage->control == CONTROL_LOAD ? factor_share(loading) : deflection_share(loading));
  if (stage->steps == 0 || rows < loading->next_row - NEAR * stage->steps)
    return stage->steps == 0;
  loading->next_row = (int)(rows + NEAR * stage->steps) + 1;
  return true;
}

// On top of heavy earlier loads, a slight dip can take all of this stage's.
static bool has_collapsed(const StaticStage *loading) {
  const Run *run = loading->run;
  bool load_control = run->stage->control == CONTROL_LOAD && isnan(run->stage->until.load_drop);
  double load = run->history.peak.direction * run->history.now.load_factor, held = loading->held_factor;
  return !is_slack(run) && !timber_takes_over(loading) &&
         load < (load_control ? COLLAPSED_UNDER_LOAD_CONTROL : COLLAPSED) * run->history.peak.value &&
         held + load < COLLAPSED_UNDER_LOAD_CONTROL * (held + run->history.peak.value);
}

// Under this load factor the beam has collapsed, and the stage's loads have turned round to hold it up.
static double propping_factor(const StaticStage *loading) {
  double peak = loading->run->history.peak.value;
  return peak > 0 ? -fmax(COLLAPSED * peak, loading->run->path.slack_factor) - loading->held_factor : NAN;
}

static StopReason reason_to_stop(const StaticStage *loading) {
  const Run *run = loading->run;
  const Stage *stage = run->stage;
  if (deflection_share(loading) >= 1 - NEAR)
    return STOP_DEFLECTION;
  if (factor_share(loading) >= 1 - NEAR)
    return STOP_LOAD_FACTOR;
  if (!isnan(stage->until.slip) &&
      model_largest_slip(&run->model, run->model.system.state) >= stage->until.slip * (1 - LIMIT_TOLERANCE))
    return STOP_SLIP;
  if (path_fall(&run->path, least_factor(loading)) >= 1 - LIMIT_TOLERANCE)
    return STOP_LOAD_DROP;
  bool is_limp = is_slack(run) && loading->play > 0 && path_movement(&run->path) > loading->play;
  if (has_collapsed(loading) || is_limp || run->path.bifurcated)
    return STOP_COLLAPSE;
  double farthest =
      fmax(longest_span(run->input) / 4, 4 * fabs(stage->until.deflection - loading->start.deflection));
  if (path_movement(&run->path) > farthest && (run_is_damaged(run) || isnan(stage->until.load_factor)))
    return STOP_DEFLECTION_LIMIT;
  return STOP_NOT_RUN;
}

static void observe(StaticStage *loading) {
  Run *run = loading->run;
  double progress = fmax(deflection_share(loading), factor_share(loading));
  if (isnan(progress))
    progress = 1 - exp(-run->path.travelled / (3 * run->path.reference_movement));
  run->history.progress = fmax(run->history.progress, progress);
  history_observe(run);
}

// The beam jumps across a snap-back that displacement control may not follow, or that would reverse the
// loads. Unloading can debond a yielded plate, and to follow that on would bend the beam the other way.
static bool turns_back(const StaticStage *loading) {
  const Run *run = loading->run;
  double change = model_deflection(&run->model, run->model.system.state) - run->history.now.deflection;
  const System *system = &run->model.system;
  bool monitor_returns = run->stage->control == CONTROL_DISPLACEMENT &&
                         change * (run->stage->until.deflection - loading->start.deflection) < 0;
  double direction = run->history.peak.direction,
         moved = direction *
                 vector_dot_difference(system->size, system->pattern, system->state, system->committed);
  bool reverses = direction * system->factor < -run->path.slack_factor && moved < 0;
  return system->cohesive_dissipation > 0 && (monitor_returns || reverses);
}

static SolveReason solve_step(StaticStage *loading) {
  Run *run = loading->run;
  StepRequest request = {next_stops(loading), run->history.peak.value, run->balance.largest_work};
  SolveReason reason = path_step(&run->path, &request);
  if (reason == SOLVE_CONVERGED && turns_back(loading)) {
    system_revert(&run->model.system);
    reason = SOLVE_GAVE_UP;
  }
  if (reason != SOLVE_CONVERGED && history_report(run, false))
    reason = path_jump(&run->path, &request.stops);
  if (reason != SOLVE_CONVERGED || !run->path.jumped || !damage_has_skipped_a_peak(&run->model))
    return reason;
  return damage_return_to_peak(&run->model, run->error) ? solve_step(loading) : SOLVE_GAVE_UP;
}

// A state well past a limit is only a stage of the solution: the beam never carried that load.
static bool was_carried(const Run *run) {
  const SolverOptions *options = run->newton.options;
  const LimitRatios *limits = &run->model.system.limits;
  return limits->next <= 1 + options->limit_overshoot &&
         limits->growing <= 1 + options->path.overrun * options->step.off_tangent;
}

static bool advance(StaticStage *loading) {
  Run *run = loading->run;
  Model *model = &run->model;
  const Standing from = run->history.now;
  if (solve_step(loading) != SOLVE_CONVERGED)
    return settle_give_up(run);
  bool sudden = run->path.jumped;
  loading->last_slope = run->history.peak.direction * (model->system.factor - from.load_factor) /
                        system_distance(&model->system, model->system.state, model->system.committed);
  settle_commit(run, sudden, balance_imbalance(&run->balance));
  history_stand(run, 0, model->system.factor * model_unit_load(model));
  bool bond_gives_way =
      loading->last_slope < 0 && run->model.system.last_step.cohesive > run->model.system.last_step.plastic;
  if (damage_starts(&run->model.check) && was_carried(run)) {
    observe(loading);
    if (!history_report(run, !run->model.check.next.zone || !run->model.check.next.zone->reported))
      return false;
  }
  int events = run->outcome->event_count, iterations = run->newton.iterations;
  if (settle(run, path_hold, propping_factor(loading)) != SOLVE_CONVERGED)
    return settle_give_up(run);
  run->path.jumped |= run->newton.iterations > iterations;
  bool first_break = run->outcome->event_count > events,
       unstable = run->history.peak.value > 0 && run->history.peak.unmarked && loading->last_slope < 0;
  observe(loading);
  if (bond_gives_way)
    events_bond_instability(run, &from);
  run->history.peak.unmarked &= !unstable && !first_break;
  return !(row_is_due(loading) || first_break || sudden) || history_report(run, first_break || unstable);
}

// For a stage in which nothing broke.
static const char *other_failure(const StaticStage *loading) {
  const Run *run = loading->run;
  bool flat = loading->last_slope < MECHANISM * run->path.reference_factor / run->path.reference_movement;
  if (run->path.bifurcated || (flat && run->model.system.large_rotations && loading->last_slope < 0))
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
  bool sheared =
      run->summary->stop_reason == STOP_COLLAPSE && run->model.check.next.kind == EVENT_TIMBER_SHEAR;
  if (fell && !stopped_early && !sheared && !run->path.bifurcated && run->model.zones &&
      !zones_form_mechanism(&run->model) && !loads_hang_on_bond(run))
    warn(
        &run->observer,
        "stage '%s': the beam fell because a crack took a whole hinge length of %.4g mm; with a pin there it "
        "would stand, so the peak load may be too low; compare a shorter beam.hinge_length",
        run->stage->name, run->input->beam.hinge_length);
  if (stopped_early && run->model.zones)
    warn(&run->observer,
         "stage '%s': the load fell at a hinge that the beam can spare, so its peak may not be its capacity; "
         "leave out `until` to load on",
         run->stage->name);
}

// Loads that stand on supports move nothing, so there is no path to follow.
static bool load_supports(StaticStage *loading) {
  Run *run = loading->run;
  const Stage *stage = run->stage;
  const Constraint target = {HOLD_FACTOR, NULL, stage->until.load_factor};
  if (isnan(target.target)) {
    fail(run->error, ERROR_INPUT,
         "%s:%d: stages.%s.until: the loads go straight into the supports and move nothing, so the stage "
         "would never end; give a `load_factor`, or move a load",
         run->input->path, stage->line, stage->name);
    return run_stop(run, STOP_NO_CONVERGENCE);
  }
  if (newton_solve(&run->newton, &target, SEARCH_NEARBY) != SOLVE_CONVERGED)
    return settle_give_up(run);
  settle_commit(run, false, 0);
  history_stand(run, 0, target.target * model_unit_load(&run->model));
  history_observe(run);
  return run_stop(run, STOP_LOAD_FACTOR);
}

// Sets the direction of loading and the stage's stiffness, from the elastic response.
static bool begin_path(StaticStage *loading) {
  Run *run = loading->run;
  const Model *model = &run->model;
  const System *system = &model->system;
  const Stage *stage = run->stage;
  const double *response = newton_load_response(&run->newton);
  if (!response)
    return run_stop(run, STOP_NO_CONVERGENCE);
  double movement = system_movement(system, response), per_factor = system_monitor(system, response);
  bool monitor_moves = fabs(per_factor) > 1e-9 * movement;
  if (monitor_moves && model->totals.transverse != 0)
    run->summary->stiffness = model->totals.transverse / per_factor;
  double to_deflection =
      monitor_moves ? (stage->until.deflection - run->history.now.deflection) / per_factor : NAN;
  double direction =
      (isnan(stage->until.load_factor) ? to_deflection : stage->until.load_factor) < 0 ? -1 : 1;
  if (isnan(stage->until.load_factor) && direction < 0 && run->summary->stiffness < 0)
    warn(&run->observer,
         "stage '%s': the monitor moves against the loads, so they are reversed to reach until.deflection; "
         "change its sign, or move `monitor`",
         stage->name);
  run->history.peak.direction = direction;
  loading->held_factor = fmax(0, direction * system_dot(system, system->held, response) /
                                     system_dot(system, system->pattern, response));
  run->summary->peak_load = run->summary->peak_load_factor = 0;
  run->summary->load_is_axial = model->totals.transverse == 0 && model->totals.axial_size > 0;
  if (movement == 0 && model->totals.magnitude > 0)
    return load_supports(loading);
  double farthest = fmin(fabs(to_deflection), fabs(stage->until.load_factor));
  farthest = fmin(farthest, stage->until.slip / model_largest_slip(model, response));
  path_begin(&run->path, direction, fmin(farthest, run->input->beam.length / 4 / movement), stage->step_size);
  return true;
}

void run_static_stage(Run *run) {
  StaticStage loading = {.run = run,
                         .start = run->history.now,
                         .next_row = 1,
                         .play = 2 * run->balance.most_movement,
                         .last_slope = INFINITY};
  if (!history_report(run, true) || !begin_path(&loading))
    return;
  if (run->model.totals.magnitude == 0) // as when all that it would take off is off already
    run_stop(run, STOP_LOAD_FACTOR);
  for (int steps = 0; !run_has_stopped(run); steps++) {
    StopReason reason = reason_to_stop(&loading);
    if (reason == STOP_NOT_RUN && steps >= run->stage->max_steps)
      reason = STOP_STEP_BUDGET;
    if (reason != STOP_NOT_RUN)
      run_stop(run, reason);
    else
      advance(&loading);
  }
  check_for_prop(&loading);
  judge_the_peak(&loading);
  events_name_failure(run, other_failure(&loading));
}

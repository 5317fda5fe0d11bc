// A static stage of the solid, on the path follower that the beam uses.
#include "analysis/solid/run.h"
#include "materials/law.h"

#include <string.h>

// A beam left with this share of its peak load has collapsed; under load control, with this one.
static const double COLLAPSED = 0.01, COLLAPSED_UNDER_LOAD_CONTROL = 0.5;
static const double NEAR = 1e-9;

typedef struct {
  SolidRun *run;
  double start_deflection;
  double farthest_share; // of the way to `until.deflection`
  int next_row;          // of a fixed number of steps
  double held_factor;    // the load factor that earlier loads amount to, where a fall of load counts them
  double *trial;         // room for a state
} StaticStage;

// NAN without a target.
static double deflection_share(const StaticStage *loading) {
  double way = loading->run->stage->until.deflection - loading->start_deflection;
  return way == 0 ? 1 : (loading->run->history.now.deflection - loading->start_deflection) / way;
}

static double factor_share(const StaticStage *loading) {
  return loading->run->history.now.load_factor / loading->run->stage->until.load_factor;
}

static double slip_share(const SolidRun *run) {
  return isnan(run->stage->until.slip) ? NAN : solid_largest_slip(&run->solid) / run->stage->until.slip;
}

// A stage that only waits for the load to fall would drive a linear solid on without end. So it ends at the
// first strength, once every bond is spent. Until then it goes on, so that the bond's own load is found, but
// not past twice the beam's tensile strength. Reaches 1 there; NAN for a stage with a target.
static double strength_share(const SolidRun *run, const Demand *demands) {
  const Stage *stage = run->stage;
  if (!isnan(stage->until.deflection) || !isnan(stage->until.load_factor) || !isnan(stage->until.slip))
    return NAN;
  double share = demands[STRENGTH_TENSION].ratio / 2;
  if (solid_bonds_are_spent(&run->solid))
    for (int kind = 0; kind < STRENGTH_KINDS; kind++)
      share = fmax(share, demands[kind].ratio);
  return share;
}

// A step ends where a warning or an event is due, so that its load is exact.
static double limit_ratio(void *context) {
  SolidRun *run = context;
  const Demand *demands = solid_demands(run);
  double ratio = fmax(solid_next_onset(run), strength_share(run, demands));
  for (int kind = 0; kind < STRENGTH_KINDS; kind++)
    ratio = run->passed[kind] ? ratio : fmax(ratio, demands[kind].ratio);
  return isnan(run->stage->until.slip) || !solid_expand(run) ? ratio : fmax(ratio, slip_share(run));
}

// Whether a load acts on a piece that has nothing but its bond.
static bool loads_hang_on_bond(const SolidRun *run) {
  for (const Load *load = run->stage->loads; load < run->stage->loads + run->stage->load_count; load++)
    if (load->on >= 0 && run->input->reinforcements[load->on].anchorage.kind == ANCHORAGE_NONE)
      return true;
  return false;
}

static bool beam_has_strength(const Case *input) {
  const CaseSection *section = &input->beam.section;
  for (int i = 0; i < section->lamination_count; i++)
    if (material_law(&input->materials[section->laminations[i].material].properties)->has_strength)
      return true;
  return false;
}

// The load factor, in the stage's direction, at which the load has dropped far enough; NAN for none.
static double least_factor(const StaticStage *loading) {
  const SolidRun *run = loading->run;
  double peak = run->history.peak, held = loading->held_factor;
  bool goes_on =
      run->stage->until.past_debonding && beam_has_strength(run->input) && !loads_hang_on_bond(run);
  return peak > 0 && !goes_on ? (1 - run->stage->until.load_drop) * (held + peak) - held : NAN;
}

static Stops next_stops(const StaticStage *loading) {
  const Stage *stage = loading->run->stage;
  Stops stops = {stage->until.deflection, stage->until.load_factor, NAN, least_factor(loading)};
  double share = (double)loading->next_row / stage->steps;
  if (loading->next_row < stage->steps && stage->control == CONTROL_DISPLACEMENT)
    stops.monitor = loading->start_deflection + share * (stops.monitor - loading->start_deflection);
  if (loading->next_row < stage->steps && stage->control == CONTROL_LOAD)
    stops.load_factor *= share;
  return stops;
}

// Displacement control passes a snap-back along the path too, but shows none of it.
static bool row_is_due(StaticStage *loading) {
  const Stage *stage = loading->run->stage;
  if (stage->control == CONTROL_DISPLACEMENT && deflection_share(loading) < loading->farthest_share)
    return false;
  loading->farthest_share = deflection_share(loading);
  double rows =
      stage->steps * (stage->control == CONTROL_LOAD ? factor_share(loading) : deflection_share(loading));
  if (stage->steps == 0 || rows < loading->next_row - NEAR * stage->steps)
    return stage->steps == 0;
  loading->next_row = (int)(rows + NEAR * stage->steps) + 1;
  return true;
}

static StopReason reason_to_stop(const StaticStage *loading) {
  const SolidRun *run = loading->run;
  const Stage *stage = run->stage;
  if (deflection_share(loading) >= 1 - NEAR)
    return STOP_DEFLECTION;
  if (factor_share(loading) >= 1 - NEAR)
    return STOP_LOAD_FACTOR;
  if (slip_share(run) >= 1 - LIMIT_TOLERANCE)
    return STOP_SLIP;
  if (path_fall(&run->path, least_factor(loading)) >= 1 - LIMIT_TOLERANCE)
    return STOP_LOAD_DROP;
  if (strength_share(run, solid_demands(loading->run)) >= 1 - LIMIT_TOLERANCE)
    return STOP_STRENGTH;
  bool load_control = stage->control == CONTROL_LOAD && isnan(stage->until.load_drop);
  if (loads_hang_on_bond(run) &&
      run->history.direction * run->history.now.load_factor <
          (load_control ? COLLAPSED_UNDER_LOAD_CONTROL : COLLAPSED) * run->history.peak)
    return STOP_COLLAPSE;
  double farthest =
      fmax(longest_span(run->input) / 4, 4 * fabs(stage->until.deflection - loading->start_deflection));
  if (path_movement(&run->path) > farthest &&
      (run->balance.energies.bond > 0 || isnan(stage->until.load_factor)))
    return STOP_DEFLECTION_LIMIT;
  return STOP_NOT_RUN;
}

// The beam jumps across a snap-back that would reverse the loads.
static bool reverses(const SolidRun *run) {
  const System *system = &run->condensed.system;
  return system->cohesive_dissipation > 0 &&
         run->history.direction * system->factor < -run->path.slack_factor;
}

static SolveReason solve_step(StaticStage *loading) {
  SolidRun *run = loading->run;
  const StepRequest request = {next_stops(loading), run->history.peak, run->balance.largest_work};
  SolveReason reason = path_step(&run->path, &request);
  if (reason == SOLVE_CONVERGED && reverses(run)) {
    system_revert(&run->condensed.system);
    reason = SOLVE_GAVE_UP;
  }
  return reason == SOLVE_CONVERGED ? reason : path_jump(&run->path, &request.stops);
}

// A peak is known only from the step after it, so the solid goes back for its picture.
static bool report_peak(StaticStage *loading) {
  SolidRun *run = loading->run;
  System *system = &run->condensed.system;
  size_t bytes = (size_t)system->size * sizeof *system->state;
  const double factor = system->factor;
  const LimitRatios limits = system->limits;
  memcpy(loading->trial, system->state, bytes);
  system_revert(system);
  if (!solid_expand(run) || !solid_report(run, true))
    return false;
  memcpy(system->state, loading->trial, bytes);
  system->factor = factor;
  system->limits = limits;
  system_respond(system, TANGENT_LOADING);
  run->history.peak_unmarked = false;
  return true;
}

static bool advance(StaticStage *loading) {
  SolidRun *run = loading->run;
  System *system = &run->condensed.system;
  const SolidStanding from = run->history.now;
  if (solve_step(loading) != SOLVE_CONVERGED)
    return solid_stop(run, STOP_NO_CONVERGENCE);
  bool sudden = run->path.jumped;
  bool falls =
      run->history.direction * (system->factor - from.load_factor) < 0 && system->cohesive_dissipation > 0;
  if ((falls && run->history.peak_unmarked && !report_peak(loading)) || !solid_accept(run, sudden))
    return false;
  double progress = fmax(deflection_share(loading), factor_share(loading));
  if (isnan(progress))
    progress = 1 - exp(-run->path.travelled / (3 * run->path.reference_movement));
  run->history.progress = fmax(run->history.progress, progress);
  solid_observe(run);
  if (falls)
    solid_note_instability(run, &from);
  // What has just been passed limits no further step.
  system_check_limits(system);
  system->committed_limits = system->limits;
  return !(row_is_due(loading) || sudden) || solid_report(run, false);
}

// By their work on this stage's elastic deflection.
static double held_factor(SolidRun *run) {
  Condensed *c = &run->condensed;
  int size = solid_size(&run->solid);
  if (!run->stage->until.past_debonding || run->held_totals.magnitude == 0 ||
      !sparse_system_solve(run->solid.matrix, c->pattern, c->movement))
    return 0;
  return fmax(0, run->history.direction * vector_dot(size, run->held_loads, c->movement) /
                     vector_dot(size, c->pattern, c->movement));
}

// Sets the direction of loading and the stage's stiffness, from the elastic response.
static bool begin_path(StaticStage *loading) {
  SolidRun *run = loading->run;
  System *system = &run->condensed.system;
  const Stage *stage = run->stage;
  const double *response = newton_load_response(&run->newton);
  if (!response)
    return solid_stop(run, STOP_NO_CONVERGENCE);
  double movement = system_movement(system, response), per_factor = system_monitor(system, response);
  double of_supports = 10 * system->load_magnitude / solid_rigid_stiffness(run->input);
  if (movement < of_supports && isnan(stage->until.load_factor)) {
    fail(run->error, ERROR_INPUT,
         "%s:%d: stages.%s.until: the loads go straight into the supports and move nothing, so the stage "
         "would never end; give a `load_factor`, or move a load",
         run->input->path, stage->line, stage->name);
    return solid_stop(run, STOP_NO_CONVERGENCE);
  }
  bool monitor_moves = fabs(per_factor) > fmax(of_supports, 1e-7 * movement);
  if (monitor_moves && run->totals.transverse != 0)
    run->summary->stiffness = run->totals.transverse / per_factor;
  double to_deflection =
      monitor_moves ? (stage->until.deflection - loading->start_deflection) / per_factor : NAN;
  run->history.direction =
      (isnan(stage->until.load_factor) ? to_deflection : stage->until.load_factor) < 0 ? -1 : 1;
  run->summary->load_is_axial = run->totals.transverse == 0 && run->totals.axial_size > 0;
  double farthest =
      fmin(fmin(fabs(to_deflection), fabs(stage->until.load_factor)), run->input->beam.length / 4 / movement);
  loading->held_factor = held_factor(run);
  solid_begin_path(run, run->history.direction, farthest, stage->step_size);
  return true;
}

void solid_run_static_stage(SolidRun *run) {
  Condensed *condensed = &run->condensed;
  StaticStage loading = {.run = run,
                         .start_deflection = run->history.now.deflection,
                         .next_row = 1,
                         .trial = ARENA_NEW(run->solid.arena, double, condensed->system.size)};
  run->summary->peak_load = run->summary->peak_load_factor = 0;
  condensed->limit_ratio = limit_ratio;
  condensed->context = run;
  if (!loading.trial) {
    fail_out_of_memory(run->error);
    solid_stop(run, STOP_NO_CONVERGENCE);
  } else if (run->totals.magnitude == 0) {
    solid_stop(run, STOP_LOAD_FACTOR);
  } else {
    begin_path(&loading);
  }
  for (int steps = 0; !solid_has_stopped(run); steps++) {
    StopReason reason = reason_to_stop(&loading);
    if (reason == STOP_NOT_RUN && steps >= run->stage->max_steps)
      reason = STOP_STEP_BUDGET;
    if (reason != STOP_NOT_RUN)
      solid_stop(run, reason);
    else
      advance(&loading);
  }
  condensed->limit_ratio = NULL;
  run->summary->can_carry_more = run->summary->stop_reason == STOP_LOAD_DROP && !loads_hang_on_bond(run);
}

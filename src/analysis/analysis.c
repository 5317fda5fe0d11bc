#include "analysis/analysis.h"

#include "analysis/quoted_loads.h"
#include "analysis/run.h"
#include "analysis/shot_resolution.h"
#include "analysis/warnings.h"
#include "base/progress.h"
#include "model/beam_system.h"
#include "model/tangent.h"

const char *stop_reason_name(StopReason reason) {
  static const char *const NAMES[STOP_REASON_COUNT] = {
      [STOP_NOT_RUN] = "not_run",
      [STOP_DEFLECTION] = "deflection",
      [STOP_LOAD_FACTOR] = "load_factor",
      [STOP_LOAD_DROP] = "load_drop",
      [STOP_SLIP] = "slip",
      [STOP_DURATION] = "duration",
      [STOP_EQUILIBRIUM] = "equilibrium",
      [STOP_COLLAPSE] = "collapse",
      [STOP_DEFLECTION_LIMIT] = "deflection_limit",
      [STOP_INTERRUPTED] = "interrupted",
      [STOP_STEP_BUDGET] = "step_budget",
      [STOP_NO_CONVERGENCE] = "no_convergence",
      [STOP_STRENGTH] = "strength",
  };
  return NAMES[reason];
}

static bool build(Model *model, const Case *input, const Variation *variation, const Observer *observer,
                  Arena *arena, Error *error) {
  if (!model_build(model, input, variation, arena, error))
    return false;
  warn_of_mesh(model, observer);
  warn_of_mesh_for_pulses(model, observer);
  return true;
}

bool analysis_check(const Case *input, const Observer *observer, ModelFacts *facts, Error *error) {
  Arena arena = {0};
  Model model;
  bool ok = build(&model, input, NULL, observer, &arena, error);
  *facts = (ModelFacts){.shortest_element = INFINITY};
  for (int e = 0; ok && e < model.element_count; e++) {
    facts->shortest_element = fmin(facts->shortest_element, model.elements[e].beam.length);
    facts->longest_element = fmax(facts->longest_element, model.elements[e].beam.length);
    facts->elements++;
  }
  for (int p = 0; ok && p < model.cross.part_count; p++)
    facts->layers += model.elements[0].beam.sections[0].body[p].fibres->count;
  for (int node = 0; ok && node < model.node_count; node++)
    facts->mass += model.cross.mass_per_length > 0 ? model.node_mass[node] : NAN;
  for (int r = 0; ok && r < input->reinforcement_count; r++) {
    Bond *bond = &facts->bonds[r];
    *bond = model.bonds[r];
    bond->shear.stiffness = bond_law(bond)->initial_stiffness(bond, SHEAR);
    bond->peel.stiffness = bond->has_peel ? bond_law(bond)->initial_stiffness(bond, PEEL) : NAN;
  }
  arena_free(&arena);
  return ok;
}

static StageSummary empty_summary(ReinforcementSummary *reinforcements, int count) {
  const Corner plain = {NAN, NAN, NAN, NULL, NULL};
  const Termination none = {NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN};
  for (int r = 0; r < count; r++)
    reinforcements[r] = (ReinforcementSummary){
        {NAN, NAN, NAN, NAN, NAN, NAN, NAN}, NAN, NAN, NAN, NAN, {none, none}, {plain, plain}};
  StageSummary s = {
      .failure_reinforcement = -1, .periods = {NAN, NAN, NAN}, .reinforcements = reinforcements};
  s.failure_x = s.stiffness = s.peak_load = s.peak_load_factor = s.final_load = NAN;
  s.initial_deflection = s.deflection_at_peak = s.deflection_at_half_peak = s.final_deflection = NAN;
  s.max_deflection = s.max_support_rotation = s.work = s.energy_error = NAN;
  s.peak_resistance = s.time_at_peak = s.time_at_max_deflection = s.rebound_deflection = NAN;
  s.max_reaction = s.max_shear = s.max_uplift = s.residual_deflection = s.max_strain_rate = s.time_step = NAN;
  s.failure_load = s.earlier_load = s.earlier_axial_load = NAN;
  s.yield_deflection = s.rebound_yield_deflection = s.ductility = NAN;
  return s;
}

bool outcome_create(const Case *input, Outcome *outcome, Error *error) {
  int count = input->reinforcement_count;
  *outcome = (Outcome){0};
  ReinforcementSummary *reinforcements =
      ARENA_NEW(&outcome->arena, ReinforcementSummary, input->stage_count * count);
  outcome->stages = reinforcements ? ARENA_NEW(&outcome->arena, StageSummary, input->stage_count) : NULL;
  for (int s = 0; outcome->stages && s < input->stage_count; s++)
    outcome->stages[s] = empty_summary(reinforcements + s * count, count);
  return outcome->stages || fail_out_of_memory(error);
}

bool outcome_add_event(Outcome *outcome, const Event *event, Error *error) {
  if (outcome->event_count == outcome->event_capacity) {
    Event *events = ARENA_NEW(&outcome->arena, Event, 2 * outcome->event_capacity + 16);
    if (!events)
      return fail_out_of_memory(error);
    for (int i = 0; i < outcome->event_count; i++)
      events[i] = outcome->events[i];
    outcome->events = events;
    outcome->event_capacity = 2 * outcome->event_capacity + 16;
  }
  outcome->events[outcome->event_count++] = *event;
  return true;
}

bool stage_has_ended(const Stage *stage, StopReason reason, double deflection, double load, Error *error) {
  if (reason == STOP_STEP_BUDGET)
    return fail(error, ERROR_SOLVER,
                "stage '%s' used up its %d steps at a deflection of %.4g mm; raise its max_steps",
                stage->name, stage->max_steps, deflection);
  if (reason == STOP_NO_CONVERGENCE)
    return fail(error, ERROR_SOLVER,
                "stage '%s' found no equilibrium beyond a deflection of %.4g mm and a load of %.4g kN; a "
                "finer mesh or smaller steps may help",
                stage->name, deflection, load / 1e3);
  return true;
}

static void run_stage(Run *run, int index) {
  static void (*const STAGES[])(Run *) = {[STAGE_STATIC] = run_static_stage,
                                          [STAGE_DYNAMIC] = run_dynamic_stage,
                                          [STAGE_LONG_TERM] = run_long_term_stage};
  double start = wall_seconds();
  run->stage_index = index;
  run->stage = &run->input->stages[index];
  run->summary = &run->outcome->stages[index];
  run->newton.iterations = 0;
  run->model.system.last_step = (StepEnergies){0};
  for (Zone *zone = run->model.zones; zone; zone = zone->next)
    zone->reported = 0;
  balance_begin_stage(&run->balance);
  history_begin_stage(run);
  if (run_prepare_stage(run))
    STAGES[run->stage->kind](run);
  history_end_stage(run);
  quoted_loads_note(run);
  if (run->observer.end_stage && !run->observer.end_stage(run->observer.context, index))
    run->summary->stop_reason = STOP_INTERRUPTED;
  run->summary->solve_seconds = wall_seconds() - start;
}

// Returns false with the reason, unless the stage reached an end.
static bool judge_stage(Run *run) {
  if (tangent_fault(run->model.tangent))
    return fail(run->error, ERROR_INPUT, "PETSc refused to solve: %s; check the options after --",
                tangent_fault(run->model.tangent));
  return run->error->kind == ERROR_NONE &&
         stage_has_ended(run->stage, run->summary->stop_reason, run->history.now.deflection,
                         run->history.now.load, run->error);
}

static bool create_run(Run *run, const Variation *variation, Arena *arena) {
  if (!build(&run->model, run->input, variation, &run->observer, arena, run->error) ||
      !model_begin_solving(&run->model, run->error))
    return false;
  if (!newton_create(&run->newton, &run->model.system, &DEFAULT_SOLVER_OPTIONS, arena) ||
      !path_create(&run->path, &run->newton, arena))
    return fail_out_of_memory(run->error);
  // Free expansion stores nothing but round-off, so errors are measured against the least force worth
  // resolving.
  const System *system = &run->model.system;
  run->balance.most_stored =
      pow(system->least_force_scale, 2) * system->length_scale / run->model.cross.axial_stiffness;
  return history_create(run) && events_create(run) && frames_create(run);
}

bool analysis_run(const Case *input, const Variation *variation, const Observer *observer, Outcome *outcome,
                  Error *error) {
  // An observer may keep its own trouble in `error`, so the solver's goes there only at the end.
  Error own = {0};
  Arena arena = {0};
  if (!outcome_create(input, outcome, error))
    return false;
  Run run = {.input = input,
             .observer = observer ? *observer : (Observer){0},
             .outcome = outcome,
             .error = &own,
             .summary = outcome->stages,
             .shots = {.first_period = NAN}};
  bool ok = create_run(&run, variation, &arena), goes_on = ok && !run_has_stopped(&run);
  for (int s = 0; goes_on && s < input->stage_count; s++) {
    run_stage(&run, s);
    ok = judge_stage(&run);
    StopReason reason = run.summary->stop_reason;
    goes_on = ok && reason != STOP_COLLAPSE && reason != STOP_INTERRUPTED;
  }
  model_end_solving(&run.model);
  arena_free(&arena);
  if (!ok)
    *error = own;
  return ok;
}

void outcome_free(Outcome *outcome) {
  arena_free(&outcome->arena);
  *outcome = (Outcome){0};
}

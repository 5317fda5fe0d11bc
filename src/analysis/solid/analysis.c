#include "analysis/solid/run.h"
#include "analysis/solid_analysis.h"
#include "base/progress.h"

static bool create_run(SolidRun *run, Arena *arena) {
  const Case *input = run->input;
  Solid *solid = &run->solid;
  if (!solid_build(solid, input, axis_mesh, arena, run->error))
    return false;
  for (int r = 0; r < input->reinforcement_count; r++)
    if (input->reinforcements[r].bonded_at == 0)
      solid_place(solid, r);
  if (!solid_assemble(solid, &solid->matrix, false, run->error) ||
      !condensed_create(&run->condensed, solid, run->error))
    return false;
  SolidHistory *history = &run->history;
  history->sample.reactions = history->reactions = ARENA_NEW(arena, double, input->support_count);
  history->sample.reaction_moments = history->reaction_moments =
      ARENA_NEW(arena, double, input->support_count);
  history->sample.reinforcements = history->reinforcements;
  run->held_factors = ARENA_NEW(arena, double, input->stage_count);
  run->pattern_factors = ARENA_NEW(arena, double, input->stage_count);
  run->held_loads = ARENA_NEW(arena, double, solid_size(solid));
  if (!history->reactions || !history->reaction_moments || !run->held_factors || !run->pattern_factors ||
      !run->held_loads || !strength_check_create(&run->strength, solid) ||
      !newton_create(&run->newton, &run->condensed.system, &DEFAULT_SOLVER_OPTIONS, arena) ||
      !path_create(&run->path, &run->newton, arena))
    return fail_out_of_memory(run->error);
  return solid_frames_create(run);
}

static void run_stage(SolidRun *run, int index) {
  double start = wall_seconds();
  run->stage_index = index;
  run->stage = &run->input->stages[index];
  run->summary = &run->outcome->stages[index];
  run->newton.iterations = 0;
  run->strength.dynamic = run->stage->dynamic_strengths;
  solid_history_begin_stage(run);
  if (solid_prepare_stage(run))
    (run->stage->kind == STAGE_STATIC ? solid_run_static_stage : solid_run_long_term_stage)(run);
  solid_history_end_stage(run);
  if (run->observer.end_stage && !run->observer.end_stage(run->observer.context, index))
    run->summary->stop_reason = STOP_INTERRUPTED;
  run->summary->solve_seconds = wall_seconds() - start;
}

static bool judge_stage(SolidRun *run) {
  const char *fault = sparse_system_fault(run->solid.matrix);
  if (!fault)
    fault = sparse_system_fault(run->condensed.tangent);
  if (fault)
    return fail(run->error, ERROR_INPUT, "PETSc refused to solve: %s; check the options after --", fault);
  return run->error->kind == ERROR_NONE &&
         stage_has_ended(run->stage, run->summary->stop_reason, run->history.now.deflection,
                         run->history.now.load, run->error);
}

bool solid_analysis_run(const Case *input, const Observer *observer, Outcome *outcome, Error *error) {
  // An observer may keep its own trouble in `error`, so the solver's goes there only at the end.
  Error own = {0};
  Arena arena = {0};
  if (!outcome_create(input, outcome, error))
    return false;
  SolidRun run = {.input = input,
                  .observer = observer ? *observer : (Observer){0},
                  .outcome = outcome,
                  .error = &own,
                  .summary = outcome->stages};
  bool ok = create_run(&run, &arena), goes_on = ok && !solid_has_stopped(&run);
  for (int s = 0; goes_on && s < input->stage_count && input->stages[s].kind != STAGE_DYNAMIC; s++) {
    run_stage(&run, s);
    ok = judge_stage(&run);
    StopReason reason = run.summary->stop_reason;
    goes_on = ok && reason != STOP_COLLAPSE && reason != STOP_INTERRUPTED;
  }
  condensed_release(&run.condensed);
  sparse_system_destroy(run.solid.matrix);
  arena_free(&arena);
  if (!ok)
    *error = own;
  return ok;
}

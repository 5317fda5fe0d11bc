#include "analysis/settle.h"

#include "model/damage.h"
#include "model/mechanism.h"

// A zone's loss of strength that may wait for the next step.
static const double SMALL_SOFTENING = 2e-3;
enum { MOST_SETTLING_SOLVES = 5000 };

void settle_commit(Run *run, bool sudden, double imbalance_before) {
  const Energies before = run->balance.energies;
  balance_commit(&run->balance, &run->model.system, sudden, imbalance_before);
  audit_release(run, &before, sudden);
}

bool settle_break(Run *run) {
  DamageResult result = damage_apply(&run->model, run->error);
  if (result != DAMAGE_APPLIED)
    run_stop(run, result == DAMAGE_SHEAR_FAILURE ? STOP_COLLAPSE : STOP_NO_CONVERGENCE);
  return !run_has_stopped(run);
}

static bool has_fallen(const Run *run) {
  const Model *model = &run->model;
  const double farthest = run->input->beam.length / 4;
  for (int node = 0; run_is_damaged(run) && node < model->node_count; node++) {
    const double *movement = model->system.state + model_index(model, node, 0);
    if (movement[ALONG] * movement[ALONG] + movement[UP] * movement[UP] > farthest * farthest)
      return true;
  }
  return false;
}

static SolveReason rebalance(Run *run, Constraint (*hold)(Newton *newton)) {
  for (;;) {
    SolveReason reason = path_rebalance(&run->newton, hold(&run->newton));
    if (reason != SOLVE_CONVERGED || !damage_has_skipped_a_peak(&run->model))
      return reason;
    if (!damage_return_to_peak(&run->model, run->error))
      return SOLVE_GAVE_UP;
  }
}

bool settle_stop_if_fallen(Run *run) {
  if (!has_fallen(run))
    return false;
  events_name_failure(run, "plastic_collapse");
  return !run_stop(run, STOP_COLLAPSE);
}

bool settle_stop_if_unbalanced(Run *run) {
  if (!balance_has_run_away(&run->balance))
    return false;
  fail(run->error, ERROR_SOLVER,
       "stage '%s' has gained energy that no load gave it, %.3g ms into the shot, so its motion is not the "
       "beam's; give a shorter time_step, or use generalised_alpha",
       run->stage->name, 1e3 * run->history.now.time);
  return !run_stop(run, STOP_NO_CONVERGENCE);
}

SolveReason settle(Run *run, Constraint (*hold)(Newton *newton), double least_factor) {
  System *system = &run->model.system;
  const LimitCheck *check = &run->model.check;
  for (int solve = 0; solve < MOST_SETTLING_SOLVES; solve++) {
    // With no load free to fall, a damaged beam may find its equilibrium only once it hangs or has folded up.
    if (run->model.totals.magnitude == 0 && settle_stop_if_fallen(run))
      return SOLVE_GAVE_UP;
    bool is_propped = run->history.peak.direction * system->factor < least_factor && !check->buckles &&
                      zones_form_mechanism(&run->model);
    if (is_propped || (!damage_is_due(check) && check->softening < SMALL_SOFTENING))
      return SOLVE_CONVERGED;
    if (!settle_break(run) || rebalance(run, hold) != SOLVE_CONVERGED)
      return SOLVE_GAVE_UP;
    settle_commit(run, true, balance_imbalance(&run->balance));
    history_stand(run, run->history.now.time,
                  run->stage->kind == STAGE_STATIC ? system->factor * model_unit_load(&run->model) : 0);
  }
  return SOLVE_GAVE_UP;
}

bool settle_give_up(Run *run) {
  return run_stop(run, run->newton.ran_away ? STOP_COLLAPSE : STOP_NO_CONVERGENCE);
}

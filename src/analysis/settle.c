#include "analysis/settle.h"

#include "model/damage.h"

// A zone's loss of strength that may wait for the next step, and one so large that it counts as a jump.
static const double SMALL_SOFTENING = 2e-3, SUDDEN_SOFTENING = 1e-2;
static const double SUDDEN_FALL = 0.01; // of the load
enum { MOST_SETTLING_SOLVES = 5000 };

bool settle_break(Run *run) {
  DamageResult result = damage_apply(&run->model, run->error);
  if (result != DAMAGE_APPLIED)
    run_stop(run, result == DAMAGE_SHEAR_FAILURE ? STOP_COLLAPSE : STOP_NO_CONVERGENCE);
  return !run_has_stopped(run);
}

static SolveReason rebalance(Newton *newton, Constraint hold) {
  System *system = newton->system;
  hold.target = constraint_value(system, &hold);
  if (newton_solve(newton, &hold, SEARCH_DOWNHILL) == SOLVE_CONVERGED)
    return SOLVE_CONVERGED;
  system_revert(system);
  if (hold.kind != HOLD_MONITOR)
    return SOLVE_GAVE_UP;
  // The displacement on which the loads work can always be held.
  return rebalance(newton, (Constraint){HOLD_NORMAL, system->pattern, 0});
}

SolveReason settle(Run *run, Constraint (*hold)(Newton *newton)) {
  System *system = &run->model.system;
  const LimitCheck *check = &run->model.check;
  for (int solve = 0; solve < MOST_SETTLING_SOLVES; solve++) {
    bool breaks = damage_is_due(check);
    if (!breaks && check->softening < SMALL_SOFTENING)
      return SOLVE_CONVERGED;
    bool sudden = breaks || check->softening > SUDDEN_SOFTENING;
    if (!settle_break(run) || rebalance(&run->newton, hold(&run->newton)) != SOLVE_CONVERGED)
      return SOLVE_GAVE_UP;
    // However little the zone has softened, that may set off a snap of the bond.
    sudden |= fabs(system->factor - system->committed_factor) > SUDDEN_FALL * fabs(system->committed_factor);
    balance_commit(&run->balance, system, sudden, balance_imbalance(&run->balance));
    history_stand(run, run->history.now.time, system->factor * run->model.totals.transverse);
  }
  return SOLVE_GAVE_UP;
}

// The beam is stopped, let go for a time step, and stopped again, in ever longer steps. Its mass then holds
// whatever the shot has made a mechanism, which could not be unloaded by force.
#include "analysis/rest.h"

#include "analysis/settle.h"
#include "model/damage.h"
#include "solve/minor_inertia.h"

static const double GROWTH = 1.5, CUT = 0.25;
// Of the energy at stake. A beam that falls under its loads needs short steps.
static const double STEP_ERROR = 1e-4;
enum { MOST_STEPS = 2000 };

// An infinite step takes all inertia away.
static void aim(System *system, double step) {
  for (int i = 0; i < system->inertia_count; i++)
    system_set_inertia(system, i, system->inertia[i].mass / (step * step), 0);
  minor_inertia_stop(system);
  minor_inertia_aim(system, step);
}

static double largest_inertia_force(const System *system) {
  double largest = 0;
  for (int i = 0; i < system->inertia_count; i++)
    largest = fmax(largest, fabs(system->inertia[i].resistance));
  for (int i = 0; i < system->minor_count; i++)
    largest = fmax(largest, fabs(system->minor[i].term.resistance *
                                 system->residual_scale[system->minor[i].term.index]));
  return largest;
}

// Returns the energy that it leaves unaccounted for.
static double commit(Run *run, bool sudden) {
  const System *system = &run->model.system;
  double imbalance = balance_imbalance(&run->balance);
  for (const Inertia *term = system->inertia; term < system->inertia + system->inertia_count; term++)
    run->balance.energies.damped += (term->resistance + term->committed_force) / 2 *
                                    (system->state[term->index] - system->committed[term->index]);
  settle_commit(run, sudden || system->cohesive_dissipation > 0, imbalance);
  history_stand(run, 0, 0);
  return fabs(balance_imbalance(&run->balance) - imbalance);
}

// A step that can be cut is not worth a long search.
static SolveReason solve(Run *run, const Constraint *loads, bool can_be_cut) {
  if (!run->model.system.cracked)
    return newton_solve(&run->newton, loads, SEARCH_DOWNHILL);
  return newton_solve_coarsely(&run->newton, loads, can_be_cut ? SEARCH_STABLE : SEARCH_DOWNHILL);
}

bool come_to_rest(Run *run) {
  System *system = &run->model.system;
  const SolverOptions *options = run->newton.options;
  const Constraint loads = {HOLD_FACTOR, NULL, system->factor};
  const double first = run->summary[-1].time_step;
  run->balance.energies.damped += run->balance.energies.kinetic;
  run->balance.energies.kinetic = 0;
  system_set_viscosity(system, 0);
  bool broke = true; // the shot may have ended on a break
  double step = first;
  for (int steps = 0; steps < MOST_STEPS && step >= options->time.least_step * first; steps++) {
    aim(system, step);
    system->drag = fmax(options->time.drag * first / step, options->path.play_drag);
    system_respond(system, TANGENT_UNLOADING);
    if (solve(run, &loads, step > first) != SOLVE_CONVERGED) {
      system_revert(system);
      step *= CUT;
      continue;
    }
    double error = commit(run, broke),
           scale = fmax(run->balance.most_stored, run->balance.energies.work - run->balance.stage_start.work);
    if (settle_stop_if_fallen(run))
      return false;
    broke = damage_is_due(&run->model.check);
    if (broke && !settle_break(run))
      return false;
    if (!broke && largest_inertia_force(system) <= options->newton.tolerance * run->newton.force_scale) {
      aim(system, INFINITY);
      system->drag = system->cracked ? options->path.play_drag : 0;
      return true;
    }
    if (!broke)
      step = error > STEP_ERROR * scale ? fmax(first, step / GROWTH) : step * GROWTH;
  }
  return settle_give_up(run);
}

// What changes between a solid's steps: its loads, its bonded pieces and its free strains.
#include "analysis/solid/run.h"
#include "model/solid/loads.h"

#include <string.h>

// A solid that cannot debond may go its whole way in one step.
static const double WHOLE_WAY = 40;

static bool out_of_memory(SolidRun *run) {
  fail_out_of_memory(run->error);
  return solid_stop(run, STOP_NO_CONVERGENCE);
}

static double held_work(const SolidRun *run) {
  return vector_dot(solid_size(&run->solid), run->held_loads, run->solid.displacement);
}

bool solid_expand(SolidRun *run) {
  run->solid.pending_share = run->imposing ? run->condensed.system.factor : 0;
  return condensed_expand(&run->condensed) || solid_stop(run, STOP_NO_CONVERGENCE);
}

// The forces that stand for the pending free strains; returns their size.
static double pattern_of_pending(SolidRun *run) {
  Solid *solid = &run->solid;
  Condensed *c = &run->condensed;
  double magnitude = 0;
  solid->pending_share = 1;
  solid_add_imposed_forces(solid, c->pattern);
  solid->pending_share = 0;
  for (int i = 0; i < solid_size(solid); i++) {
    c->pattern[i] -= c->held[i] - run->held_loads[i];
    magnitude += fabs(c->pattern[i]) / 2;
  }
  return magnitude;
}

bool solid_begin_loads(SolidRun *run, int stage) {
  const Case *input = run->input;
  Condensed *c = &run->condensed;
  for (int s = 0; s < input->stage_count; s++) {
    run->held_factors[s] += c->system.factor * run->pattern_factors[s];
    run->pattern_factors[s] = s == stage;
  }
  for (int i = 0; stage >= 0 && i < input->stages[stage].unload_count; i++) {
    int earlier = input->stages[stage].unload[i];
    run->pattern_factors[earlier] = -run->held_factors[earlier];
  }
  if (!solid_sum_loads(&run->solid, run->held_factors, run->held_loads, &run->held_totals) ||
      !solid_sum_loads(&run->solid, run->pattern_factors, c->pattern, &run->totals))
    return out_of_memory(run);
  memcpy(c->held, run->held_loads, (size_t)solid_size(&run->solid) * sizeof *c->held);
  solid_add_imposed_forces(&run->solid, c->held);
  run->balance.held_work = held_work(run);
  return condensed_begin(c, run->imposing ? pattern_of_pending(run) : run->totals.magnitude) ||
         solid_stop(run, STOP_NO_CONVERGENCE);
}

// The condensed solid's energy leaves out the held loads' work. Free strains have no work of their own to
// test the balance by.
bool solid_accept(SolidRun *run, bool sudden) {
  System *system = &run->condensed.system;
  Energies *energies = &run->balance.energies;
  if (!solid_expand(run))
    return false;
  double of_held = held_work(run) - run->balance.held_work, unbalanced = system_step_imbalance(system);
  double stored = run->imposing ? solid_stored_energy(&run->solid)
                                : energies->stored + system->stored - system->committed_stored + of_held;
  system_commit(system);
  energies->work += run->imposing ? stored - energies->stored + system->last_step.cohesive + unbalanced
                                  : system->last_step.work + of_held;
  run->balance.held_work = held_work(run);
  energies->stored = stored;
  energies->bond += system->last_step.cohesive;
  energies->released += sudden ? fmax(0, unbalanced) : 0;
  run->history.reported = false;
  return true;
}

void solid_begin_path(SolidRun *run, double direction, double farthest_factor, double step_size) {
  System *system = &run->condensed.system;
  path_begin(&run->path, direction, farthest_factor, solid_can_debond(&run->solid) ? step_size : WHOLE_WAY);
  system_check_limits(system);
  system->committed_limits = system->limits;
}

// Brings in the pending free strains, under the loads that are on. A bond that they break is followed along
// its path, as under a load.
static bool phase_in(SolidRun *run) {
  System *system = &run->condensed.system;
  // No peak is of interest on the way, so none need be found closely.
  const StepRequest request = {.stops = {NAN, 1, NAN, NAN}, .peak_factor = 2};
  run->imposing = true;
  if (!solid_begin_loads(run, -1))
    return false;
  if (system->load_magnitude > 0 && !newton_load_response(&run->newton))
    return solid_stop(run, STOP_NO_CONVERGENCE);
  if (system->load_magnitude > 0)
    solid_begin_path(run, 1, 1, run->stage->step_size > 0 ? run->stage->step_size : 1);
  for (int steps = 0; system->load_magnitude > 0 && system->factor < 1 - 1e-9; steps++) {
    if (steps >= run->stage->max_steps)
      return solid_stop(run, STOP_STEP_BUDGET);
    if (path_step(&run->path, &request) != SOLVE_CONVERGED &&
        path_jump(&run->path, &request.stops) != SOLVE_CONVERGED)
      return solid_stop(run, STOP_NO_CONVERGENCE);
    if (system->factor > 1 &&
        newton_solve(&run->newton, &(Constraint){HOLD_FACTOR, NULL, 1}, SEARCH_DOWNHILL) != SOLVE_CONVERGED) {
      system_revert(system);
      return solid_stop(run, STOP_NO_CONVERGENCE);
    }
    if (!solid_accept(run, run->path.jumped))
      return false;
    solid_observe(run);
  }
  solid_absorb_pending(&run->solid);
  run->imposing = false;
  return true;
}

bool solid_prepare_stage(SolidRun *run) {
  const Case *input = run->input;
  Solid *solid = &run->solid;
  bool bonds = false, prestresses = false;
  for (int r = 0; r < input->reinforcement_count; r++) {
    if (input->reinforcements[r].bonded_at != run->stage_index)
      continue;
    bonds |= !solid->layers[r].placed;
    prestresses |= input->reinforcements[r].prestress != 0;
    if (!solid->layers[r].placed)
      solid_place(solid, r);
    solid_pend_prestress(solid, r);
  }
  if (bonds)
    condensed_release(&run->condensed);
  if (bonds && !solid_assemble(solid, &solid->matrix, false, run->error))
    return solid_stop(run, STOP_NO_CONVERGENCE);
  if ((prestresses && !phase_in(run)) || !solid_begin_loads(run, run->stage_index) || !solid_expand(run))
    return false;
  solid_observe(run);
  run->summary->initial_deflection = run->history.now.deflection;
  for (int r = 0; r < input->reinforcement_count; r++)
    if (input->reinforcements[r].bonded_at == run->stage_index && input->reinforcements[r].prestress != 0)
      run->summary->reinforcements[r].prestress_after_release = run->history.reinforcements[r].force;
  return solid_report(run, true);
}

void solid_run_long_term_stage(SolidRun *run) {
  solid_pend_climate(&run->solid, run->stage);
  if (phase_in(run))
    solid_stop(run, STOP_EQUILIBRIUM);
}

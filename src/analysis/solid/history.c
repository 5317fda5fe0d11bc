// Measures each state of a solid, for its rows and for the stage's summary.
#include "analysis/solid/run.h"
#include "materials/law.h"
#include "model/solid/build.h"
#include "model/solid/resultants.h"

static const double NO_LOAD = 1e-3; // N: an unloading leaves less, in round-off

void solid_history_begin_stage(SolidRun *run) {
  SolidHistory *history = &run->history;
  history->progress = history->peak = 0;
  history->direction = 1;
  history->stage_rows = 0;
  history->peak_unmarked = history->reported = false;
  history->now.load = history->now.load_factor = 0;
  history->before = history->now;
  Sample *sample = &history->sample;
  sample->stage = run->stage_index;
  sample->pressure = sample->velocity = sample->resistance = sample->strain_rate = NAN;
  for (int r = 0; r < run->input->reinforcement_count; r++)
    history->end_severity[r][0] = history->end_severity[r][1] = -INFINITY;
  run->balance.stage_start = run->balance.energies;
  run->balance.largest_work = run->balance.largest_imbalance = 0;
}

static double rise_at(const Solid *solid, int line) {
  return measure_of(&solid->sections[line][HOLD_UP], solid->displacement);
}

// From a support to the place in its span that is farthest from its level. A short overhang only seats the
// beam.
static double chord_angle(const Solid *solid, double at, int side) {
  const Case *input = solid->input;
  double end = side > 0 ? input->beam.length : 0;
  bool overhangs = true;
  for (const Support *other = input->supports; other < input->supports + input->support_count; other++)
    if (side * (other->at - at) > 0 && side * (other->at - end) <= 0) {
      end = other->at;
      overhangs = false;
    }
  if (overhangs && input->support_count > 1 && fabs(end - at) < 2 * input->beam.section.depth)
    return 0;
  int first = mesh_nearest_line(&solid->mesh, at), last = mesh_nearest_line(&solid->mesh, end);
  double level = rise_at(solid, first), most = 0, angle = 0;
  for (int line = first + side; side * (last - line) >= 0; line += side) {
    double sag = fabs(rise_at(solid, line) - level);
    angle = sag > most ? atan(sag / fabs(solid->mesh.lines[line] - at)) : angle;
    most = fmax(most, sag);
  }
  return angle;
}

static void measure(SolidRun *run) {
  const Solid *solid = &run->solid;
  const System *system = &run->condensed.system;
  SolidHistory *history = &run->history;
  Sample *sample = &history->sample;
  double factor = run->imposing ? 0 : system->factor;
  history->now =
      (SolidStanding){factor, factor * solid_unit_load(run) + 0, system_monitor(system, system->state)};
  sample->load_factor = factor;
  sample->load = factor * run->totals.transverse + 0;
  sample->axial_load = factor * run->totals.axial + 0;
  sample->deflection = history->now.deflection;
  sample->load_displacement = run->totals.magnitude > 0 ? system->state[LOAD_COORDINATE] : NAN;
  int line = mesh_nearest_line(&solid->mesh, run->input->monitor), last = line == solid->mesh.column_count;
  sample->moment = solid_section_forces(solid, line - last, 2 * last).moment;
  sample->support_rotation = 0;
  for (int i = 0; i < 2 * run->input->support_count; i++)
    sample->support_rotation =
        fmax(sample->support_rotation, chord_angle(solid, run->input->supports[i / 2].at, i % 2 ? 1 : -1));
  sample->energies = run->balance.energies;
  for (const Restraint *held = solid->restraints; held < solid->restraints + solid->restraint_count; held++)
    if (held->support >= 0 && held->hold != HOLD_ALONG)
      (held->hold == HOLD_UP ? history->reactions : history->reaction_moments)[held->support] =
          restraint_force(solid, held);
  solid_measure_bonds(run, history->reinforcements);
}

static void track_peak(SolidRun *run) {
  SolidHistory *history = &run->history;
  StageSummary *summary = run->summary;
  double now = history->direction * history->now.load_factor;
  double before = history->direction * history->before.load_factor, half = history->peak / 2;
  if (now > history->peak * (1 + 1e-6)) {
    history->peak = now;
    history->peak_unmarked = true;
    history->past_half = false;
    summary->peak_load = history->now.load;
    summary->peak_load_factor = history->now.load_factor;
    summary->deflection_at_peak = history->now.deflection;
    summary->deflection_at_half_peak = NAN;
  } else if (half > 0 && now <= half * (1 + LIMIT_TOLERANCE) && !history->past_half) {
    double share = before > now ? fmin(1, (before - half) / (before - now)) : 1;
    history->past_half = true;
    summary->deflection_at_half_peak =
        history->before.deflection + share * (history->now.deflection - history->before.deflection);
  }
}

static void track_end(SolidRun *run, int r, bool right) {
  const Solid *solid = &run->solid;
  const EndStresses end = solid_end_stresses(solid, r, right);
  const Material *wood = solid_material(solid, end.timber_material);
  const Material *own = solid_material(solid, run->input->reinforcements[r].material);
  bool has_grain = material_law(wood)->has_grain, has_matrix = material_law(own)->has_matrix;
  bool has_shear = !isnan(end.timber.shear);
  const PlaneStress timber = {end.timber.along, isnan(end.timber.across) ? 0 : end.timber.across,
                              has_shear ? end.timber.shear : 0};
  const PlaneStress inner = {end.piece_along, timber.across, timber.shear};
  double of_wood = 1 / (strength_increase(&run->strength, wood) * strength_left_at_end(solid, r, right)),
         of_own = 1 / strength_increase(&run->strength, own);
  const Termination now = {
      .x = end.x,
      .load = run->history.now.load,
      .timber_along = end.timber.along,
      .timber_shear = end.timber.shear,
      .timber_across = end.timber.across,
      .reinforcement_along = end.piece_along,
      .tsai_wu = has_grain && has_shear ? of_wood * criterion_tsai_wu(wood, timber) : NAN,
      .maximum_stress = has_grain ? of_wood * criterion_maximum_stress(wood, timber) : NAN,
      .puck_fibre = has_matrix ? of_own * criterion_puck_fibre(own, inner) : NAN,
      .puck_interfibre = has_matrix && has_shear ? of_own * criterion_puck_interfibre(own, inner) : NAN};
  double severity = termination_severity(&now);
  Corner *corner = &run->summary->reinforcements[r].corners[right];
  const Corner before = *corner;
  if (severity > run->history.end_severity[r][right]) {
    run->history.end_severity[r][right] = severity;
    run->summary->reinforcements[r].ends[right] = now;
    *corner = (Corner){end.concentration, before.release_rate, before.shear_share, "solid", NULL};
  }
  // A crack is driven by loads of either sign, so its worst step need not be the timber's.
  if (!(end.release_rate <= before.release_rate)) {
    corner->release_rate = end.release_rate;
    corner->shear_share = end.shear_share;
  }
}

static void track_reinforcement(SolidRun *run, int r) {
  const ReinforcementSample *now = &run->history.reinforcements[r];
  ReinforcementSample *largest = &run->summary->reinforcements[r].largest;
  *largest = (ReinforcementSample){
      fmax(largest->force, now->force),       fmax(largest->slip, now->slip),
      fmax(largest->end_slip, now->end_slip), fmax(largest->shear, now->shear),
      fmax(largest->peel, now->peel),         fmax(largest->debonded_length, now->debonded_length),
      fmax(largest->opening, now->opening)};
  track_end(run, r, false);
  track_end(run, r, true);
}

static double imbalance(const Energies *energies) {
  return energies->work - energies->stored - energies->bond - energies->released;
}

static void track_energy(SolidRun *run) {
  SolidBalance *balance = &run->balance;
  run->summary->work = balance->energies.work - balance->stage_start.work;
  balance->largest_work = fmax(balance->largest_work, fabs(run->summary->work));
  balance->most_stored = fmax(balance->most_stored, balance->energies.stored);
  balance->largest_imbalance = fmax(balance->largest_imbalance,
                                    fabs(imbalance(&balance->energies) - imbalance(&balance->stage_start)));
  double scale = fmax(fmax(balance->largest_work, balance->stage_start.stored), 1e-4 * balance->most_stored);
  run->summary->energy_error = scale > 0 ? balance->largest_imbalance / scale : 0;
}

void solid_observe(SolidRun *run) {
  StageSummary *summary = run->summary;
  const Sample *sample = &run->history.sample;
  measure(run);
  if (!(fabs(sample->deflection) <= fabs(summary->max_deflection)))
    summary->max_deflection = sample->deflection;
  summary->final_deflection = sample->deflection;
  summary->final_load = run->history.now.load;
  summary->max_support_rotation = fmax(summary->max_support_rotation, sample->support_rotation);
  track_energy(run);
  track_peak(run);
  for (int r = 0; r < run->input->reinforcement_count; r++)
    if (run->solid.layers[r].placed)
      track_reinforcement(run, r);
  solid_watch_bonds(run);
  solid_warn_of_state(run);
  run->history.before = run->history.now;
}

bool solid_report(SolidRun *run, bool wants_frame) {
  SolidHistory *history = &run->history;
  bool goes_on = true;
  if (!history->reported) {
    run->summary->steps = history->stage_rows++;
    history->rows++;
    history->reported = true;
    goes_on = !run->observer.sample ||
              run->observer.sample(run->observer.context, &history->sample, fmin(1, history->progress));
  }
  if (!goes_on || !solid_frames_offer(run, wants_frame))
    solid_stop(run, STOP_INTERRUPTED);
  return !solid_has_stopped(run);
}

void solid_history_end_stage(SolidRun *run) {
  StageSummary *summary = run->summary;
  StopReason reason = summary->stop_reason;
  // The reason is set aside meanwhile, so that an interruption during the last row takes its place.
  if (reason != STOP_INTERRUPTED && run->error->kind == ERROR_NONE && solid_expand(run)) {
    // The whole solid's own energy tests the condensed one.
    run->balance.energies.stored = solid_stored_energy(&run->solid);
    track_energy(run);
    summary->stop_reason = STOP_NOT_RUN;
    run->history.progress = 1;
    solid_report(run, true);
    solid_stop(run, reason);
  }
  summary->iterations = run->newton.iterations;
  solid_name_failure(run);
  if (run->held_totals.magnitude >= NO_LOAD) {
    summary->earlier_load = fabs(run->held_totals.transverse) < NO_LOAD ? 0 : run->held_totals.transverse;
    summary->earlier_axial_load = fabs(run->held_totals.axial) < NO_LOAD ? 0 : run->held_totals.axial;
  }
  solid_warn_of_stage(run);
}

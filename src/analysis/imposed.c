// Changes made while the loads stay as they are: bonding and prestress, free
// strains and creep (theory, "Imposed strains").
#include "analysis/ends.h"
#include "analysis/held_loads.h"
#include "analysis/reinforcement.h"
#include "analysis/rest.h"
#include "analysis/settle.h"
#include "model/composite_action.h"
#include "model/loads.h"
#include "model/response.h"
#include "model/steering.h"

static const double FIRST_SHARE = 0.125, LEAST_SHARE = 1e-4;
static const double CREEP_TOLERANCE = 1e-7;
enum { MOST_CREEP_ROUNDS = 2000 };

typedef void SectionVisit(const Run *run, Section *section, void *context);

static void visit_sections(Run *run, SectionVisit *visit, void *context) {
  for (int e = 0; e < run->model.element_count; e++)
    for (int s = 0; s < run->model.elements[e].beam.section_count; s++)
      visit(run, &run->model.elements[e].beam.sections[s], context);
}

// The body's parts, then the reinforcement; NULL for one not yet placed.
static Part *part_of(const Section *section, int index) {
  if (index < section->body_count)
    return &section->body[index];
  Piece *piece = &section->pieces[index - section->body_count];
  return piece->placed ? &piece->part : NULL;
}

static void add_pending(const Run *run, Section *section, void *share) {
  (void)run;
  section->free_shear += *(double *)share * section->pending_shear;
  for (int p = 0; p < section_part_count(section); p++) {
    Part *part = part_of(section, p);
    if (part) {
      part->free_strain += *(double *)share * part->pending_strain;
      part->free_curvature += *(double *)share * part->pending_curvature;
    }
  }
}

static void clear_pending(const Run *run, Section *section, void *context) {
  (void)run, (void)context;
  section->pending_shear = 0;
  for (int p = 0; p < section_part_count(section); p++)
    if (part_of(section, p))
      part_of(section, p)->pending_strain = part_of(section, p)->pending_curvature = 0;
}

// The work that all the pending strains would do on the beam at its present stresses.
static void add_power(const Run *run, Section *section, void *power) {
  (void)run;
  double sum = section->body_shear_force * section->pending_shear;
  for (int p = 0; p < section_part_count(section); p++) {
    const Part *part = part_of(section, p);
    if (part)
      sum += part->response.force * part->pending_strain + part->response.moment * part->pending_curvature;
  }
  *(double *)power -= section_weight(section) * sum;
}

static Constraint hold_loads(Newton *newton) {
  return (Constraint){HOLD_FACTOR, NULL, newton->system->factor};
}

static bool give_way(Run *run) {
  if (run_has_stopped(run) || !(run->newton.ran_away || held_loads_are_lost(run)))
    return run_stop(run, STOP_NO_CONVERGENCE);
  events_name_failure(run, run_is_damaged(run) ? "plastic_collapse" : "buckling");
  return run_stop(run, STOP_COLLAPSE);
}

// No longer step may take a spring from sound to failed, or the largest force before that would be missed.
static const double DEBONDING_SHARE = 1.0 / 64;

// Adds `share` of the pending strains.
static bool try_share(Run *run, double share) {
  Model *model = &run->model;
  double power = 0, back = -share, imbalance = balance_imbalance(&run->balance);
  visit_sections(run, add_power, &power);
  visit_sections(run, add_pending, &share);
  model_respond(model, TANGENT_UNLOADING);
  Constraint hold = hold_loads(&run->newton);
  if (newton_solve(&run->newton, &hold, SEARCH_DOWNHILL) != SOLVE_CONVERGED ||
      (share > DEBONDING_SHARE &&
       model_bond_advance(model, model->system.state, model->system.committed) > 1)) {
    visit_sections(run, add_pending, &back);
    system_revert(&model->system);
    return false;
  }
  visit_sections(run, add_power, &power);
  run->balance.energies.work += share * power / 2;
  settle_commit(run, model->system.cohesive_dissipation > 0, imbalance);
  history_stand(run, 0, 0);
  return true;
}

// Brings in all pending strains, in steps no longer than `most`. `observe`
// is called after each, and is NULL where the states on the way are not the beam's own.
static bool phase_in(Run *run, double most, void (*observe)(Run *run)) {
  double share = most;
  for (double left = 1; left > 0;) {
    share = fmin(share, left);
    if (!try_share(run, share)) {
      share /= 4;
      if (share < LEAST_SHARE)
        return give_way(run);
      continue;
    }
    left -= share;
    share = fmin(2 * share, most);
    if (settle(run, hold_loads, NAN) != SOLVE_CONVERGED)
      return give_way(run);
    if (observe)
      observe(run);
    if (newton_has_buckled(&run->newton)) {
      events_name_failure(run, "buckling");
      return run_stop(run, STOP_COLLAPSE);
    }
  }
  visit_sections(run, clear_pending, NULL);
  return true;
}

static void place_reinforcement(Run *run) {
  Model *model = &run->model;
  for (Element *element = model->elements; element < model->elements + model->element_count; element++) {
    Beam *beam = &element->beam;
    for (Section *section = beam->sections; section < beam->sections + beam->section_count; section++) {
      bool locked = false;
      for (Piece *piece = section->pieces; piece < section->pieces + section->piece_count; piece++) {
        const Reinforcement *r = &run->input->reinforcements[piece->reinforcement];
        if (r->bonded_at != run->stage_index)
          continue;
        if (!locked)
          composite_action_lock(section);
        locked = true;
        piece->part.pending_strain = piece_place(piece, section, r, beam->x + beam->length / 2);
      }
    }
  }
}

// An end that lets go on release, or in creep, has no stress left afterwards.
static void track_reinforcement(Run *run) {
  reinforcement_measure(&run->model, run->history.reinforcements);
  reinforcement_track(run);
}

bool run_prepare_stage(Run *run) {
  Model *model = &run->model;
  const Case *input = run->input;
  bool was_dynamic = model->cross.dynamic, prestressed = false;
  loads_begin_stage(model, -1);
  if (run->stage_index > 0 && run->stage[-1].kind == STAGE_DYNAMIC &&
      !(come_to_rest(run) && phase_in(run, 1, NULL)))
    return false;
  cross_section_set_dynamic(&model->cross,
                            run->stage->kind == STAGE_DYNAMIC || run->stage->dynamic_strengths);
  if (was_dynamic && !model->cross.dynamic && !phase_in(run, 1, NULL))
    return false;
  place_reinforcement(run);
  for (int r = 0; r < input->reinforcement_count; r++)
    prestressed |=
        input->reinforcements[r].bonded_at == run->stage_index && input->reinforcements[r].prestress != 0;
  model_respond(model, TANGENT_UNLOADING);
  ends_note_bonding(run);
  if (prestressed && !phase_in(run, FIRST_SHARE, track_reinforcement))
    return false;
  loads_begin_stage(model, run->stage_index);
  model_respond(model, TANGENT_UNLOADING);
  system_check_limits(&model->system);
  model->system.committed_limits = model->system.limits;
  history_stand(run, 0, 0);
  run->summary->initial_deflection = run->history.now.deflection;
  history_observe(run);
  for (int r = 0; r < input->reinforcement_count; r++)
    if (input->reinforcements[r].bonded_at == run->stage_index && input->reinforcements[r].prestress != 0)
      run->summary->reinforcements[r].prestress_after_release = run->history.reinforcements[r].force;
  return !run_has_stopped(run);
}

static double or_zero(double value) {
  return isnan(value) ? 0 : value;
}

static void set_climate(const Run *run, Section *section, void *context) {
  (void)context;
  for (int p = 0; p < section_part_count(section); p++) {
    Part *part = part_of(section, p);
    if (part)
      part->pending_strain =
          or_zero(part_material(part)->thermal_expansion) * run->stage->temperature_change +
          or_zero(part_material(part)->moisture_expansion) * run->stage->moisture_change;
  }
}

typedef struct {
  double change, size; // of the creep strain, at the faces
} CreepRound;

// Creep strain tends to its factor times the elastic strain. Going 1 / (1 + factor) of the way each round
// converges however stiffly the part is held.
static double creep_step(double factor, double elastic, double crept) {
  return (factor * elastic - crept) / (1 + factor);
}

static void set_creep(const Run *run, Section *section, void *context) {
  CreepRound *round = context;
  double depth = run->input->beam.section.depth;
  for (int p = 0; p < section_part_count(section); p++) {
    Part *part = part_of(section, p);
    if (!part || part->fibres->total_area == 0)
      continue;
    Stiffness k = part_elastic_stiffness(part);
    double factor = part_material(part)->creep_factor, y = -k.coupling / k.axial,
           own = k.bending + y * k.coupling;
    double curvature = part->fibres->count > 1 ? (part->response.moment + y * part->response.force) / own : 0;
    double strain = part->response.force / k.axial + y * curvature;
    part->creep_strain += part->pending_strain = creep_step(factor, strain, part->creep_strain);
    part->creep_curvature += part->pending_curvature = creep_step(factor, curvature, part->creep_curvature);
    round->change = fmax(round->change, fabs(part->pending_strain) + depth * fabs(part->pending_curvature));
    round->size = fmax(round->size, fabs(part->creep_strain) + depth * fabs(part->creep_curvature));
  }
  section->pending_shear =
      creep_step(section_shear_creep_factor(section), section->body_shear_force / section->shear_stiffness,
                 section->free_shear);
}

static bool creep(Run *run) {
  for (int rounds = 0; rounds < MOST_CREEP_ROUNDS; rounds++) {
    CreepRound round = {0};
    visit_sections(run, set_creep, &round);
    if (!phase_in(run, 1, track_reinforcement))
      return false;
    bool ended = round.change <= CREEP_TOLERANCE * fmax(round.size, 1e-6);
    // Under axial compression creep may feed on its own deflection without end.
    if (system_movement(&run->model.system, run->model.system.state) > run->input->beam.length / 4 ||
        ((rounds == 0 || ended) && held_loads_buckle_it_in_time(run))) {
      events_name_failure(run, "buckling");
      return run_stop(run, STOP_COLLAPSE);
    }
    if (ended)
      return true;
  }
  return run_stop(run, STOP_NO_CONVERGENCE);
}

void run_long_term_stage(Run *run) {
  if (!history_report(run, true))
    return;
  if (run->stage->temperature_change != 0 || run->stage->moisture_change != 0) {
    visit_sections(run, set_climate, NULL);
    if (!phase_in(run, FIRST_SHARE, history_observe))
      return;
  }
  if (run->stage->creep && (!history_report(run, true) || !creep(run)))
    return;
  events_name_failure(run, NULL);
  run_stop(run, STOP_EQUILIBRIUM);
}

#include "analysis/audit.h"

#include "analysis/run.h"
#include "analysis/warnings.h"
#include "model/loose_lengths.h"
#include "solve/minor_inertia.h"

#include <string.h>

// Each limit is where a figure is off by about this share.
static const double TOLERANCE = 0.05;
// Of the largest force in the beam.
static const double IMMATERIAL = 1e-3;
// A plate's slope is counted to second order, which is 5% off at this slope.
static const double STEEPEST = 0.45;

static void note(Run *run, AuditCheck check, Finding finding) {
  finding.deflection = run->history.now.deflection;
  if (finding.ratio > run->audit.worst[check].ratio)
    run->audit.worst[check] = finding;
}

// What loads, anchors and built-in ends put on a reinforcement at a node, along the beam.
static double force_at_node(const Model *model, int r, int node) {
  const System *system = &model->system;
  int index = model_index(model, node, model->first_freedom[r] + SLIP);
  double force = system->held[index] + system->factor * system->pattern[index];
  if (model->fixed[index])
    return model->support_force[index];
  force -= minor_inertia_force(system, index);
  for (int i = 0; i < model->spring_count; i++)
    force -= model->springs[i].index == index ? node_spring_force(&model->springs[i]) : 0;
  return force;
}

// What an element's dashpot takes of the force in a reinforcement, at one of its ends.
static double damping_at_end(const Model *model, int e, const Interface *interface, int end) {
  const Element *element = &model->elements[e];
  return element->dashpot.force[BASIC + end * element->beam.fields + interface->field + SLIP];
}

// The force in a reinforcement's fibres must be what its bond has passed to it from the left end. A spring
// stands for a length, so within that the force may lie anywhere between its values on either side.
static void check_statics(Run *run, int r) {
  const Model *model = &run->model;
  double *largest = &run->audit.largest_force[r], passed = 0;
  *largest = fmax(*largest, run->history.reinforcements[r].force);
  // A sheet in bending has little net force, so it is judged beside the tension in its stretched half.
  for (int e = 0; is_side_sheet(&run->input->reinforcements[r]) && e < model->element_count; e++) {
    const Piece *piece = section_piece(model->elements[e].beam.sections, r);
    if (piece)
      *largest = fmax(*largest,
                      1.5 * fabs(piece->part.response.moment + piece->pivot_y * piece->part.response.force) /
                          run->input->reinforcements[r].extent);
  }
  // Early in a shot the beam has yet to feel its load.
  double to_come = run->stage->kind == STAGE_DYNAMIC ? fabs(run->summary->peak_load) : 0;
  double allowed = TOLERANCE * *largest + IMMATERIAL * fmax(run->newton.force_scale, to_come);
  for (int e = 0; e < model->element_count; e++) {
    const Beam *beam = &model->elements[e].beam;
    const Interface *interface = element_interface(&model->elements[e], r);
    if (!interface)
      continue;
    passed += damping_at_end(model, e, interface, 0) - force_at_node(model, r, e);
    double before[LOBATTO_MOST + 1] = {0}, integral[LOBATTO_MOST];
    for (int k = 0; k < interface->spring_count; k++) {
      const Spring *spring = &interface->springs[k];
      before[spring->point] = k % interface->levels == 0 ? passed : before[spring->point];
      before[spring->point + 1] = passed += spring->area * spring->response.traction[SHEAR];
    }
    for (int i = 0; i < model->rule.count; i++) {
      integral[i] = before[0];
      for (int j = 0; j < model->rule.count; j++)
        integral[i] += model->rule.integral[i][j] * (before[j + 1] - before[j]) / model->rule.weight[j];
    }
    for (const Section *section = beam->sections; section < beam->sections + beam->section_count; section++) {
      double force = section->pieces[interface->piece].part.response.force;
      run->audit.largest_compression[r] = greater(-force, run->audit.largest_compression[r]);
      double left = before[section->point], right = before[section->point + 1];
      double nearest = greater(lesser(left, right), lesser(force, greater(left, right)));
      nearest =
          fabs(force - integral[section->point]) < fabs(force - nearest) ? integral[section->point] : nearest;
      if (fabs(force - nearest) > allowed)
        note(run, CHECK_STATICS,
             (Finding){fabs(force - nearest) / allowed, force, nearest, section->x, 0, r});
    }
    passed += damping_at_end(model, e, interface, 1);
  }
}

static void check_separations(Run *run, int r) {
  const Model *model = &run->model;
  const Reinforcement *reinforcement = &run->input->reinforcements[r];
  const ReinforcementSample *sample = &run->history.reinforcements[r];
  double depth = run->input->beam.section.depth,
         slip = fmin(depth, (reinforcement->to - reinforcement->from) / 2);
  note(run, CHECK_SLIP, (Finding){sample->slip / slip, sample->slip, slip, NAN, 0, r});
  if (!model->bonds[r].has_peel)
    return;
  // A loose tail stays straight while the beam bends away from it, so its opening may rightly be as large as
  // that.
  double opening = depth + 2 * system_movement(&model->system, model->system.state);
  note(run, CHECK_OPENING, (Finding){sample->opening / opening, sample->opening, opening, NAN, 0, r});
  for (int e = 0; e < model->element_count && sample->debonded_length > 0; e++) {
    const Section *section = &model->elements[e].beam.sections[model->rule.count / 2];
    const Piece *piece = section_piece(section, r);
    if (piece && fabs(piece->part.response.force) > TOLERANCE * run->audit.largest_force[r])
      note(run, CHECK_OPENING,
           (Finding){fabs(piece->tilt) / STEEPEST, sample->opening, opening, section->x, 0, r});
  }
}

static void check_loose_compression(Run *run, int r) {
  LooseLength loose = loose_length_nearest_buckling(&run->model, r);
  // One that has buckled without opening is held at its buckling force, so reaching that is the finding.
  double limit = loose.has_buckled ? (1 - TOLERANCE) * loose.buckling_force
                                   : loose.buckling_force + TOLERANCE * run->audit.largest_force[r];
  bool matters = run->audit.largest_compression[r] > TOLERANCE * run->audit.largest_force[r];
  if (matters && loose.compression > limit)
    note(run, loose.has_buckled ? CHECK_FLAT_BUCKLE : CHECK_LOOSE_COMPRESSION,
         (Finding){1 + loose.compression, loose.compression, loose.buckling_force,
                   (loose.from + loose.to) / 2, 0, r});
}

// The highest tension at the faces of a brittle part, from its fibres' stresses, over its material's
// strength.
static double stress_over_strength(const Model *model, const Part *part) {
  const Material *material = part_material(part);
  const Fibres *fibres = part->fibres;
  double most = 0;
  for (int face = 0; face < 2 && !part_law(part)->ductile; face++) {
    int i = face ? fibres->highest : fibres->lowest;
    FibreResult fibre = part_fibre(part, i);
    double to_face = (face ? fibres->top[i] : fibres->bottom[i]) - fibres->y[i];
    most = fmax(most, fibre.stress - fibre.tangent * to_face * part->curvature);
  }
  return most / (material->tensile_strength * cross_section_strength_factor(&model->cross, material));
}

// The same of the beam's own parts, or of a reinforcement, along the whole beam. With `bridged`, over the
// most that bridging could make of the strength, and outside the zones, which work on means.
static Finding most_stressed(const Model *model, int r, bool bridged) {
  Finding most = {.reinforcement = r};
  for (int e = 0; e < model->element_count; e++)
    for (int s = 0; s < model->elements[e].beam.section_count; s++) {
      const Section *section = &model->elements[e].beam.sections[s];
      const Piece *piece = r < 0 ? NULL : section_piece(section, r);
      if (bridged && section->in_hinge)
        continue;
      for (int p = 0; p < (r < 0 ? section->body_count : piece && piece->placed); p++) {
        const Part *part = piece ? &piece->part : &section->body[p];
        double factor = r < 0 && section->piece_count > 0 ? part->bridging_factor : 1;
        double ratio = stress_over_strength(model, part) / (bridged ? fmax(1, factor) : fmin(1, factor));
        most = ratio > most.found ? (Finding){.found = ratio, .x = section->x, .reinforcement = r} : most;
      }
    }
  return most;
}

static bool timber_has_cracked(const Model *model) {
  for (const Zone *zone = model->zones; zone; zone = zone->next)
    if (zone->hinge.cracked)
      return true;
  return false;
}

void audit_rupture(Run *run, EventKind kind, int reinforcement, double x) {
  bool brittle = kind == EVENT_TIMBER_RUPTURE || kind == EVENT_BUMPER_RUPTURE || kind == EVENT_FRP_RUPTURE;
  // Once it has cracked, a zone works on means, and its faces carry nothing.
  if (!brittle || !run->observer.warning || (reinforcement < 0 && timber_has_cracked(&run->model)))
    return;
  Finding most = most_stressed(&run->model, reinforcement, false);
  note(run, CHECK_EARLY_RUPTURE, (Finding){(1 - most.found) / TOLERANCE, most.found, 1, x, 0, reinforcement});
}

// An element's bow adds a moment that is taken as even along it, so the moment at its ends is too high.
static void check_bowing(Run *run) {
  const Model *model = &run->model;
  double most = run->audit.largest_moment, added = 0, x = 0;
  for (const Element *element = model->elements; element < model->elements + model->element_count;
       element++) {
    const Section *section = element->beam.sections;
    double bow = fabs(section->force[AXIAL] * element->chord.bowing);
    most =
        fmax(most, fmax(fabs(section->force[BENDING]), fabs(section[model->rule.count - 1].force[BENDING])));
    x = bow > added ? section->x + element->beam.length / 2 : x;
    added = fmax(added, bow);
  }
  run->audit.largest_moment = most;
  if (most > 1e-6 * run->newton.force_scale * run->input->beam.section.depth)
    note(run, CHECK_BOWING, (Finding){added / (TOLERANCE * most), added / most, 0, x, 0, -1});
}

// Under a line load the moment peaks where the shear changes sign, which may be between two sections.
static void check_missed_moment(Run *run) {
  const Model *model = &run->model;
  double largest = 0;
  for (const Element *element = model->elements; element < model->elements + model->element_count; element++)
    for (int s = 0; s < model->rule.count; s++)
      largest = greater(fabs(element->beam.sections[s].force[BENDING]), largest);
  // A peak far below the largest moment breaks nothing, however that is reinforced.
  double least = fmax(largest / 4, 1e-6 * run->newton.force_scale * run->input->beam.section.depth);
  for (const Element *element = model->elements; element < model->elements + model->element_count; element++)
    for (int s = 1; s < model->rule.count; s++) {
      const Section *section = &element->beam.sections[s], *before = section - 1;
      double shear = before->force[TRANSVERSE];
      if (!(shear * section->force[TRANSVERSE] < 0))
        continue;
      double to_peak = (section->x - before->x) * shear / (shear - section->force[TRANSVERSE]);
      double peak = fabs(before->force[BENDING] - shear * to_peak / 2),
             missed = peak / fmax(fabs(before->force[BENDING]), fabs(section->force[BENDING])) - 1;
      if (peak > least && largest > least)
        note(run, CHECK_MISSED_MOMENT, (Finding){missed / TOLERANCE, missed, 0, before->x + to_peak, 0, -1});
    }
}

void audit_state(Run *run) {
  const Model *model = &run->model;
  if (!run->observer.warning)
    return;
  for (int r = 0; r < run->input->reinforcement_count; r++) {
    if (model->first_freedom[r] < 0 || run->input->reinforcements[r].bonded_at > run->stage_index)
      continue;
    check_statics(run, r);
    check_separations(run, r);
    if (run->history.reinforcements[r].debonded_length > 0)
      check_loose_compression(run, r);
  }
  if (model->system.large_rotations)
    check_bowing(run);
  // The peak is the figure that sizes a beam.
  bool at_peak = run->history.peak.value > 0 && run->history.now.load == run->summary->peak_load;
  if (at_peak && run->stage->kind == STAGE_STATIC && !timber_has_cracked(model)) {
    Finding most = most_stressed(model, -1, true);
    most.ratio = (most.found - 1) / TOLERANCE;
    note(run, CHECK_OVERSTRESS, most);
  }
  if (at_peak && run->stage->kind == STAGE_STATIC)
    check_missed_moment(run);
}

static void note_fall(Run *run) {
  Audit *audit = &run->audit;
  if (audit->fall.ratio > audit->worst[CHECK_RELEASE].ratio)
    audit->worst[CHECK_RELEASE] = audit->fall;
  audit->fall.ratio = 0;
}

void audit_release(Run *run, const Energies *before, bool sudden) {
  if (!sudden)
    note_fall(run);
  double released = run->balance.energies.released - before->released,
         held = before->stored + before->kinetic, ratio = released / ((1 + TOLERANCE) * held);
  if (released > IMMATERIAL * fmax(run->balance.largest_work, run->balance.most_stored) &&
      ratio > run->audit.fall.ratio)
    run->audit.fall = (Finding){ratio, released, held, NAN, run->history.now.deflection, -1};
}

static void report(const Run *run, AuditCheck check, const Finding *f) {
  const Observer *to = &run->observer;
  const char *stage = run->stage->name,
             *name = f->reinforcement < 0 ? "the beam" : run->input->reinforcements[f->reinforcement].name;
  switch (check) {
  case CHECK_STATICS:
    warn(to,
         "stage '%s': audit: at %.4g mm, '%s' has a force of %.3g kN where its bond gives %.3g kN; do not "
         "trust its %sstresses at a deflection of %.3g mm, and refine the mesh",
         stage, f->x, name, f->found / 1e3, f->expected / 1e3,
         fmax(fabs(f->found), fabs(f->expected)) > run->audit.largest_force[f->reinforcement] / 2
             ? "max_force_N or its "
             : "",
         f->deflection);
    break;
  case CHECK_OPENING:
    warn(to,
         "stage '%s': audit: '%s' has opened by %.3g mm at a deflection of %.3g mm, which is not small "
         "beside the beam; do not trust its opening, slip or force once it is loose",
         stage, name, f->found, f->deflection);
    break;
  case CHECK_SLIP:
    warn(to,
         "stage '%s': audit: '%s' has slipped by %.3g mm at a deflection of %.3g mm, which is not small "
         "beside the beam; do not trust its slip or force once that passes %.3g mm",
         stage, name, f->found, f->deflection, f->expected);
    break;
  case CHECK_LOOSE_COMPRESSION:
  case CHECK_FLAT_BUCKLE:
    warn(to,
         "stage '%s': audit: a loose length of '%s' at %.4g mm carries %.3g kN of compression, and buckles "
         "at %.3g kN; %s, so do not trust its debonded length or the load from then on",
         stage, name, f->x, f->found / 1e3, f->expected / 1e3,
         check == CHECK_LOOSE_COMPRESSION ? "the model has kept it straight"
         : run->model.bonds[f->reinforcement].has_peel
             ? "it lay too straight to lift, so the buckle cannot prise more of it off"
             : "without `peel` the buckle cannot prise more of it off");
    break;
  case CHECK_EARLY_RUPTURE:
    warn(to,
         "stage '%s': audit: %s broke at %.4g mm with only %.0f%% of its strength; do not trust the peak "
         "load or the failure mode",
         stage, name, f->x, 100 * f->found);
    break;
  case CHECK_OVERSTRESS:
    warn(to,
         "stage '%s': audit: at %.4g mm the unbroken beam has %.0f%% of its strength; do not trust the peak "
         "load",
         stage, f->x, 100 * f->found);
    break;
  case CHECK_RELEASE:
    warn(to,
         "stage '%s': audit: a break at a deflection of %.3g mm released %.3g J, and only %.3g J was stored; "
         "the beam falls there, so do not trust the loads and deflections after it",
         stage, f->deflection, f->found / 1e3, f->expected / 1e3);
    break;
  case CHECK_MISSED_MOMENT:
    warn(to,
         "stage '%s': audit: the moment at %.4g mm is %.0f%% above any that the mesh checks nearby; do not "
         "trust the "
         "peak load, and use more elements",
         stage, f->x, 100 * f->found);
    break;
  default:
    warn(to,
         "stage '%s': audit: the elements near %.4g mm are long for their axial force; do not trust moments "
         "and stresses within %.0f%%, or use more elements",
         stage, f->x, 100 * f->found);
  }
}

void audit_end_stage(Run *run) {
  // The fall in which the beam collapses has no figures after it to spoil.
  if (run->summary->stop_reason != STOP_COLLAPSE)
    note_fall(run);
  for (int check = 0; check < CHECK_COUNT; check++)
    if (run->audit.worst[check].ratio > 1)
      report(run, (AuditCheck)check, &run->audit.worst[check]);
  memset(run->audit.worst, 0, sizeof run->audit.worst);
}

#include "analysis/sensitivity.h"

#include "analysis/run.h"
#include "analysis/warnings.h"
#include "elements/rupture.h"

// A figure that may be off by this share is worth a warning.
static const double NOTICEABLE = 0.02;

static double moment_share(const Section *section, const Piece *piece) {
  return piece->part.response.moment / section->force[BENDING];
}

static bool is_bent(const Section *section) {
  double forces = fabs(section->force[AXIAL]);
  for (const Piece *piece = section->pieces; piece < section->pieces + section->piece_count; piece++)
    forces += fabs(piece->part.response.force);
  return fabs(section->force[BENDING]) > forces * (section->top - section->bottom) / 6;
}

// Where the timber changes at a node, as at a crushed defect's edge, perfect bond changes a piece's force at
// once. Any real bond gives it about the mean of the two there, and leaves the rest to the timber.
static void check_force_jump(const Run *run, double x) {
  const Model *model = &run->model;
  int node = model_nearest_node(model, x);
  if (node == 0 || node == model->element_count || fabs(model->node_x[node] - x) > 1e-9 * x)
    return;
  const Section *left = &model->elements[node - 1].beam.sections[model->rule.count - 1],
                *right = model->elements[node].beam.sections;
  for (const Piece *piece = left->pieces; piece < left->pieces + left->piece_count; piece++) {
    const Piece *same = section_piece(right, piece->reinforcement);
    if (piece->field >= 0 || !same || !is_bent(left) || !is_bent(right))
      continue;
    double jump = fabs(moment_share(left, piece) - moment_share(right, same));
    if (jump > NOTICEABLE)
      warn(
          &run->observer,
          "stage '%s': the timber fails at %.0f mm, where perfect bond makes the force in '%s' jump; no real "
          "bond can, so the load at failure may be several percent too high; give it a bond",
          run->stage->name, x, run->input->reinforcements[piece->reinforcement].name);
  }
}

// Cracked timber kinks by a curvature that the mesh decides, and perfect bond bends a plate with it.
static void check_kink(const Run *run, int reinforcement) {
  const Limit *limit = &run->model.check.next;
  if (!limit->zone || !limit->section || is_side_sheet(&run->input->reinforcements[reinforcement]))
    return;
  const Piece *piece = section_piece(limit->section, reinforcement);
  double from_kink =
      1 - hinge_unkinked_utilisation(&limit->zone->hinge, limit->section, piece).ratio / limit->ratio;
  if (from_kink > NOTICEABLE)
    warn(&run->observer,
         "stage '%s': '%s' breaks at %.0f mm with %.0f%% of its strain from a kink in the failed timber, "
         "which "
         "depends on the mesh; check the deflection at which it breaks with --verify",
         run->stage->name, run->input->reinforcements[reinforcement].name, limit->section->x,
         100 * from_kink);
}

void sensitivity_of_break(const Run *run, EventKind kind, int reinforcement, double x) {
  bool timber_fails = kind == EVENT_TIMBER_RUPTURE || kind == EVENT_CRUSHING_HINGE;
  if (timber_fails && run->model.zones && !run->model.zones->next && !run->model.zones->hinge.cracked)
    check_force_jump(run, x);
  if (kind == EVENT_FRP_RUPTURE && reinforcement >= 0)
    check_kink(run, reinforcement);
}

// The share of a section's moment that comes from tension above the timber's strength.
static double share_past_strength(const Section *section) {
  double compressed_face = section->force[BENDING] > 0 ? section->top : section->bottom, moment = 0;
  for (int p = 0; p < section->body_count; p++) {
    const Part *part = &section->body[p];
    double strength = part->law->E * body_rupture_strain(section, p);
    for (int i = 0; part_law(part)->has_grain && i < part->fibres->count; i++)
      moment += fmax(0, part_fibre(part, i).stress - part->intact[i] * strength) * part->fibres->area[i] *
                fabs(compressed_face - part->fibres->y[i]);
  }
  return moment / fabs(section->force[BENDING]);
}

// A zone's crack follows its mean stress. Once steel yields, the timber takes the whole change of moment
// along the zone, and the most bent section's stress leaves that mean behind.
void sensitivity_note_peak(Run *run) {
  Peak *peak = &run->history.peak;
  peak->zones = run->model.zones;
  peak->past_strength = 0;
  for (const Zone *zone = peak->zones; zone && run->stage->kind == STAGE_STATIC; zone = zone->next) {
    const Hinge *hinge = &zone->hinge;
    const Section *most = hinge->sections[0], *least = most;
    for (Section *const *section = hinge->sections; section < hinge->sections + hinge->section_count;
         section++) {
      most = fabs((*section)->force[BENDING]) > fabs(most->force[BENDING]) ? *section : most;
      least = fabs((*section)->force[BENDING]) < fabs(least->force[BENDING]) ? *section : least;
    }
    if (!hinge->cracked || fabs(most->force[BENDING]) <= hinge->peak_moment)
      continue;
    // The mean is no worse than the least moment in the zone.
    double share = fmin(share_past_strength(most), 1 - fabs(least->force[BENDING] / most->force[BENDING]));
    peak->past_strength_x = share > peak->past_strength ? most->x : peak->past_strength_x;
    peak->past_strength = fmax(share, peak->past_strength);
  }
}

// Of two hinges that soften side by side, one may unload the other, and the least difference decides.
static void check_twin_hinges(const Run *run) {
  const double same_load = 1e-3;
  const Event *last = NULL;
  for (const Event *event = run->outcome->events; event < run->outcome->events + run->outcome->event_count;
       event++) {
    if (event->kind != EVENT_CRUSHING_HINGE || event->stage != run->stage_index)
      continue;
    if (last && fabs(event->load_factor - last->load_factor) < same_load * fabs(last->load_factor)) {
      warn(
          &run->observer,
          "stage '%s': hinges crush at %.0f and %.0f mm under the same load, and a slight difference decides "
          "whether both go on; the peak holds, but the curve after it is one of several",
          run->stage->name, last->x, event->x);
      return;
    }
    last = event;
  }
}

void sensitivity_of_peak(const Run *run) {
  check_twin_hinges(run);
  if (run->history.peak.value > 0 && run->history.peak.past_strength > NOTICEABLE)
    warn(&run->observer,
         "stage '%s': the peak comes after the timber has cracked, and %.0f%% of the moment at %.0f mm then "
         "comes "
         "from tension above its strength, so the peak is too high; size the beam by its first failure, or "
         "take "
         "that section's capacity from `lamella section`",
         run->stage->name, 100 * run->history.peak.past_strength, run->history.peak.past_strength_x);
  const Zone *last = run->history.peak.value > 0 ? run->history.peak.zones : NULL;
  for (const Zone *zone = last ? last->next : NULL; zone; zone = zone->next)
    if (zone->could_shift) {
      warn(&run->observer,
           "stage '%s': the peak comes after the timber has failed in several places, and depends on where "
           "they lie; that at %.0f mm is under a level moment and could lie elsewhere, so size the beam by "
           "its "
           "first failure, or move the crack with a slight defect and compare",
           run->stage->name, zone->hinge.origin->x);
      return;
    }
}

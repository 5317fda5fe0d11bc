#include "analysis/ends.h"

#include "analysis/end_correction.h"
#include "analysis/end_scope.h"
#include "materials/criteria.h"

// A reinforcement is developed once it has this share of the strain that perfect bond would give it.
static const double DEVELOPED = 0.95;
// A solid's bond softens at the corner long before the beam's springs do. Once the mean tractions pass this
// share of the strength, that moves the mean peel by a tenth or more.
static const double SOFT_CORNER = 2.0 / 3;
// In looking for the share of a correction that the bond's strength allows.
enum { HALVINGS = 20 };

// The beam's own part and fibre nearest to a level.
static const Part *body_at(const Section *section, double y, int *fibre) {
  const Part *found = section->body;
  double nearest = INFINITY;
  for (int p = 0; p < section->body_count; p++) {
    const Fibres *f = section->body[p].fibres;
    double low = f->bottom[f->lowest], high = f->top[f->highest], distance = fmax(low - y, y - high);
    if (distance < nearest && f->total_area > 0) {
      nearest = distance;
      found = &section->body[p];
      *fibre =
          f->lowest + (int)(fmin(fmax((y - low) / (high - low), 0), 1 - 1e-9) * (f->highest - f->lowest + 1));
    }
  }
  return found;
}

static double timber_stress(const Section *section, double y) {
  int fibre = 0;
  const Part *part = body_at(section, y, &fibre);
  if (part_is_virgin(part))
    return part->law->E * (part->strain - y * part->curvature);
  FibreResult result = part_fibre(part, fibre);
  return result.stress - result.tangent * (y - part->fibres->y[fibre]) * part->curvature;
}

// Walks a reinforcement's elements inward from one of its ends.
typedef struct {
  int first, step;
  double x;
} End;

static End end_of(const Model *model, int r, int right) {
  double x = right ? model->input->reinforcements[r].to : model->input->reinforcements[r].from;
  return (End){model_nearest_node(model, x) - right, right ? -1 : 1, x};
}

static bool holds(const Model *model, int e, int r) {
  return e >= 0 && e < model->element_count && (model->elements[e].present >> r & 1);
}

// Each point's weight in the integral over the `length` of an element nearest to the reinforcement's end.
static void partial_weights(const Lobatto *rule, const Beam *beam, End end, double length, double weights[]) {
  double share = length / beam->length, shapes[LOBATTO_MOST];
  for (int point = 0; point < rule->count; point++)
    weights[point] = share < 1 ? 0 : rule->weight[point] * length;
  for (int k = 0; share < 1 && k < rule->count; k++) {
    lobatto_shapes(rule, end.step > 0 ? share * rule->position[k] : 1 - share * rule->position[k], shapes);
    for (int point = 0; point < rule->count; point++)
      weights[point] += rule->weight[k] * length * shapes[point];
  }
}

// The beam's level at which a reinforcement's end is judged.
static double level_of(const Model *model, int r) {
  return fmin(fmax(model->input->reinforcements[r].height, 0), model->input->beam.section.depth) -
         model->cross.axis;
}

// `*relief` is as `end_correction_apply` takes it, if there is a `correction`.
static EndMeans beam_means(const Model *model, int r, End end, const EndCorrection *correction,
                           double *relief) {
  const Reinforcement *reinforcement = &model->input->reinforcements[r];
  double total = fmin(reinforcement->averaging_length, reinforcement->to - reinforcement->from), left = total;
  double y = level_of(model, r), weights[LOBATTO_MOST];
  EndMeans means = {0};
  for (int e = end.first; left > 0 && holds(model, e, r); e += end.step) {
    const Beam *beam = &model->elements[e].beam;
    const Interface *interface = element_interface(&model->elements[e], r);
    partial_weights(&model->rule, beam, end, fmin(left, beam->length), weights);
    left -= beam->length;
    for (int point = 0; point < model->rule.count; point++) {
      const Part *part = &section_piece(&beam->sections[point], r)->part;
      double weight = weights[point] / total;
      means.timber.along += weight * timber_stress(&beam->sections[point], y);
      means.reinforcement_along += weight * part->response.force / part->fibres->total_area;
      if (correction)
        *relief += weight * end_correction_relief(correction, &beam->sections[point]);
      if (interface) {
        const double *traction = interface_spring_at(interface, point)->response.traction;
        // On a sheet it is the resultant, whose sign means nothing.
        means.timber.shear +=
            weight * (interface->in_plane ? fabs(interface_shear(interface, traction)) : traction[SHEAR]);
        means.timber.across += weight * interface_peel(interface, traction);
      }
    }
  }
  int outside = end.first - end.step;
  // With perfect bond the timber's stress jumps at the end, and the unrelieved side is the one that counts.
  if (model->first_freedom[r] < 0 && outside >= 0 && outside < model->element_count)
    means.timber.along =
        timber_stress(&model->elements[outside].beam.sections[end.step > 0 ? model->rule.count - 1 : 0], y);
  return means;
}

static EndMeans between(EndMeans from, EndMeans to, double share) {
  return (EndMeans){{from.timber.along + share * (to.timber.along - from.timber.along),
                     from.timber.across + share * (to.timber.across - from.timber.across),
                     from.timber.shear + share * (to.timber.shear - from.timber.shear)},
                    from.reinforcement_along + share * (to.reinforcement_along - from.reinforcement_along)};
}

// 1 at the strength, and 0 for a bond that has none.
static double share_of_strength(const Bond *bond, PlaneStress stress) {
  const BondLaw *law = bond_law(bond);
  const double separation[BOND_MODES] = {stress.shear / bond->shear.stiffness,
                                         bond->has_peel ? stress.across / bond->peel.stiffness : 0};
  return law->can_fail ? law->respond(bond, &(BondHistory){0}, separation, TANGENT_LOADING).onset : 0;
}

// The local solid is linear, but no mean of a bond's tractions can pass its strength. So the correction goes
// only as far as that.
static EndMeans within_strength(const Bond *bond, EndMeans beam, EndMeans solid) {
  double share = 0;
  for (int halving = 1; halving <= HALVINGS; halving++)
    if (share_of_strength(bond, between(beam, solid, share + ldexp(1, -halving)).timber) <= 1)
      share += ldexp(1, -halving);
  return between(beam, solid, share);
}

// A defect anywhere in the averaging length counts.
static const Material *weakest_timber(const Model *model, int r, End end) {
  double left = (1 - 1e-6) * model->input->reinforcements[r].averaging_length;
  const Material *weakest = NULL;
  int fibre = 0, e = end.first;
  do {
    const Beam *beam = &model->elements[e].beam;
    const Material *wood = part_material(body_at(beam->sections, level_of(model, r), &fibre));
    weakest = !weakest || wood->tensile_strength < weakest->tensile_strength ? wood : weakest;
    left -= beam->length;
    e += end.step;
  } while (left > 0 && holds(model, e, r));
  return weakest;
}

static Termination judge(const Run *run, int r, End end, EndMeans means, bool has_peel) {
  const Model *model = &run->model;
  bool slips = model->first_freedom[r] >= 0;
  PlaneStress timber = means.timber;
  timber.shear = fabs(timber.shear);
  const Material *wood = weakest_timber(model, r, end);
  const Material *own = &run->input->materials[run->input->reinforcements[r].material].properties;
  PlaneStress inner = {means.reinforcement_along, timber.across, timber.shear};
  bool has_grain = material_law(wood)->has_grain, has_matrix = material_law(own)->has_matrix;
  // An index is inverse to the strengths.
  double of_wood = 1 / cross_section_strength_factor(&model->cross, wood);
  double of_own = 1 / cross_section_strength_factor(&model->cross, own);
  return (Termination){.x = end.x,
                       .load = run->history.now.load,
                       .timber_along = timber.along,
                       .timber_shear = slips ? timber.shear : NAN,
                       .timber_across = has_peel ? timber.across : NAN,
                       .reinforcement_along = inner.along,
                       .tsai_wu = has_grain && slips ? of_wood * criterion_tsai_wu(wood, timber) : NAN,
                       .maximum_stress = has_grain ? of_wood * criterion_maximum_stress(wood, timber) : NAN,
                       .puck_fibre = has_matrix ? of_own * criterion_puck_fibre(own, inner) : NAN,
                       .puck_interfibre =
                           has_matrix && slips ? of_own * criterion_puck_interfibre(own, inner) : NAN};
}

static LocalSolid local_solid_of(const Model *model, int r, bool right) {
  if (end_scope_is_built_in(model, r, right)) // it has no free corner to correct for
    return (LocalSolid){NULL, NULL, true};
  const char *refusal = end_scope_refusal(model->input, r);
  if (refusal)
    return (LocalSolid){NULL, refusal, true};
  EndMesh mesh;
  end_mesh_lay_out(&mesh, model, r, right);
  refusal = end_scope_outside_force(model->input, r, right, &mesh);
  if (refusal)
    return (LocalSolid){NULL, refusal, true};
  const EndCorrection *correction = end_correction_create(model, r, right, &mesh);
  if (!correction)
    return (LocalSolid){NULL, "no_local_solution", true};
  // The local solid leaves the plate's far end free.
  bool feels_wall = mesh.is_whole && end_scope_is_built_in(model, r, !right);
  return (LocalSolid){correction, feels_wall ? "short_built_in" : NULL, true};
}

void ends_note_bonding(Run *run) {
  for (int r = 0; r < run->input->reinforcement_count; r++)
    for (int right = 0; right < 2 && run->input->reinforcements[r].bonded_at == run->stage_index; right++)
      run->history.local_solids[r][right] = local_solid_of(&run->model, r, right);
}

void ends_track(Run *run, int r, int right) {
  const Model *model = &run->model;
  End end = end_of(model, r, right);
  bool at_beam_end = !(right ? end.first < model->element_count - 1 : end.first > 0);
  if (at_beam_end && model->first_freedom[r] < 0)
    return;
  const LocalSolid *local = &run->history.local_solids[r][right];
  if (!local->is_bonded) // the beam is still coming to rest
    return;
  double relief = 0;
  EndMeans means = beam_means(model, r, end, local->correction, &relief);
  const char *caveat = local->caveat;
  if (local->correction) {
    const EndMeans solid = end_correction_apply(local->correction, model, means, relief);
    double used = share_of_strength(&model->bonds[r], solid.timber);
    caveat = used > SOFT_CORNER ? "softened_bond" : caveat;
    means = used > 1 ? within_strength(&model->bonds[r], means, solid) : solid;
  }
  Termination now = judge(run, r, end, means, local->correction || model->bonds[r].has_peel);
  double severity = termination_severity(&now);
  if (severity > run->history.end_severity[r][right]) {
    run->history.end_severity[r][right] = severity;
    run->summary->reinforcements[r].ends[right] = now;
    Corner *corner = &run->summary->reinforcements[r].corners[right];
    corner->source = local->correction ? "local_solid" : "beam";
    corner->caveat = caveat || !local->correction
                         ? caveat
                         : end_scope_caveat(model, r, right, run->stage_index, now.timber_shear);
  }
}

// The share of the plane section's strain that slip takes from a reinforcement; NAN where there is none.
static double strain_deficit(const Section *section, int r) {
  const Part *part = &section_piece(section, r)->part;
  double y = fibres_centroid(part->fibres);
  double plane = section->deformation[AXIAL] - part->free_strain -
                 y * (section->deformation[BENDING] - part->free_curvature);
  return fabs(1 - (part->strain - y * part->curvature) / plane);
}

static double development_from(const Model *model, int r, End end) {
  double last_distance = 0, last_deficit = 1, allowed = 1 - DEVELOPED;
  for (int e = end.first; holds(model, e, r); e += end.step)
    for (int k = 1; k < model->rule.count; k++) {
      const Section *section =
          &model->elements[e].beam.sections[end.step > 0 ? k : model->rule.count - 1 - k];
      double distance = fabs(section->x - end.x), deficit = strain_deficit(section, r);
      if (deficit <= allowed) // the deficit dies away exponentially
        return last_distance + (distance - last_distance) * log(last_deficit / allowed) /
                                   log(last_deficit / fmax(deficit, 1e-9));
      last_distance = distance;
      last_deficit = isfinite(deficit) ? deficit : 1;
    }
  return NAN;
}

void ends_note_peak(Run *run) {
  const Model *model = &run->model;
  for (int r = 0; r < run->input->reinforcement_count; r++)
    if (model->first_freedom[r] >= 0 && run->input->reinforcements[r].bonded_at <= run->stage_index)
      run->summary->reinforcements[r].development_length = fmax(
          development_from(model, r, end_of(model, r, 0)), development_from(model, r, end_of(model, r, 1)));
}

#include "analysis/ends.h"

#include "materials/criteria.h"

// A reinforcement is developed once it has this share of the strain that perfect bond would give it.
static const double DEVELOPED = 0.95;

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

static Termination measure_termination(const Run *run, int r, End end) {
  const Model *model = &run->model;
  const Reinforcement *reinforcement = &run->input->reinforcements[r];
  double y = fmin(fmax(reinforcement->height, 0), run->input->beam.section.depth) - model->cross.axis;
  double total = fmin(reinforcement->averaging_length, reinforcement->to - reinforcement->from), left = total;
  PlaneStress timber = {0};
  double along = 0, weights[LOBATTO_MOST];
  for (int e = end.first; left > 0 && holds(model, e, r); e += end.step) {
    const Beam *beam = &model->elements[e].beam;
    const Interface *interface = element_interface(&model->elements[e], r);
    partial_weights(&model->rule, beam, end, fmin(left, beam->length), weights);
    left -= beam->length;
    for (int point = 0; point < model->rule.count; point++) {
      const Part *part = &section_piece(&beam->sections[point], r)->part;
      double weight = weights[point] / total;
      timber.along += weight * timber_stress(&beam->sections[point], y);
      along += weight * part->response.force / part->fibres->total_area;
      if (interface) {
        const double *traction = interface_spring_at(interface, point)->response.traction;
        // On a sheet it is the resultant, whose sign means nothing.
        timber.shear +=
            weight * (interface->in_plane ? fabs(interface_shear(interface, traction)) : traction[SHEAR]);
        timber.across += weight * interface_peel(interface, traction);
      }
    }
  }
  bool slips = model->first_freedom[r] >= 0;
  int outside = end.first - end.step, fibre = 0;
  // With perfect bond the timber's stress jumps at the end, and the unrelieved side is the one that counts.
  if (!slips && outside >= 0 && outside < model->element_count)
    timber.along =
        timber_stress(&model->elements[outside].beam.sections[end.step > 0 ? model->rule.count - 1 : 0], y);
  timber.shear = fabs(timber.shear);
  const Material *wood = part_material(body_at(model->elements[end.first].beam.sections, y, &fibre));
  const Material *own = &run->input->materials[reinforcement->material].properties;
  PlaneStress inner = {along, timber.across, timber.shear};
  bool has_grain = material_law(wood)->has_grain, has_matrix = material_law(own)->has_matrix;
  // An index is inverse to the strengths.
  double of_wood = 1 / cross_section_strength_factor(&model->cross, wood);
  double of_own = 1 / cross_section_strength_factor(&model->cross, own);
  return (Termination){.x = end.x,
                       .load = run->history.now.load,
                       .timber_along = timber.along,
                       .timber_shear = slips ? timber.shear : NAN,
                       .timber_across = model->bonds[r].has_peel ? timber.across : NAN,
                       .reinforcement_along = along,
                       .tsai_wu = has_grain && slips ? of_wood * criterion_tsai_wu(wood, timber) : NAN,
                       .maximum_stress = has_grain ? of_wood * criterion_maximum_stress(wood, timber) : NAN,
                       .puck_fibre = has_matrix ? of_own * criterion_puck_fibre(own, inner) : NAN,
                       .puck_interfibre =
                           has_matrix && slips ? of_own * criterion_puck_interfibre(own, inner) : NAN};
}

void ends_track(Run *run, int r, int right) {
  End end = end_of(&run->model, r, right);
  bool at_beam_end = !(right ? end.first < run->model.element_count - 1 : end.first > 0);
  if (at_beam_end && run->model.first_freedom[r] < 0)
    return;
  Termination now = measure_termination(run, r, end);
  double severity = fmax(now.tsai_wu, now.maximum_stress);
  if (isnan(severity))
    severity = isnan(now.timber_shear) ? fabs(now.timber_along) : now.timber_shear;
  if (severity > run->history.end_severity[r][right]) {
    run->history.end_severity[r][right] = severity;
    run->summary->reinforcements[r].ends[right] = now;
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

#include "analysis/end_shear.h"

#include "model/solid/mesh.h"

int end_element_at(const Model *model, double x) {
  int node = model_nearest_node(model, x), e = node - (x < model->node_x[node]);
  return e < 0 ? 0 : e < model->element_count ? e : model->element_count - 1;
}

// The shear force is linear in an element and its influence in a column, so two Gauss points are exact.
static void weigh_shear(EndShear *shear, const Model *model, const EndMesh *mesh) {
  for (int i = 0; i < shear->count; i++) {
    const Beam *beam = &model->elements[shear->first + i].beam;
    double start = shear->inward * (beam->x - shear->end), stop = start + shear->inward * beam->length;
    for (int column = 0; column < mesh->columns; column++) {
      const double *lines = mesh->lines + column;
      double from = fmax(lines[0], fmin(start, stop)), to = fmin(lines[1], fmax(start, stop));
      const double(*line)[END_MEANS] = shear->influence->of_shear[column];
      for (int k = -1; k <= 1 && from < to; k += 2) {
        double x = (from + to + k * (to - from) / sqrt(3)) / 2;
        double in_column = (x - lines[0]) / (lines[1] - lines[0]), in_element = (x - start) / (stop - start);
        for (int mean = 0; mean < END_MEANS; mean++) {
          double weight = shear->inward * shear->side * (to - from) / 2 *
                          (line[0][mean] + in_column * (line[1][mean] - line[0][mean]));
          shear->weights[i][0][mean] += weight * (1 - in_element);
          shear->weights[i][1][mean] += weight * in_element;
        }
      }
    }
  }
}

// Adds `weight` times the influence of a force at `x`, which lies in `column`.
static void add_force_line(const EndInfluence *influence, const EndMesh *mesh, int column, double x,
                           int place, double weight, double sum[END_MEANS]) {
  double s = 2 * (x - mesh->lines[column]) / (mesh->lines[column + 1] - mesh->lines[column]) - 1;
  const double shape[3] = {s * (s - 1) / 2, 1 - s * s, s * (s + 1) / 2};
  for (int i = 0; i < 3; i++)
    for (int mean = 0; mean < END_MEANS; mean++)
      sum[mean] += weight * shape[i] * influence->of_force[2 * column + i][place][mean];
}

// Moves a node's force from the section, where the beam model has it, to a bearing on `face`. That force is
// the jump of the shear force.
static void weigh_bearing(EndShear *shear, const Model *model, const EndMesh *mesh, int node, double length,
                          Face face) {
  double at = shear->inward * (model->node_x[node] - shear->end), change[END_MEANS] = {0};
  double from = fmax(at - length / 2, mesh->lines[0]), to = fmin(at + length / 2, mesh->lines[mesh->columns]);
  int place = (face == FACE_BOTTOM) == (shear->side > 0) ? ON_GLUED_FACE : ON_FAR_FACE;
  for (int column = 0; column < mesh->columns; column++) {
    double low = fmax(from, mesh->lines[column]), high = fmin(to, mesh->lines[column + 1]);
    for (int i = 0; i < 3 && low < high; i++)
      add_force_line(shear->influence, mesh, column, low + (high - low) * i / 2, place,
                     simpson(i) * (high - low) / (to - from), change);
    if (low < high && low <= (from + to) / 2 && (from + to) / 2 < high)
      add_force_line(shear->influence, mesh, column, (from + to) / 2, ON_SECTION, -1, change);
  }
  for (int side = 0; side < 2; side++) {
    int i = node - side - shear->first;
    for (int mean = 0; mean < END_MEANS && i >= 0 && i < shear->count; mean++)
      shear->weights[i][side][mean] += (side ? 1 : -1) * shear->side * change[mean];
  }
}

// Where several act at one node, the first stands for all.
static void weigh_bearings(EndShear *shear, const Model *model, const EndMesh *mesh) {
  const Case *input = model->input;
  for (int node = shear->first; node <= shear->first + shear->count; node++) {
    double length = NAN;
    bool has_both_sides = node > shear->first && node < shear->first + shear->count;
    if (!(has_both_sides || node == 0 || node == model->element_count))
      continue;
    Face face = FACE_BOTTOM;
    for (int i = 0; i < input->support_count && isnan(length); i++)
      length = model->support_node[i] == node ? input->supports[i].bearing_length : NAN;
    for (const Stage *stage = input->stages; stage < input->stages + input->stage_count; stage++)
      for (const Load *load = stage->loads; load < stage->loads + stage->load_count && isnan(length); load++)
        if (load->bearing_length > 0 && model_nearest_node(model, load->at) == node) {
          length = load->bearing_length;
          face = FACE_TOP;
        }
    if (length > 0)
      weigh_bearing(shear, model, mesh, node, length, face);
  }
}

void end_shear_add(const EndShear *shear, const Model *model, double means[END_MEANS]) {
  for (int i = 0; i < shear->count; i++)
    for (int side = 0; side < 2; side++) {
      const Beam *beam = &model->elements[shear->first + i].beam;
      double force = beam->sections[side * (model->rule.count - 1)].force[TRANSVERSE];
      for (int mean = 0; mean < END_MEANS; mean++)
        means[mean] += force * shear->weights[i][side][mean];
    }
}

bool end_shear_weigh(EndShear *shear, const Model *model, const EndMesh *mesh) {
  int outer = end_element_at(model, shear->end + shear->inward * mesh->lines[0]);
  int inner = end_element_at(model, shear->end + shear->inward * mesh->lines[mesh->columns]);
  shear->first = inner < outer ? inner : outer;
  shear->count = (inner < outer ? outer : inner) - shear->first + 1;
  shear->weights = arena_allocate(model->arena, (size_t)shear->count, sizeof *shear->weights);
  if (!shear->weights)
    return false;
  weigh_shear(shear, model, mesh);
  weigh_bearings(shear, model, mesh);
  return true;
}

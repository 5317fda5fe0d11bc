#include "model/solid/measure.h"

#include <math.h>

static Measure measure_new(int count, Arena *arena) {
  Term *terms = ARENA_NEW(arena, Term, count);
  return (Measure){terms, terms ? count : 0};
}

Measure measure_sum(Measure first, double factor, Measure second, Arena *arena) {
  if (!first.terms || !second.terms)
    return (Measure){0};
  Measure sum = measure_new(first.count + second.count, arena);
  if (!sum.terms)
    return sum;
  for (sum.count = 0; sum.count < first.count; sum.count++)
    sum.terms[sum.count] = first.terms[sum.count];
  for (const Term *term = second.terms; term < second.terms + second.count; term++) {
    int at = 0;
    while (at < sum.count && sum.terms[at].node != term->node)
      at++;
    sum.count += at == sum.count;
    sum.terms[at].node = term->node;
    for (int direction = 0; direction < 2; direction++)
      sum.terms[at].weight[direction] += factor * term->weight[direction];
  }
  return sum;
}

static Measure on_cut(Cut cut, Arena *arena) {
  Measure measure = measure_new(2 * cut.rows + 1, arena);
  for (int i = 0; i < measure.count; i++)
    measure.terms[i].node = block_node(cut.block, cut.station, 2 * cut.row + i);
  return measure;
}

// Of the lower edge of a cut's row.
static double edge_height(const SolidMesh *mesh, Cut cut, int row) {
  return mesh->nodes[block_node(cut.block, cut.station, 2 * (cut.row + row))][1];
}

Measure measure_mean(const SolidMesh *mesh, Cut cut, int direction, double factor, Arena *arena) {
  Measure measure = on_cut(cut, arena);
  if (measure.terms && cut.rows == 0)
    measure.terms[0].weight[direction] = factor;
  double height = edge_height(mesh, cut, cut.rows) - edge_height(mesh, cut, 0);
  for (int row = 0; measure.terms && row < cut.rows; row++)
    for (int level = 0; level < 3; level++)
      measure.terms[2 * row + level].weight[direction] +=
          factor * simpson(level) * (edge_height(mesh, cut, row + 1) - edge_height(mesh, cut, row)) / height;
  return measure;
}

// Modulus times width. Where a groove starts, the lesser of the two sides.
static double row_stiffness(const SolidMesh *mesh, Cut cut, int row) {
  double least = INFINITY;
  for (int column = (cut.station + 1) / 2 - 1; column <= cut.station / 2; column++) {
    if (column < cut.block->first_column || column >= cut.block->first_column + cut.block->columns)
      continue;
    const SolidElement *element = &mesh->elements[block_element(cut.block, column, cut.row + row)];
    least =
        fmin(least, mesh->regions[element->region].E * mesh->regions[element->region].width * element->net);
  }
  return least;
}

CutStiffness cut_stiffness(const SolidMesh *mesh, Cut cut) {
  double base = edge_height(mesh, cut, 0), axial = 0, first = 0, second = 0;
  for (int row = 0; row < cut.rows; row++) {
    double low = edge_height(mesh, cut, row) - base, high = edge_height(mesh, cut, row + 1) - base;
    double stiffness = row_stiffness(mesh, cut, row) * (high - low);
    axial += stiffness;
    first += stiffness * (low + high) / 2;
    second += stiffness * (low * low + low * high + high * high) / 3;
  }
  return (CutStiffness){axial, base + first / axial, second - first * first / axial};
}

Measure measure_section(const SolidMesh *mesh, Cut cut, PlaneMovement movement, Arena *arena) {
  const double point[3] = {-sqrt(0.6), 0, sqrt(0.6)}, weight[3] = {5.0 / 18, 8.0 / 18, 5.0 / 18};
  const CutStiffness whole = cut_stiffness(mesh, cut);
  double turn = movement.turn - movement.along * (movement.height - whole.centroid), flow = 0;
  Measure measure = on_cut(cut, arena);
  for (int row = 0; measure.terms && row < cut.rows; row++) {
    double low = edge_height(mesh, cut, row) - whole.centroid;
    double high = edge_height(mesh, cut, row + 1) - whole.centroid, stiffness = row_stiffness(mesh, cut, row);
    for (int k = 0; k < 3; k++) {
      double s = point[k], y = (low + high + s * (high - low)) / 2;
      double along = stiffness * (movement.along / whole.axial - turn * y / whole.bending);
      double up = movement.up * (flow + stiffness * (low * low - y * y) / 2) / whole.bending;
      const double shape[3] = {s * (s - 1) / 2, 1 - s * s, s * (s + 1) / 2};
      for (int level = 0; level < 3; level++) {
        measure.terms[2 * row + level].weight[0] += weight[k] * (high - low) * shape[level] * along;
        measure.terms[2 * row + level].weight[1] += weight[k] * (high - low) * shape[level] * up;
      }
    }
    flow += stiffness * (low * low - high * high) / 2;
  }
  return measure;
}

Measure measure_face(const SolidMesh *mesh, const Block *block, int level, int first_line, int last_line,
                     Arena *arena) {
  Measure measure = measure_new(2 * (last_line - first_line) + 1, arena);
  double length = mesh->lines[last_line] - mesh->lines[first_line];
  for (int column = first_line; measure.terms && column < last_line; column++)
    for (int place = 0; place < 3; place++) {
      Term *term = &measure.terms[2 * (column - first_line) + place];
      term->node = block_node(block, 2 * column + place, level);
      term->weight[1] += simpson(place) * mesh_column_length(mesh, column) / length;
    }
  return measure;
}

// Weighted sums of nodal displacements. The same weights spread a force that works on that sum.
#pragma once

#include "base/arena.h"
#include "model/solid/mesh.h"

typedef struct {
  int node;
  double weight[2];
} Term;

// No node appears twice. `terms` is NULL if memory ran out in making it.
typedef struct {
  Term *terms;
  int count;
} Measure;

static inline double measure_of(const Measure *measure, const double *displacement) {
  double sum = 0;
  for (const Term *term = measure->terms; term < measure->terms + measure->count; term++)
    sum +=
        term->weight[0] * displacement[2 * term->node] + term->weight[1] * displacement[2 * term->node + 1];
  return sum;
}

static inline void measure_spread(const Measure *measure, double force, double *forces) {
  for (const Term *term = measure->terms; term < measure->terms + measure->count; term++) {
    forces[2 * term->node] += term->weight[0] * force;
    forces[2 * term->node + 1] += term->weight[1] * force;
  }
}

// first + factor * second
Measure measure_sum(Measure first, double factor, Measure second, Arena *arena);

// Some rows of a block, at one station.
typedef struct {
  const Block *block;
  int station, row, rows;
} Cut;

// Its bending stiffness is about its own centroid, whose height is given.
typedef struct {
  double axial, centroid, bending;
} CutStiffness;

CutStiffness cut_stiffness(const SolidMesh *mesh, Cut cut);

// The plain mean over a cut, in one direction. A cut of no rows is the node at its edge.
Measure measure_mean(const SolidMesh *mesh, Cut cut, int direction, double factor, Arena *arena);

// The movement of a cut as a plane section: so much of that along x at `height`, of that up, and of its turn
// anticlockwise. The weights are the stresses of beam theory, so a force that enters by them has no peak.
typedef struct {
  double along, height, up, turn;
} PlaneMovement;

Measure measure_section(const SolidMesh *mesh, Cut cut, PlaneMovement movement, Arena *arena);

// The mean upward movement of one level of a block, between two lines.
Measure measure_face(const SolidMesh *mesh, const Block *block, int level, int first_line, int last_line,
                     Arena *arena);

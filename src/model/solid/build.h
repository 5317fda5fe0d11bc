// The steps of `solid_build`, in the order that they run.
#pragma once

#include "model/solid/solid.h"

// Each layer's kind, bond and element sizes.
bool layers_describe(Solid *solid, Error *error);

// Rising places of element edges.
typedef struct {
  double *at;
  int count;
} Edges;

// `through` runs from the beam's face outward, through the glue and then the piece, for a layer on a face.
typedef struct {
  Edges along, up, through[MAX_REINFORCEMENTS];
} Grid;

bool grid_place(const Solid *solid, Grader *grade, Grid *grid, Error *error);
bool mesh_fill(Solid *solid, const Grid *grid, Error *error);
bool links_build(Solid *solid, Error *error);
bool restraints_build(Solid *solid, Error *error);

// For the steps above, and for what reads their work.

// Its size up the section. A bar is a rectangle as high as its diameter.
static inline double piece_height(const Reinforcement *piece) {
  return piece->extent > 0 ? piece->extent : piece->bar.diameter;
}

// The share of its thickness that a taper leaves.
static inline double piece_thinning(const Reinforcement *piece, double x) {
  double from_end = fmin(x - piece->from, piece->to - x), tip = piece->taper.end_thickness / piece->extent;
  return from_end < piece->taper.length ? tip + (1 - tip) * from_end / piece->taper.length : 1;
}

static inline const Material *solid_material(const Solid *solid, int material) {
  return &solid->input->materials[material].properties;
}

// The length over which the crack at the tip of an unbonded end is closed, to find its energy.
static inline double closure_length(const Layer *layer) {
  return 2 * layer->corner_size;
}

// And the one over which it is closed to find its modes. Between unlike materials their shares have no limit
// as that shrinks, so it is a stated length, and not the mesh's.
double mode_length(const Solid *solid, int reinforcement, bool right);

// The length over which an end's stresses are averaged.
double averaging_length(const Solid *solid, int reinforcement);

// The upward movement on which a point force works: of the section, or of a bearing on one level of the beam.
Measure measure_bearing(const Solid *solid, double at, double bearing_length, int level);

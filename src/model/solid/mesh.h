// The beam's side as nine-node elements. Plain data: it knows nothing of what made it.
// x runs from the left end, and y up from the soffit.
#pragma once

#include "elements/quad.h"

typedef enum { REGION_BEAM, REGION_GLUE, REGION_PIECE } RegionKind;

// A lamination, a glue line or a reinforcement.
typedef struct {
  RegionKind kind;
  int material;      // -1 for glue
  int reinforcement; // -1 for the beam
  double width, E, poisson;
  PlaneModuli moduli;
} SolidRegion;

typedef struct {
  int nodes[QUAD_NODES];
  int region, column;
  double net; // as in a Quad
} SolidElement;

// Columns of elements lie between vertical lines, which all parts share. A *station* is a line or the middle
// of a column: station 2 c is line c.
typedef struct {
  int node_count, element_count, region_count, column_count;
  double (*nodes)[2];
  SolidElement *elements;
  SolidRegion *regions;
  double *lines;
} SolidMesh;

// The beam, or one reinforcement with its glue. It shares no node with another. Rows and levels count up.
typedef struct {
  int first_column, columns, rows;
  int first_node, first_element;
} Block;

static inline int block_node(const Block *block, int station, int level) {
  return block->first_node + (station - 2 * block->first_column) * (2 * block->rows + 1) + level;
}

static inline int block_element(const Block *block, int column, int row) {
  return block->first_element + (column - block->first_column) * block->rows + row;
}

static inline double mesh_column_length(const SolidMesh *mesh, int column) {
  return mesh->lines[column + 1] - mesh->lines[column];
}

static inline double mesh_station_x(const SolidMesh *mesh, int station) {
  return (mesh->lines[station / 2] + mesh->lines[(station + 1) / 2]) / 2;
}

// Simpson's weights, for the three stations of a column or the three levels of a row.
static inline double simpson(int place) {
  return place == 1 ? 2.0 / 3 : 1.0 / 6;
}

int mesh_nearest_line(const SolidMesh *mesh, double x);

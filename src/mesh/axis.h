// Nodes along the beam, graded by Gmsh.
#pragma once

#include "base/arena.h"
#include "base/error.h"

// Between `from` and `to` (which may be equal) elements are at most `size` long. Outside, the bound
// rises by `AxisRequest.growth` per unit of distance.
typedef struct {
  double from, to, size;
} SizeBound;

typedef struct {
  const double *stations; // rising; each becomes a node exactly; the first and last are the beam's ends
  int station_count;
  const SizeBound *bounds;
  int bound_count;
  double growth;
  double largest;
} AxisRequest;

// A mirrored request gives mirrored nodes. A request seen lately is answered without Gmsh, and so is
// one whose bounds are all above `largest`, where each gap between stations is divided evenly.
bool axis_mesh(const AxisRequest *request, Arena *arena, double **nodes, int *node_count, Error *error);

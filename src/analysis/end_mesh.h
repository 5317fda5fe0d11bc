// One end of a glued face plate and the timber around it, as a small graded mesh.
// x runs inward from the plate's end, and y from the glued face into the timber.
#pragma once

#include "elements/quad.h"
#include "model/model.h"

enum {
  END_MOST_DIVISIONS = 10, // of one stretch of the mesh
  END_MOST_COLUMNS = 7 * END_MOST_DIVISIONS,
  END_MOST_STATIONS = 2 * END_MOST_COLUMNS + 1,
  END_PLATE_ROW = 0,
  END_GLUE_ROW = 1, // its first
  END_MOST_GLUE_ROWS = 8,
  END_MOST_ROWS = END_GLUE_ROW + END_MOST_GLUE_ROWS + END_MOST_DIVISIONS,
};

typedef struct {
  double width, E;
  PlaneModuli moduli;
} EndRow;

// It has no pointers and no padding, so equal bytes mean an equal problem.
typedef struct {
  int columns, rows;
  int skin_row, face_row;                  // the glue's last, and the timber's first
  int end_line, averaging_line, last_line; // the plate starts, its stresses are averaged to, and it stops
  int is_whole;                            // else the plate is cut off where its end is no longer felt
  double lines[END_MOST_COLUMNS + 1];
  double edges[END_MOST_ROWS + 1];    // of the rows, where the plate has its full thickness
  double thinning[END_MOST_STATIONS]; // of the plate, at each line and the middle of each column
  EndRow row[END_MOST_ROWS];
} EndMesh;

// For a plate with an `adhesive`, on the top or bottom face of a rectangular section.
void end_mesh_lay_out(EndMesh *mesh, const Model *model, int reinforcement, bool right);

static inline double end_mesh_x(const EndMesh *mesh, int station) {
  return (mesh->lines[station / 2] + mesh->lines[(station + 1) / 2]) / 2;
}

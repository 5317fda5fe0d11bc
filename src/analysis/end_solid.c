// By Betti's theorem, the influence line of a mean stress is the response to that stress's own conjugate:
// a unit slip or opening over the averaging length, or a pair of forces that stretch it.
#include "analysis/end_solid.h"

#include "model/solid/mesh.h"
#include "solve/banded.h"

#include <stdlib.h>
#include <string.h>

enum { REMEMBERED = 4 };

typedef struct {
  const EndMesh *mesh;
  int first_node[END_MOST_STATIONS + 1];
  Banded matrix;
  double *vectors; // for each mean: the loads, and then the displacements
} Problem;

static bool has_plate(const EndMesh *mesh, int station) {
  return station >= 2 * mesh->end_line && station <= 2 * mesh->last_line;
}

// Levels are counted from the timber's far face, so that neighbours have near numbers with or without a
// plate.
static int freedom(const Problem *problem, int station, int level, int direction) {
  return 2 * (problem->first_node[station] + 2 * problem->mesh->rows - level) + direction;
}

static double *vector_of(const Problem *problem, int mean) {
  return problem->vectors + mean * problem->matrix.size;
}

static Quad quad_at(const Problem *problem, int column, int row, int freedoms[QUAD_FREEDOMS]) {
  const EndMesh *mesh = problem->mesh;
  Quad quad = {.moduli = mesh->row[row].moduli, .width = mesh->row[row].width, .net = 1};
  for (int n = 0; n < QUAD_NODES; n++) {
    int station = 2 * column + QUAD_STATION[n];
    double below_top = (mesh->edges[row + 1] - mesh->edges[row]) * (2 - QUAD_LEVEL[n]) / 2;
    quad.x[n] = end_mesh_x(mesh, station);
    quad.y[n] = mesh->edges[row + 1] - below_top * (row == END_PLATE_ROW ? mesh->thinning[station] : 1);
    for (int i = 0; i < 2; i++)
      freedoms[2 * n + i] = freedom(problem, station, 2 * row + QUAD_LEVEL[n], i);
  }
  return quad;
}

// The traction at a station is its force over its share of the length, so a station on the averaging
// length's inner edge counts in part.
static double share_in_mean(const EndMesh *mesh, int station) {
  int line = mesh->averaging_line;
  double share = station <= 2 * line;
  if (station == 2 * line && line < mesh->last_line)
    share = (mesh->lines[line] - mesh->lines[line - 1]) / (mesh->lines[line + 1] - mesh->lines[line - 1]);
  return share / (mesh->lines[line] * mesh->row[END_GLUE_ROW].width);
}

// Of a glue element against the timber, for one mean.
static void dislocate(const EndMesh *mesh, int column, int mean, double moved[QUAD_FREEDOMS]) {
  memset(moved, 0, QUAD_FREEDOMS * sizeof *moved);
  for (int n = 0; n < QUAD_NODES && mean <= MEAN_PEEL; n++)
    if (QUAD_LEVEL[n] == 2)
      moved[2 * n + mean] = share_in_mean(mesh, 2 * column + QUAD_STATION[n]);
}

// Of a plate element: the stretch on which its force does the work of its mean stress.
static void stretch(const EndMesh *mesh, int column, double moved[QUAD_FREEDOMS]) {
  const double *thinning = mesh->thinning + 2 * column;
  double area = mesh->row[END_PLATE_ROW].width * (mesh->edges[END_GLUE_ROW] - mesh->edges[END_PLATE_ROW]);
  double scale = (mesh->lines[column + 1] - mesh->lines[column]) / (area * mesh->lines[mesh->averaging_line]);
  const double along[3] = {0, (5 / thinning[0] + 8 / thinning[1] - 1 / thinning[2]) / 24,
                           (1 / thinning[0] + 4 / thinning[1] + 1 / thinning[2]) / 6};
  for (int n = 0; n < QUAD_NODES; n++) {
    moved[2 * n] = scale * along[QUAD_STATION[n]];
    moved[2 * n + 1] = 0;
  }
}

static void add_element(Problem *problem, int column, int row) {
  const EndMesh *mesh = problem->mesh;
  int freedoms[QUAD_FREEDOMS];
  double stiffness[QUAD_FREEDOMS][QUAD_FREEDOMS], moved[QUAD_FREEDOMS];
  const Quad quad = quad_at(problem, column, row, freedoms);
  quad_stiffness(&quad, stiffness);
  for (int i = 0; i < QUAD_FREEDOMS; i++)
    for (int j = 0; j < QUAD_FREEDOMS; j++)
      if (freedoms[i] >= freedoms[j])
        *banded_at(&problem->matrix, freedoms[i], freedoms[j]) += stiffness[i][j];
  for (int mean = 0; mean < END_MEANS; mean++) {
    if (row == mesh->skin_row && mean <= MEAN_PEEL)
      dislocate(mesh, column, mean, moved);
    else if (row == END_PLATE_ROW && mean == MEAN_PLATE && column < mesh->averaging_line)
      stretch(mesh, column, moved);
    else
      continue;
    for (int i = 0; i < QUAD_FREEDOMS; i++)
      for (int j = 0; j < QUAD_FREEDOMS; j++)
        vector_of(problem, mean)[freedoms[i]] += stiffness[i][j] * moved[j];
  }
}

static void assemble(Problem *problem) {
  const EndMesh *mesh = problem->mesh;
  for (int column = 0; column < mesh->columns; column++)
    for (int row = has_plate(mesh, 2 * column + 1) ? 0 : mesh->face_row; row < mesh->rows; row++)
      add_element(problem, column, row);
  // The timber's stress is taken from the change in length, which stays accurate where the stress is
  // singular.
  double force = mesh->row[mesh->face_row].E / mesh->lines[mesh->averaging_line];
  vector_of(problem, MEAN_TIMBER)[freedom(problem, 2 * mesh->averaging_line, 2 * mesh->face_row, 0)] = force;
  vector_of(problem, MEAN_TIMBER)[freedom(problem, 2 * mesh->end_line, 2 * mesh->face_row, 0)] = -force;
  // Each set of loads balances, so these three springs carry nothing, whatever their stiffness.
  const int held[] = {freedom(problem, 2 * mesh->end_line, 2 * mesh->face_row, 0),
                      freedom(problem, 2 * mesh->end_line, 2 * mesh->face_row, 1),
                      freedom(problem, 2 * mesh->last_line, 2 * mesh->face_row, 1)};
  for (int i = 0; i < 3; i++)
    *banded_at(&problem->matrix, held[i], held[i]) *= 2;
}

static void read_glue_lines(const Problem *problem, int column, int row, EndInfluence *influence) {
  const EndMesh *mesh = problem->mesh;
  int freedoms[QUAD_FREEDOMS];
  Quad quad = quad_at(problem, column, row, freedoms);
  double moved[END_MEANS][QUAD_FREEDOMS] = {0}, forces[QUAD_FREEDOMS];
  for (int mean = 0; mean < END_MEANS; mean++) {
    if (row == mesh->skin_row)
      dislocate(mesh, column, mean, moved[mean]);
    for (int i = 0; i < QUAD_FREEDOMS; i++)
      moved[mean][i] -= vector_of(problem, mean)[freedoms[i]];
    if (row != mesh->skin_row)
      continue;
    quad_respond(&quad, moved[mean], forces);
    for (int i = 0; i < QUAD_FREEDOMS; i++)
      if (QUAD_LEVEL[i / 2] == 2)
        influence->of_gap[2 * column + QUAD_STATION[i / 2]][i % 2][mean] += forces[i];
  }
  for (int place = 0; place < 3; place++) {
    for (int other = 0; other < 3; other++)
      quad.free_along[other] = other == place;
    quad_respond(&quad, (const double[QUAD_FREEDOMS]){0}, forces);
    for (int mean = 0; mean < END_MEANS; mean++)
      for (int i = 0; i < QUAD_FREEDOMS; i++)
        influence->of_glue_strain[2 * column + place][mean] += moved[mean][i] * forces[i];
  }
}

static void measure_timber(const EndMesh *mesh, EndInfluence *influence) {
  double first = 0, second = 0;
  for (int row = mesh->face_row; row < mesh->rows; row++) {
    double low = mesh->edges[row], high = mesh->edges[row + 1];
    double stiffness = mesh->row[row].E * mesh->row[row].width * (high - low);
    influence->axial += stiffness;
    first += stiffness * (low + high) / 2;
    second += stiffness * (low * low + low * high + high * high) / 3;
  }
  influence->centroid = first / influence->axial;
  influence->bending = second - first * influence->centroid;
}

// Beam theory's shear flow under a unit shear force, times each level's share of its row's height.
typedef struct {
  double share[END_MOST_ROWS][3];
} ShearFlow;

static ShearFlow shear_flow(const EndMesh *mesh, const EndInfluence *timber) {
  ShearFlow flow = {0};
  double below = 0;
  for (int row = mesh->face_row; row < mesh->rows; row++) {
    double low = mesh->edges[row] - timber->centroid, height = mesh->edges[row + 1] - mesh->edges[row];
    double stiffness = mesh->row[row].E * mesh->row[row].width / (2 * timber->bending);
    for (int level = 0; level < 3; level++) {
      double y = low + height * level / 2;
      flow.share[row][level] = simpson(level) * height * (below + stiffness * (low * low - y * y));
    }
    below += stiffness * (low * low - (low + height) * (low + height));
  }
  return flow;
}

static void read_force_lines(const Problem *problem, int station, const ShearFlow *flow,
                             EndInfluence *influence) {
  const EndMesh *mesh = problem->mesh;
  int rows = mesh->rows;
  double(*lines)[END_MEANS] = influence->of_force[station];
  for (int mean = 0; mean < END_MEANS; mean++) {
    const double *moved = vector_of(problem, mean);
    lines[ON_GLUED_FACE][mean] = moved[freedom(problem, station, 2 * mesh->face_row, 1)];
    lines[ON_FAR_FACE][mean] = moved[freedom(problem, station, 2 * rows, 1)];
    for (int row = mesh->face_row; row < rows; row++)
      for (int level = 0; level < 3; level++)
        lines[ON_SECTION][mean] +=
            flow->share[row][level] * moved[freedom(problem, station, 2 * row + level, 1)];
  }
}

// The work of the shear flow on the timber's shear strain.
static void read_shear_lines(const Problem *problem, int column, const ShearFlow *flow,
                             EndInfluence *influence) {
  const EndMesh *mesh = problem->mesh;
  for (int row = mesh->face_row; row < mesh->rows; row++) {
    int freedoms[QUAD_FREEDOMS];
    const Quad quad = quad_at(problem, column, row, freedoms);
    for (int mean = 0; mean < END_MEANS; mean++) {
      double moved[QUAD_FREEDOMS];
      PlaneStress stresses[QUAD_NODES];
      for (int i = 0; i < QUAD_FREEDOMS; i++)
        moved[i] = vector_of(problem, mean)[freedoms[i]];
      quad_stresses(&quad, moved, stresses);
      for (int n = 0; n < QUAD_NODES; n++)
        if (QUAD_STATION[n] != 1)
          influence->of_shear[column][QUAD_STATION[n] / 2][mean] +=
              flow->share[row][QUAD_LEVEL[n]] * stresses[n].shear / quad.moduli.shear;
    }
  }
}

static bool solve(const EndMesh *mesh, EndInfluence *influence) {
  Problem problem = {.mesh = mesh};
  int stations = 2 * mesh->columns + 1, levels = 2 * mesh->rows + 1;
  for (int station = 0; station < stations; station++)
    problem.first_node[station + 1] =
        problem.first_node[station] + levels - (has_plate(mesh, station) ? 0 : 2 * mesh->face_row);
  Banded *matrix = &problem.matrix;
  *matrix = (Banded){.size = 2 * problem.first_node[stations], .width = 2 * (2 * levels + 3)};
  matrix->values = calloc((size_t)matrix->size * (size_t)(matrix->width + END_MEANS), sizeof(double));
  if (!matrix->values)
    return false;
  problem.vectors = matrix->values + matrix->size * matrix->width;
  assemble(&problem);
  bool solved = banded_solve(matrix, problem.vectors, END_MEANS);
  memset(influence, 0, sizeof *influence);
  measure_timber(mesh, influence);
  const ShearFlow flow = shear_flow(mesh, influence);
  for (int column = 0; solved && column < mesh->columns; column++) {
    for (int row = END_GLUE_ROW; row < mesh->face_row && has_plate(mesh, 2 * column + 1); row++)
      read_glue_lines(&problem, column, row, influence);
    read_shear_lines(&problem, column, &flow, influence);
  }
  for (int station = 0; solved && station < stations; station++)
    read_force_lines(&problem, station, &flow, influence);
  free(matrix->values);
  return solved;
}

bool end_solid_influence(const EndMesh *mesh, EndInfluence *influence) {
  static _Thread_local struct {
    EndMesh mesh;
    EndInfluence influence;
  } known[REMEMBERED];
  static _Thread_local int oldest;
  for (int i = 0; i < REMEMBERED; i++)
    if (memcmp((const char *)&known[i].mesh, (const char *)mesh, sizeof *mesh) == 0) {
      *influence = known[i].influence;
      return true;
    }
  if (!solve(mesh, influence))
    return false;
  known[oldest].mesh = *mesh;
  known[oldest].influence = *influence;
  oldest = (oldest + 1) % REMEMBERED;
  return true;
}

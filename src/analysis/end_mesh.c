#include "analysis/end_mesh.h"

#include "model/joints.h"
#include "model/solid/build.h"

#include <string.h>

// An element's size grows by this share of its distance from the corner.
static const double GROWTH_ALONG = 1.1, GROWTH_OUTSIDE = 1.5, GROWTH_UP = 1.7;
// Of the elements at the corner, as a share of the averaging length.
static const double CORNER_ALONG = 0.03, CORNER_UP = 0.015;
// The most of the glue's thickness that its row next to the timber takes.
static const double SKIN = 0.2;
// The glue has one row for each such factor between that row and its whole thickness.
static const double GLUE_RATIO = 5.5;
// How far the mesh reaches, in lengths over which a disturbance fades by a factor of e.
static const double REACH_INSIDE = 6, REACH_OUTSIDE = 4;
// No column is shorter than this share of the one at the corner, as that would only cost digits.
static const double SLIVER = 0.1;

enum { MOST_FOCI = 5, PACES = 8, KINKS = 3 };

// Elements have a given size at each focus, and grow away from it.
typedef struct {
  double growth;
  int count;
  struct {
    double at, size;
  } foci[MOST_FOCI];
} Grading;

static void add_focus(Grading *grading, double at, double size) {
  grading->foci[grading->count].at = at;
  grading->foci[grading->count++].size = size;
}

// Walks a small share of an element.
static double walk(const Grading *grading, double from) {
  double size = INFINITY;
  for (int i = 0; i < grading->count; i++)
    size = fmin(size, grading->foci[i].size + grading->growth * fabs(from - grading->foci[i].at));
  return from + size / PACES;
}

// Adds edges after `edges[count]`, up to `to`, and returns the new count.
static int divide(double *edges, int count, double to, const Grading *grading) {
  double from = edges[count], at = from;
  if (to <= from)
    return count;
  int paces = 0;
  for (; at < to; paces++)
    at = walk(grading, at);
  int divisions = (int)fmin(ceil((double)paces / PACES), END_MOST_DIVISIONS);
  at = from;
  for (int i = 1, pace = 0; i < divisions; i++) {
    for (; pace < paces * i / divisions; pace++)
      at = walk(grading, at);
    edges[++count] = at;
  }
  edges[++count] = to;
  return count;
}

// So that the two ends of a symmetric beam, whose lengths differ by round-off, are one problem.
static double rounded(double length) {
  return (float)length;
}

// From the plate's end to `last`, with a line at the averaging length. `kinks` get lines too, unless they
// would leave a sliver.
static void divide_plate(EndMesh *mesh, double averaging, double last, const double kinks[KINKS],
                         const Grading *grading) {
  int count = mesh->end_line;
  for (double at = 0; at < last;) {
    double next = at < averaging ? averaging : last, stop = next;
    for (int i = 0; i < KINKS; i++)
      if (kinks[i] < next && fmin(kinks[i] - at, stop - kinks[i]) > SLIVER * grading->foci[0].size)
        next = kinks[i];
    count = divide(mesh->lines, count, next, grading);
    mesh->averaging_line = next == averaging ? count : mesh->averaging_line;
    at = next;
  }
  mesh->columns = mesh->last_line = count;
}

static void lay_out_along(EndMesh *mesh, const Model *model, int r, bool right, double scale) {
  const Reinforcement *plate = &model->input->reinforcements[r];
  const Joint joint = joint_describe(model->input, r);
  double length = rounded(plate->to - plate->from), corner = CORNER_ALONG * scale;
  double averaging = plate->averaging_length < length - SLIVER * corner ? plate->averaging_length : length;
  // Of a stress that has no resultant, in an orthotropic strip (Saint-Venant's principle).
  double fading =
      joint.beam_depth * sqrt(joint.timber->E / material_shear_modulus(joint.timber)) / (2 * M_PI);
  double transfer = joint_shear_length(&model->cross, r, model->bonds[r].shear.stiffness, 1);
  double reach = averaging + REACH_INSIDE * fmax(fading, transfer);
  double margins[2] = {rounded(plate->from), rounded(model->input->beam.length - plate->to)};
  for (int side = 0; side < 2; side++)
    margins[side] = margins[side] < SLIVER * corner ? 0 : fmin(margins[side], REACH_OUTSIDE * fading);
  mesh->is_whole = length <= reach;

  Grading grading = {.growth = GROWTH_OUTSIDE};
  add_focus(&grading, 0, corner);
  if (mesh->is_whole) // the far corner is felt the less, the farther off it is
    add_focus(&grading, length, fmax(corner, length * length / reach / 2));
  const Grading outside = grading;
  grading.growth = GROWTH_ALONG;
  add_focus(&grading, averaging, averaging / 2);
  // A step of prestress is a small end of its own, which counts most beside the averaging length's edge.
  double kinks[KINKS] = {plate->taper.length, NAN, NAN};
  int steps = plate->prestress_grading.length > 0 ? (int)fmax(1, plate->prestress_grading.steps) : 0;
  for (int i = 0; i < 2 && steps > 0; i++) {
    double plateau = plate->prestress_grading.length / steps,
           step = fmin(floor(averaging / plateau), steps) + i;
    if (step >= 1 && step <= steps) {
      kinks[1 + i] = step * plateau;
      add_focus(&grading, step * plateau, fmax(scale / 4, fabs(step * plateau - averaging) / 2));
    }
  }

  mesh->lines[0] = -margins[right];
  mesh->end_line = divide(mesh->lines, 0, 0, &outside);
  divide_plate(mesh, averaging, fmin(length, reach), kinks, &grading);
  if (mesh->is_whole)
    mesh->columns = divide(mesh->lines, mesh->columns, length + margins[!right], &outside);

  Reinforcement from_end = *plate;
  from_end.from = 0;
  from_end.to = length;
  for (int station = 2 * mesh->end_line; station <= 2 * mesh->last_line; station++)
    mesh->thinning[station] = piece_thinning(&from_end, end_mesh_x(mesh, station));
}

static EndRow row_of(double width, double E, double E_across, double G, double poisson) {
  return (EndRow){width, E, plane_moduli(E, E_across, G, poisson)};
}

// Laminations work side by side along the grain, and one after another across it and in shear.
static EndRow timber_row(const Case *input, double low, double high) {
  const CaseSection *section = &input->beam.section;
  double E = 0, across = 0, shear = 0, poisson = 0, top = 0;
  for (int i = 0; i < section->lamination_count; i++) {
    const Material *material = &input->materials[section->laminations[i].material].properties;
    double bottom = top;
    top += section->laminations[i].thickness;
    double share = fmax(0, fmin(top, high) - fmax(bottom, low)) / (high - low);
    E += share * material->E;
    across += share / material_modulus_across(material);
    shear += share / material_shear_modulus(material);
    poisson += share * material->poisson;
  }
  return row_of(section->width, E, 1 / across, 1 / shear, poisson);
}

// Two rows, and more where the averaging length is as short as the glue is thick.
static void divide_glue(EndMesh *mesh, double thickness, double corner) {
  double skin = fmin(SKIN * thickness, corner);
  int rows = 2;
  while (rows < END_MOST_GLUE_ROWS && skin * pow(GLUE_RATIO, rows) < thickness)
    rows++;
  mesh->face_row = END_GLUE_ROW + rows;
  mesh->skin_row = mesh->face_row - 1;
  for (int i = 0; i + 1 < rows; i++) {
    mesh->edges[mesh->skin_row - i] = -skin * pow(thickness / skin, i / (rows - 1.0));
    mesh->row[mesh->skin_row - i] = mesh->row[END_GLUE_ROW];
  }
}

static void lay_out_up(EndMesh *mesh, const Case *input, const Reinforcement *plate, double scale) {
  const CaseBond *bond = &input->bonds[plate->bond];
  const Material *own = &input->materials[plate->material].properties;
  double depth = input->beam.section.depth, E = bond->adhesive.E, G = bond->adhesive.G;
  mesh->edges[END_PLATE_ROW] = -bond->adhesive.thickness - plate->extent;
  mesh->edges[END_GLUE_ROW] = -bond->adhesive.thickness;
  mesh->row[END_PLATE_ROW] = row_of(plate->area / plate->extent, own->E, material_modulus_across(own),
                                    material_shear_modulus(own), own->poisson);
  mesh->row[END_GLUE_ROW] = row_of(plate->perimeter, E, E, G, fmin(0.5, fmax(0, E / (2 * G) - 1)));
  divide_glue(mesh, bond->adhesive.thickness, CORNER_ALONG * scale);
  mesh->rows = divide(mesh->edges, mesh->face_row, depth, &(Grading){GROWTH_UP, 1, {{0, CORNER_UP * scale}}});
  for (int row = mesh->face_row; row < mesh->rows; row++) {
    double near = mesh->edges[row], far = mesh->edges[row + 1];
    mesh->row[row] =
        plate->face == FACE_TOP ? timber_row(input, depth - far, depth - near) : timber_row(input, near, far);
  }
}

void end_mesh_lay_out(EndMesh *mesh, const Model *model, int reinforcement, bool right) {
  const Reinforcement *plate = &model->input->reinforcements[reinforcement];
  double scale = fmin(fmin(plate->averaging_length, rounded(plate->to - plate->from)),
                      model->input->beam.section.depth / 10);
  memset(mesh, 0, sizeof *mesh);
  lay_out_along(mesh, model, reinforcement, right, scale);
  lay_out_up(mesh, model->input, plate, scale);
}

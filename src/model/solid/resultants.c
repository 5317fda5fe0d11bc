#include "model/solid/resultants.h"

#include "model/solid/build.h"
#include "model/solid/links.h"

// A nominal stress under this share of the real one, as under prestress alone, gives no useful factor.
static const double LEAST_NOMINAL = 0.05;
// Nor does one under this share of the largest in the solid, which is round-off.
static const double NO_STRESS = 1e-6;

// An element's node at each station and level.
static const int NODE_AT[3][3] = {{0, 7, 3}, {4, 8, 6}, {1, 5, 2}};

static void add_rows(const Solid *solid, Cut cut, int column, SectionForces *sum) {
  const SolidMesh *mesh = &solid->mesh;
  const int *nodes = NODE_AT[cut.station - 2 * column];
  for (int row = cut.row; row < cut.row + cut.rows; row++) {
    int e = block_element(cut.block, column, row);
    const SolidElement *element = &mesh->elements[e];
    double area = mesh->regions[element->region].width *
                  (mesh->nodes[element->nodes[nodes[2]]][1] - mesh->nodes[element->nodes[nodes[0]]][1]);
    for (int level = 0; level < 3; level++) {
      const PlaneStress *stress = &solid->stresses[e][nodes[level]];
      double force = simpson(level) * area * element->net * stress->along;
      sum->axial += force;
      sum->moment -= force * (mesh->nodes[element->nodes[nodes[level]]][1] - solid->axis);
      sum->shear -= simpson(level) * area * stress->shear;
    }
  }
}

SectionForces solid_beam_forces(const Solid *solid, int column, int place) {
  SectionForces sum = {0};
  add_rows(solid, (Cut){&solid->beam, 2 * column + place, 0, solid->beam.rows}, column, &sum);
  return sum;
}

SectionForces solid_piece_forces(const Solid *solid, int reinforcement, int column, int place) {
  const Layer *layer = &solid->layers[reinforcement];
  SectionForces sum = {0};
  if (layer_acts_in(layer, column))
    add_rows(solid, (Cut){&layer->block, 2 * column + place, layer->own_row, layer->own_rows}, column, &sum);
  return sum;
}

SectionForces solid_section_forces(const Solid *solid, int column, int place) {
  SectionForces sum = solid_beam_forces(solid, column, place);
  for (const Layer *layer = solid->layers; layer < solid->layers + solid->input->reinforcement_count; layer++)
    if (layer_acts_in(layer, column))
      add_rows(solid, (Cut){&layer->block, 2 * column + place, 0, layer->block.rows}, column, &sum);
  return sum;
}

PlaneStrain solid_plane_strain(const Solid *solid, int column, int place) {
  const CutStiffness section =
      cut_stiffness(&solid->mesh, (Cut){&solid->beam, 2 * column + 1, 0, solid->beam.rows});
  const SectionForces forces = solid_beam_forces(solid, column, place);
  return (PlaneStrain){section.centroid, forces.axial / section.axial,
                       (forces.moment + forces.axial * (section.centroid - solid->axis)) / section.bending};
}

// The columns from `first` up to `last`, which is not among them.
typedef struct {
  int first, last;
  double length;
} Span;

static Span span_from(const SolidMesh *mesh, double x, double distance) {
  int first = mesh_nearest_line(mesh, fmin(x, x + distance)),
      last = mesh_nearest_line(mesh, fmax(x, x + distance));
  return (Span){first, last, mesh->lines[last] - mesh->lines[first]};
}

// The beam's row at the face that a layer lies on, or at the middle of its height.
static int row_beside(const Solid *solid, const Layer *layer) {
  int row = layer->beam_row + layer->beam_rows / 2;
  return row < solid->beam.rows ? row : solid->beam.rows - 1;
}

// From the change in length, which stays accurate where the stress is singular.
static double mean_stress_along(const Solid *solid, const Layer *layer, Span span) {
  const Cut cut = {&solid->beam, 0, layer->beam_row, layer->beam_rows};
  double(*nodes)[2] = solid->mesh.nodes;
  double stretch = 0, height = 0;
  for (int row = cut.row; row < cut.row + cut.rows || row == cut.row; row++)
    for (int level = 2 * row; level <= 2 * row + (cut.rows ? 2 : 0); level++) {
      double weight = cut.rows ? simpson(level - 2 * row) * (nodes[2 * row + 2][1] - nodes[2 * row][1]) : 1;
      stretch += weight * (solid->displacement[2 * block_node(cut.block, 2 * span.last, level)] -
                           solid->displacement[2 * block_node(cut.block, 2 * span.first, level)]);
      height += weight;
    }
  int e = block_element(&solid->beam, span.first, row_beside(solid, layer));
  double free = solid->free[e].along[0] + solid->pending_share * solid->pending[e].along[0];
  return solid->mesh.regions[solid->mesh.elements[e].region].E * (stretch / (height * span.length) - free);
}

static double nominal_stress(const Solid *solid, int r, Span span) {
  const SolidMesh *mesh = &solid->mesh;
  const Layer *layer = &solid->layers[r];
  double y = fmin(fmax(solid->input->reinforcements[r].height, 0), solid->input->beam.section.depth),
         strain = 0;
  for (int column = span.first; column < span.last; column++)
    strain += mesh_column_length(mesh, column) * plane_strain_at(solid_plane_strain(solid, column, 1), y);
  int e = block_element(&solid->beam, span.first, row_beside(solid, layer));
  return mesh->regions[mesh->elements[e].region].E * strain / span.length;
}

static double largest_stress_along(const Solid *solid) {
  double largest = 0;
  for (int e = 0; e < solid->mesh.element_count; e++)
    largest = fmax(largest, fabs(solid->stresses[e][NODE_AT[1][1]].along));
  return largest;
}

static double concentration(const Solid *solid, int r, bool right) {
  double length = averaging_length(solid, r);
  const Span outside = span_from(&solid->mesh, solid->layers[r].tips[right], right ? length : -length);
  if (outside.length < length * (1 - 1e-4))
    return NAN;
  double real = mean_stress_along(solid, &solid->layers[r], outside),
         nominal = nominal_stress(solid, r, outside);
  double least = fmax(LEAST_NOMINAL * fabs(real), NO_STRESS * largest_stress_along(solid));
  return fabs(nominal) > least ? real / nominal : NAN;
}

// Between the links of the column that holds `x`, which is among those of `span`.
static double separation_at(const SolidMesh *mesh, const Layer *layer, Span span, double x, int mode) {
  int column = span.first;
  while (column + 1 < span.last && mesh->lines[column + 1] < x)
    column++;
  double s = 2 * (x - mesh->lines[column]) / mesh_column_length(mesh, column) - 1, separation = 0;
  const double shapes[3] = {s * (s - 1) / 2, 1 - s * s, s * (s + 1) / 2};
  for (int place = 0; place < 3; place++)
    separation += shapes[place] * layer_link(layer, column, place)->separation[mode];
  return separation;
}

// Virtual crack closure. Each link ahead of the tip gives up the work already done on it, and half its
// traction times the way to the separation that there is `length` behind it. That is the usual rule for a
// stiff bond, and tends to the J integral of a cohesive one.
static void close_crack(const Solid *solid, int r, bool right, double length, double energy[BOND_MODES]) {
  const SolidMesh *mesh = &solid->mesh;
  const Reinforcement *piece = &solid->input->reinforcements[r];
  const Layer *layer = &solid->layers[r];
  double tip = layer->tips[right], outward = right ? 1 : -1;
  const Span ahead = span_from(mesh, tip, -outward * length);
  const Span crack = span_from(mesh, tip, (right ? piece->to : piece->from) - tip);
  energy[SHEAR] = energy[PEEL] = 0;
  for (int column = ahead.first; column < ahead.last; column++)
    for (int place = 0; place < 3; place++) {
      const Link *link = layer_link(layer, column, place);
      double behind = mesh_station_x(mesh, 2 * column + place) + outward * ahead.length;
      double weight = simpson(place) * mesh_column_length(mesh, column) / ahead.length;
      for (int mode = 0; mode < BOND_MODES; mode++) {
        double apart = separation_at(mesh, layer, crack, behind, mode);
        apart = mode == PEEL ? fmax(0, apart) : apart;
        energy[mode] += weight * (link->dissipated[mode] + link->response.traction[mode] * apart / 2);
      }
    }
  energy[PEEL] = layer->kind == LAYER_ON_FACE ? fmax(0, energy[PEEL]) : 0;
}

static void measure_crack(const Solid *solid, int r, bool right, EndStresses *end) {
  double energy[BOND_MODES], shortest = closure_length(&solid->layers[r]);
  close_crack(solid, r, right, shortest, energy);
  end->release_rate = energy[SHEAR] + energy[PEEL];
  close_crack(solid, r, right, fmax(shortest, mode_length(solid, r, right)), energy);
  double shear = fmax(0, energy[SHEAR]);
  end->shear_share = end->release_rate > 0 ? shear / (shear + energy[PEEL]) : NAN;
}

EndStresses solid_end_stresses(const Solid *solid, int reinforcement, bool right) {
  const SolidMesh *mesh = &solid->mesh;
  const Reinforcement *piece = &solid->input->reinforcements[reinforcement];
  const Layer *layer = &solid->layers[reinforcement];
  const Span span =
      span_from(mesh, layer->tips[right], (right ? -1 : 1) * averaging_length(solid, reinforcement));
  const SolidRegion *timber =
      &mesh->regions[mesh->elements[block_element(&solid->beam, span.first, row_beside(solid, layer))]
                         .region];
  EndStresses end = {.x = layer->tips[right],
                     .timber_material = timber->material,
                     .concentration = concentration(solid, reinforcement, right),
                     .release_rate = NAN,
                     .shear_share = NAN};
  for (int column = span.first; column < span.last; column++)
    for (int place = 0; place < 3; place++) {
      double weight = simpson(place) * mesh_column_length(mesh, column) / span.length;
      const double *traction = layer_worst_link(layer, column, place)->response.traction;
      double shear = link_shear(layer, traction);
      end.timber.shear += weight * (layer->kind == LAYER_ON_SIDES ? fabs(shear) : shear);
      end.timber.across += weight * traction[PEEL];
      end.piece_along += weight * solid_piece_forces(solid, reinforcement, column, place).axial /
                         (piece->area * piece_thinning(piece, mesh_station_x(mesh, 2 * column + place)));
    }
  bool on_face = layer->kind == LAYER_ON_FACE;
  end.timber.along = mean_stress_along(solid, layer, span) +
                     (on_face ? timber->poisson * end.timber.across * piece->perimeter / timber->width : 0);
  // A sheet that cannot slip takes up its force at its very edge.
  end.timber.shear = layer->kind == LAYER_ON_SIDES && layer->is_tied ? NAN : fabs(end.timber.shear);
  end.timber.across = on_face ? end.timber.across : NAN;
  if (end.x != (right ? piece->to : piece->from) && layer->kind != LAYER_ON_SIDES)
    measure_crack(solid, reinforcement, right, &end);
  return end;
}

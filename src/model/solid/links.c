// A link at each node of a bond, on Simpson's share of its area. The sum of their forces is then exactly the
// force that the piece takes up, however singular the stress at its corner.
#include "model/solid/links.h"

#include "model/solid/build.h"

#include <math.h>

// Each is as stiff as a layer of the beam's material of this share of the depth: a tie along the grain, and
// contact across it. A stiffer contact would cost the condensed solid its digits.
static const double TIE = 1e-5, CONTACT = 2e-3;

static double tie_stiffness(const Solid *solid) {
  return solid->mesh.regions[0].E / (TIE * solid->input->beam.section.depth);
}

static double contact_stiffness(const Solid *solid) {
  return solid->mesh.regions[0].moduli.across / (CONTACT * solid->input->beam.section.depth);
}

static bool is_unbonded(const Solid *solid, int r, int column) {
  const Reinforcement *piece = &solid->input->reinforcements[r];
  double x = mesh_station_x(&solid->mesh, 2 * column + 1);
  for (const Interval *gap = piece->unbonded; gap < piece->unbonded + piece->unbonded_count; gap++)
    if (gap->from < x && x < gap->to)
      return true;
  return false;
}

// Neighbouring columns share their links, unless one is unbonded and the other not.
static bool number_links(Solid *solid, int r) {
  Layer *layer = &solid->layers[r];
  const Block *block = &layer->block;
  layer->levels = layer->kind == LAYER_ON_SIDES ? 2 * block->rows + 1 : 1;
  layer->first_link = ARENA_NEW(solid->arena, int, block->columns);
  for (int i = 0; layer->first_link && i < block->columns; i++) {
    int column = block->first_column + i;
    bool shares = i > 0 && is_unbonded(solid, r, column) == is_unbonded(solid, r, column - 1);
    layer->first_link[i] = layer->link_count - shares * layer->levels;
    layer->link_count = layer->first_link[i] + 3 * layer->levels;
  }
  solid->link_count += layer->link_count;
  return layer->first_link != NULL;
}

// A point off the beam's face turns with the beam's whole depth.
static Measure beside_face(Solid *solid, Cut face, double gap, int direction, double sign) {
  double share = gap / solid->input->beam.section.depth;
  Measure near =
      measure_mean(&solid->mesh, face, direction, sign * (direction == 0 ? 1 + share : 1), solid->arena);
  if (gap == 0)
    return near;
  face.row = solid->beam.rows - face.row;
  return measure_sum(near, direction == 0 ? -share : 0,
                     measure_mean(&solid->mesh, face, direction, sign, solid->arena), solid->arena);
}

static bool join(Solid *solid, int r, int station, int level, Link *link) {
  const Layer *layer = &solid->layers[r];
  bool top = layer->kind == LAYER_ON_FACE && solid->input->reinforcements[r].face == FACE_TOP;
  Cut own = {&layer->block, station, 0, layer->own_rows};
  Cut beam = {&solid->beam, station, layer->beam_row, layer->beam_rows};
  if (layer->kind != LAYER_LET_IN) {
    own.row = layer->kind == LAYER_ON_FACE && !top ? layer->block.rows : 0;
    own.rows = beam.rows = 0;
  }
  for (int mode = 0; mode < BOND_MODES; mode++) {
    double sign = mode == SHEAR || top ? 1 : -1;
    Measure *measure = &link->measure[mode];
    *measure = measure_sum(measure_mean(&solid->mesh, own, mode, sign, solid->arena), -1,
                           beside_face(solid, beam, layer->gap, mode, sign), solid->arena);
    if (!measure->terms)
      return false;
    for (int i = 0; i < measure->count; i++)
      measure->terms[i].node += level;
  }
  return true;
}

static void set_stiffness(const Solid *solid, const Layer *layer, Link *link) {
  const BondLaw *law = bond_law(&layer->bond);
  double *stiffness = link->stiffness, tie = tie_stiffness(solid);
  stiffness[SHEAR] = layer->is_tied ? tie : law->initial_stiffness(&layer->bond, SHEAR);
  stiffness[PEEL] =
      layer->is_tied || !layer->bond.has_peel ? tie : law->initial_stiffness(&layer->bond, PEEL);
  if (layer->kind == LAYER_ON_SIDES)
    stiffness[PEEL] = stiffness[SHEAR];
  if (link->unbonded) {
    stiffness[SHEAR] = 0;
    stiffness[PEEL] = layer->kind == LAYER_LET_IN ? tie : 0;
  }
}

// The share of the bonded perimeter that one level of links stands for.
static double level_share(const Solid *solid, const Layer *layer, int level) {
  if (layer->levels == 1)
    return 1;
  double(*nodes)[2] = solid->mesh.nodes + layer->block.first_node;
  int last = layer->levels - 1, reach = level % 2 ? 1 : 2;
  double around =
      nodes[level + reach > last ? last : level + reach][1] - nodes[level < reach ? 0 : level - reach][1];
  return simpson(level % 2) * around / (nodes[last][1] - nodes[0][1]);
}

static bool fill_links(Solid *solid, int r) {
  const Layer *layer = &solid->layers[r];
  const Block *block = &layer->block;
  for (int column = block->first_column; column < block->first_column + block->columns; column++)
    for (int i = 0; i < 3 * layer->levels; i++) {
      int place = i / layer->levels, level = i % layer->levels;
      Link *link = layer_link(layer, column, place) + level;
      if (link->area == 0 && !join(solid, r, 2 * column + place, level, link))
        return false;
      link->reinforcement = r;
      link->x = mesh_station_x(&solid->mesh, 2 * column + place);
      link->unbonded = is_unbonded(solid, r, column);
      link->area += simpson(place) * mesh_column_length(&solid->mesh, column) *
                    level_share(solid, layer, level) * solid->input->reinforcements[r].perimeter;
      set_stiffness(solid, layer, link);
    }
  return true;
}

bool links_build(Solid *solid, Error *error) {
  int count = solid->input->reinforcement_count;
  for (int r = 0; r < count; r++)
    if (!number_links(solid, r))
      return fail_out_of_memory(error);
  Link *next = solid->links = ARENA_NEW(solid->arena, Link, solid->link_count);
  for (int r = 0; next && r < count; r++) {
    solid->layers[r].links = next;
    next = fill_links(solid, r) ? next + solid->layers[r].link_count : NULL;
  }
  return next || fail_out_of_memory(error);
}

bool link_can_change(const Solid *solid, const Link *link) {
  const Layer *layer = &solid->layers[link->reinforcement];
  return link->unbonded ? layer->kind == LAYER_ON_FACE : bond_law(&layer->bond)->can_fail;
}

static void add_spring(BondResult *response, int mode, double stiffness, double separation) {
  response->tangent[mode][mode] = stiffness;
  response->traction[mode] = stiffness * separation;
  response->stored += stiffness * separation * separation / 2;
}

void link_respond(const Solid *solid, Link *link, TangentKind kind) {
  const Layer *layer = &solid->layers[link->reinforcement];
  const Bond *bond = &layer->bond;
  const double *separation = link->separation;
  BondResult *response = &link->response;
  if (!layer->placed || link->unbonded || !bond_law(bond)->can_fail) {
    bool touches = layer->placed && link->unbonded && layer->kind == LAYER_ON_FACE && separation[PEEL] < 0;
    *response = (BondResult){0};
    add_spring(response, SHEAR, link->stiffness[SHEAR], separation[SHEAR]);
    add_spring(response, PEEL, touches ? contact_stiffness(solid) : link->stiffness[PEEL], separation[PEEL]);
  } else if (layer->kind == LAYER_ON_SIDES) {
    *response = bond_respond_in_plane(bond, &link->history, separation, kind);
  } else if (bond->has_peel) {
    *response = bond->law->respond(bond, &link->history, separation, kind);
  } else {
    *response = bond->law->respond(bond, &link->history, (double[]){separation[SHEAR], 0}, kind);
    add_spring(response, PEEL, link->stiffness[PEEL], separation[PEEL]);
  }
}

double link_shear(const Layer *layer, const double values[BOND_MODES]) {
  return layer->kind == LAYER_ON_SIDES ? copysign(hypot(values[SHEAR], values[PEEL]), values[SHEAR])
                                       : values[SHEAR];
}

const Link *layer_worst_link(const Layer *layer, int column, int place) {
  const Link *first = layer_link(layer, column, place), *worst = first;
  for (const Link *link = first + 1; link < first + layer->levels; link++)
    if (fabs(link_shear(layer, link->response.traction)) > fabs(link_shear(layer, worst->response.traction)))
      worst = link;
  return worst;
}

// How each reinforcement is joined to the solid (docs/solid.md, "Bonds").
#include "model/joints.h"
#include "model/solid/build.h"

#include <math.h>

// A cohesive line beside a region of glue is this much stiffer than the glue, at least.
static const double OVER_GLUE = 20;
// And it fails at no less than this many times the separation at its strength.
static const double LEAST_DUCTILITY = 10;

// Equal ratios of failure to onset separation make a mixed mode dissipate the energy of the
// Benzeggagh-Kenane rule, even as its mixture changes on the way.
static void stiffen_beside_glue(Bond *bond, const CaseBond *given) {
  const double glue[BOND_MODES] = {given->adhesive.G / given->adhesive.thickness,
                                   given->adhesive.E / given->adhesive.thickness};
  double ratio = LEAST_DUCTILITY, brittle[BOND_MODES] = {NAN, NAN};
  for (int mode = 0; mode < (bond->has_peel ? BOND_MODES : 1); mode++) {
    brittle[mode] = bond_mode(bond, mode)->strength / bond->law->failure_separation(bond, mode);
    ratio = fmax(ratio, OVER_GLUE * glue[mode] / brittle[mode]);
  }
  bond->shear.stiffness = ratio * brittle[SHEAR];
  bond->peel.stiffness = ratio * brittle[PEEL];
}

// The beam's spring holds the glue and all of the timber's flexibility. The solid has the part that lies in
// its plane, so that is taken out: it is the flexibility of a piece as wide as the beam, with no glue.
static double stiffness_across_width(const Case *input, int r, const CaseBond *given) {
  const Adhesive glue = {given->adhesive.E, given->adhesive.G, given->adhesive.thickness};
  Joint joint = joint_describe(input, r);
  double whole = 1 / bond_from_adhesive(given->properties, glue, &joint).shear.stiffness;
  joint.size_across = joint.beam_width;
  double plane =
      1 / bond_from_adhesive(given->properties, (Adhesive){glue.E, glue.G, 0}, &joint).shear.stiffness;
  return 1 / fmax(whole - plane, glue.thickness / glue.G);
}

static bool choose_bond(const Case *input, int r, Layer *layer, Error *error) {
  const Reinforcement *piece = &input->reinforcements[r];
  layer->is_tied = piece->bond < 0;
  if (piece->bond < 0)
    return true;
  const CaseBond *given = &input->bonds[piece->bond];
  Bond *bond = &layer->bond;
  *bond = given->properties;
  if (isnan(given->adhesive.thickness) || bond->law->implies_stiffness)
    return true;
  if (layer->kind != LAYER_ON_FACE) {
    bond->shear.stiffness = stiffness_across_width(input, r, given);
    return joint_check_energy(input, r, bond, error);
  }
  layer->has_glue = true;
  layer->is_tied = !bond->law->can_fail;
  if (bond->law->can_fail)
    stiffen_beside_glue(bond, given);
  return true;
}

// A share of the lengths over which the bond softens: in shear against the piece's stretching, and in peel
// against its bending.
static double front_size(const Solid *solid, int r) {
  const Reinforcement *piece = &solid->input->reinforcements[r];
  const Bond *bond = &solid->layers[r].bond;
  if (!bond_law(bond)->can_fail)
    return INFINITY;
  const Joint joint = joint_describe(solid->input, r);
  double beam = joint.timber->E * joint.beam_width * joint.beam_depth, depth = joint.beam_depth;
  double arm = piece->height / depth - 0.5,
         compliance = 1 / joint.axial_stiffness + (1 + 12 * arm * arm) / beam;
  double slope = pow(bond->shear.strength - bond->friction, 2) / (2 * bond->shear.energy);
  double size =
      fmin(1 / sqrt(slope * piece->perimeter * compliance), sqrt(joint.timber->E * joint.timber->G) / slope) /
      6;
  if (!bond->has_peel)
    return size;
  double bending = 1 / (1 / joint.bending_stiffness + 12 / (beam * depth * depth));
  slope = bond->peel.strength * bond->peel.strength / (2 * bond->peel.energy);
  return fmin(size, pow(4 * bending / (slope * piece->perimeter), 0.25) / 1.5);
}

double averaging_length(const Solid *solid, int reinforcement) {
  const Layer *layer = &solid->layers[reinforcement];
  return fmin(solid->input->reinforcements[reinforcement].averaging_length, layer->tips[1] - layer->tips[0]);
}

double mode_length(const Solid *solid, int reinforcement, bool right) {
  const double STATED = 2; // mm
  const Reinforcement *piece = &solid->input->reinforcements[reinforcement];
  const Layer *layer = &solid->layers[reinforcement];
  double crack = right ? piece->to - layer->tips[1] : layer->tips[0] - piece->from;
  return fmin(STATED, fmin(crack, layer->tips[1] - layer->tips[0]) / 2);
}

static double corner_size(const Solid *solid, int r) {
  const Reinforcement *piece = &solid->input->reinforcements[r];
  const Layer *layer = &solid->layers[r];
  double length = fmin(averaging_length(solid, r), solid->input->beam.section.depth / 10);
  // A tie has finer elements nested inside these, and a bond that can fail has no sharp peak.
  bool is_coarse = piece->unbonded_count == 0 && (layer->is_tied || bond_law(&layer->bond)->can_fail);
  double parts = is_coarse ? 40 : 200;
  double size = layer->kind == LAYER_ON_FACE ? fmin(length / parts, piece_height(piece) / 2) : length / 20;
  for (int i = 0; i < piece->unbonded_count; i++)
    size = fmin(size, (piece->unbonded[i].to - piece->unbonded[i].from) / 40);
  return size;
}

bool layers_describe(Solid *solid, Error *error) {
  const Case *input = solid->input;
  solid->layers = ARENA_NEW(solid->arena, Layer, input->reinforcement_count);
  if (!solid->layers)
    return fail_out_of_memory(error);
  for (int r = 0; r < input->reinforcement_count; r++) {
    const Reinforcement *piece = &input->reinforcements[r];
    Layer *layer = &solid->layers[r];
    layer->kind = !piece->external ? LAYER_LET_IN : LAYER_ON_FACE;
    if (piece->external && piece->face == FACE_SIDES)
      layer->kind = piece->extent > 0 ? LAYER_ON_SIDES : LAYER_LET_IN;
    layer->tips[0] = piece->from;
    layer->tips[1] = piece->to;
    for (const Interval *gap = piece->unbonded; gap < piece->unbonded + piece->unbonded_count; gap++) {
      layer->tips[0] = gap->from == piece->from ? gap->to : layer->tips[0];
      layer->tips[1] = gap->to == piece->to ? gap->from : layer->tips[1];
    }
    if (!choose_bond(input, r, layer, error))
      return false;
    // Links that stand for the glue lie in the middle of it, as the beam model's do.
    layer->gap =
        layer->kind == LAYER_ON_FACE && !layer->has_glue && !layer->is_tied ? piece->glue_line / 2 : 0;
    layer->corner_size = corner_size(solid, r);
    layer->front_size = front_size(solid, r);
  }
  return true;
}

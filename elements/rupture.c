#include "elements/rupture.h"

// Reinforcement that carries this share of a section's tension bridges in full. It is that of 0.3% of glass
// near the face, the least in the tests that the bridging factor comes from.
static const double FULL_SHARE = 0.02;

// A piece's share of the section's tension. It counts by how near the piece lies to the stretched face.
static inline double piece_tension_share(const Section *section, const Piece *piece) {
  double strain = section->deformation[AXIAL] - section->body->free_strain,
         curvature = section->deformation[BENDING] - section->body->free_curvature;
  double at_face = strain - curvature * (curvature > 0 ? section->bottom : section->top);
  if (!piece_is_whole(piece) || piece->part.response.force <= 0 || at_face <= 0)
    return 0;
  double nearness = (strain - curvature * fibres_centroid(piece->part.fibres)) / at_face;
  // With the lever arm of an elastic rectangle.
  double tension = 1.5 * fabs(section->force[BENDING]) / (section->top - section->bottom) +
                   greater(section->force[AXIAL], 0);
  return nearness > 0 ? lesser(1, piece->part.response.force * lesser(1, nearness) / tension) : 0;
}

static double tension_share(const Section *section) {
  double share = 0;
  for (int i = 0; i < section->piece_count; i++)
    share += piece_tension_share(section, &section->pieces[i]);
  return lesser(1, share);
}

// No force makes up for a loose bond: an anchored tendon carries much, and holds no knot together.
HOT double section_bridging(const Section *section) {
  double bridging = 0;
  for (const Piece *piece = section->pieces; piece < section->pieces + section->piece_count; piece++)
    bridging += (1 - piece->looseness) *
                lesser(1, (1 - piece->debonded) * piece_tension_share(section, piece) / FULL_SHARE);
  return lesser(1, bridging);
}

// The share of the tension that reinforcement would carry in elastic bending, with perfect bond.
// An elastic rectangle's tension is a quarter of its axial stiffness times the strain at its face.
static double reinforced_share(const Section *section, bool sagging) {
  double timber = 0, pieces = 0;
  for (const Piece *piece = section->pieces; piece < section->pieces + section->piece_count; piece++) {
    double nearness =
        greater(0, fibres_centroid(piece->part.fibres) / (sagging ? section->bottom : section->top));
    pieces += piece_is_whole(piece) ? part_elastic_stiffness(&piece->part).axial * nearness * nearness : 0;
  }
  for (int p = 0; pieces > 0 && p < section->body_count; p++)
    timber += part_elastic_stiffness(&section->body[p]).axial / 4;
  return pieces > 0 ? pieces / (pieces + timber) : 0;
}

double sections_differ(const Section *section, const Section *other) {
  bool sagging = section->deformation[BENDING] > 0;
  double one = reinforced_share(section, sagging), two = reinforced_share(other, sagging);
  // Reinforcement that has slipped so far as to carry under half of its share counts for less.
  double carried = lesser(one, 2 * tension_share(section)),
         other_carried = lesser(two, 2 * tension_share(other));
  // More of it at work would hide the crack in the zone's mean. Less matters only where a piece ends.
  double more = (other_carried - carried) / greater(other_carried, FULL_SHARE);
  return greater(more, one > two ? (one - two) / one * lesser(1, carried / FULL_SHARE) : 0);
}

HOT void beam_update_bridging(const Beam *beam, Section *section) {
  for (const Interface *interface = beam->interfaces; interface < beam->interfaces + beam->interface_count;
       interface++)
    section->pieces[interface->piece].debonded = interface_energy_share(interface, section->point);
}

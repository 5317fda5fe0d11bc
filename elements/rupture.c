#include "elements/rupture.h"

// Reinforcement that carries this share of a section's tension bridges in full. It is that of 0.3% of glass
// near the face, the least in the tests that the bridging factor comes from.
static const double FULL_SHARE = 0.02;

static inline double timber_strain(const Section *section, double y) {
  return section->deformation[AXIAL] - section->body->free_strain -
         y * (section->deformation[BENDING] - section->body->free_curvature);
}

static inline double stretched_face(const Section *section) {
  return section->deformation[BENDING] > section->body->free_curvature ? section->bottom : section->top;
}

// The share of the section's tension that a force in a piece is. It counts by how near the piece lies to a
// face, between that and the neutral axis or mid-depth, whichever is nearer.
static inline double share_at_face(const Section *section, const Piece *piece, double force, double face) {
  double at_face = timber_strain(section, face), y = fibres_centroid(piece->part.fibres);
  if (!piece_is_whole(piece) || force <= 0 || at_face <= 0)
    return 0;
  double middle = (section->bottom + section->top) / 2;
  double nearness = lesser(timber_strain(section, y) / at_face, (y - middle) / (face - middle));
  // With the lever arm of an elastic rectangle.
  double tension = 1.5 * fabs(section->force[BENDING]) / (section->top - section->bottom) +
                   greater(section->force[AXIAL], 0);
  return nearness > 0 ? lesser(1, force * lesser(1, nearness) / tension) : 0;
}

static double tension_share(const Section *section) {
  double share = 0;
  for (const Piece *piece = section->pieces; piece < section->pieces + section->piece_count; piece++)
    share += share_at_face(section, piece, piece->part.response.force, stretched_face(section));
  return lesser(1, share);
}

// A bar that has yielded loses its force as the beam is unloaded, but holds the timber as stiffly as before.
static inline double bridging_force(const Part *part) {
  if (part_is_virgin(part) || !part_law(part)->ductile)
    return part->response.force;
  double strain = part->strain - fibres_centroid(part->fibres) * part->curvature;
  return greater(part->response.force,
                 part_elastic_stiffness(part).axial * lesser(strain, part->law->elastic_tension));
}

// From 0 to 1. No force makes up for a loose bond: an anchored tendon carries much, and holds no knot
// together.
static inline double bridging(const Section *section, double face) {
  double sum = 0;
  for (const Piece *piece = section->pieces; piece < section->pieces + section->piece_count; piece++) {
    double share = share_at_face(section, piece, bridging_force(&piece->part), face);
    sum += (1 - piece->looseness) * lesser(1, (1 - piece->debonded) * share / FULL_SHARE);
  }
  return lesser(1, sum);
}

HOT double section_bridging_factor(const Section *section, double full_factor) {
  double face = stretched_face(section), other = section->bottom + section->top - face;
  double factor = 1 + (full_factor - 1) * bridging(section, face);
  // In a tie the other face is stretched too, and may be bare.
  double at_face = timber_strain(section, face), at_other = timber_strain(section, other);
  return at_other > 0 && factor * at_other > at_face
             ? lesser(factor, (1 + (full_factor - 1) * bridging(section, other)) * at_face / at_other)
             : factor;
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

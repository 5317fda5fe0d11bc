#include "elements/rupture.h"

// Reinforcement that carries this share of a section's tension bridges in full. It is that of 0.3% of glass
// near the face, the least in the tests that the bridging factor comes from.
static const double FULL_SHARE = 0.02;

// Each piece's tension counts by how near it lies to the stretched face, and perhaps by what is left of its
// bond.
static inline double tension_share(const Section *section, bool by_bond) {
  double strain = section->deformation[AXIAL] - section->body->free_strain,
         curvature = section->deformation[BENDING] - section->body->free_curvature;
  double at_face = strain - curvature * (curvature > 0 ? section->bottom : section->top), carried = 0;
  for (const Piece *piece = section->pieces; piece < section->pieces + section->piece_count; piece++) {
    if (!piece_is_whole(piece) || piece->part.response.force <= 0 || at_face <= 0)
      continue;
    double nearness = (strain - curvature * fibres_centroid(piece->part.fibres)) / at_face;
    carried +=
        piece->part.response.force * lesser(1, greater(0, nearness)) * (by_bond ? 1 - piece->debonded : 1);
  }
  // With the lever arm of an elastic rectangle.
  double tension = 1.5 * fabs(section->force[BENDING]) / (section->top - section->bottom) +
                   greater(section->force[AXIAL], 0);
  return carried > 0 ? lesser(1, carried / tension) : 0;
}

HOT double section_bridging(const Section *section) {
  return lesser(1, tension_share(section, true) / FULL_SHARE);
}

double section_reinforced_share(const Section *section) {
  return tension_share(section, false);
}

double reinforced_share_shortfall(double share, double other) {
  return greater(0, other - share) / greater(other, FULL_SHARE);
}

HOT void beam_update_bridging(const Beam *beam, Section *section) {
  for (const Interface *interface = beam->interfaces; interface < beam->interfaces + beam->interface_count;
       interface++)
    section->pieces[interface->piece].debonded =
        1 - interface->grip * (1 - interface_energy_share(interface, section->point));
}

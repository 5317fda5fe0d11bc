#include "elements/rupture.h"

// In full where a reinforcement on the stretched side is whole and still bonded; otherwise not at all.
HOT double section_bridging(const Section *section) {
  Side stretched = section->deformation[BENDING] < 0 ? SIDE_ABOVE : SIDE_BELOW;
  for (const Piece *piece = section->pieces; piece < section->pieces + section->piece_count; piece++)
    if (piece->side == stretched && !piece->debonded && piece_is_whole(piece))
      return 1;
  return 0;
}

HOT void beam_update_bridging(const Beam *beam, Section *section) {
  const Interface *interface = beam->interfaces; // in the order of the pieces that slip
  for (int i = 0; beam->interface_count > 0 && i < section->piece_count; i++) {
    Piece *piece = &section->pieces[i];
    piece->debonded = piece->field >= 0 && (interface++)->springs[section->point].response.energy_share >= 1;
  }
}

#include "elements/rupture.h"

// Timber is bridged only where a reinforcement is whole and still bonded.
void beam_update_bridging(const Beam *beam, Section *section) {
  if (beam->interface_count == 0 && !section->in_hinge)
    return;
  const Interface *interface = beam->interfaces; // in the order of the pieces that slip
  section->bridged[0] = section->bridged[1] = false;
  for (int i = 0; i < section->piece_count; i++) {
    const Piece *piece = &section->pieces[i];
    bool bonded = piece->field < 0 || (interface++)->springs[section->point].response.energy_share < 1;
    if (piece->side >= 0 && bonded && piece_is_whole(piece))
      section->bridged[piece->side] = true;
  }
}

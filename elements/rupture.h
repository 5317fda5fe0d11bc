// When a part ruptures in tension, and how reinforcement bridges the timber's knots.
#pragma once

#include "elements/beam.h"

static inline bool piece_is_whole(const Piece *piece) {
  return piece->placed && piece->part.intact[0] > 0;
}

static inline bool piece_can_rupture(const Piece *piece) {
  return piece->part.law->rupture_strain < INFINITY && piece_is_whole(piece);
}

// Call it on one of the element's sections after it has responded, and before asking how near rupture is.
void beam_update_bridging(const Beam *beam, Section *section);

static inline Utilisation body_rupture_utilisation(const Section *section, int part) {
  return part_rupture_utilisation(&section->body[part], section_is_bridged(section));
}

static inline Utilisation piece_rupture_utilisation(const Piece *piece) {
  return part_rupture_utilisation(&piece->part, false);
}

// The body part nearest to rupture in tension.
static inline Utilisation section_rupture_utilisation(const Section *section, int *part) {
  Utilisation worst = {.ratio = -INFINITY};
  for (int i = 0; i < section->body_count; i++) {
    Utilisation here = body_rupture_utilisation(section, i);
    if (here.ratio > worst.ratio) {
      worst = here;
      *part = i;
    }
  }
  return worst;
}

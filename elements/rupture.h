// The rupture criterion and the bridging rule (theory, "Rupture and the hinge zone"). The beam model, the
// section analysis and the simulated bending tests all judge their sections here.
#pragma once

#include "elements/beam.h"

static inline bool piece_can_rupture(const Piece *piece) {
  return piece->part.law->rupture_strain < INFINITY && piece_is_whole(piece);
}

// The bridging rule: by what factor, from 1 to `full_factor`, reinforcement raises the strain that the more
// stretched face of a section can take in its trial state.
double section_bridging_factor(const Section *section, double full_factor);

// How differently two sections are reinforced on the side that the first has stretched: 0 if by nothing that
// matters, 1 for bare timber beside timber that is fully bridged.
double sections_differ(const Section *section, const Section *other);

// Tells that rule how far the pieces of one of the element's sections have debonded in the trial state.
void beam_update_bridging(const Beam *beam, Section *section);

// The strain at which one of the beam's own parts ruptures, with what bridging adds.
static inline double body_rupture_strain(const Section *section, int index) {
  const Part *part = &section->body[index];
  double full = part->bridging_factor;
  return part->law->rupture_strain * (full == 1 ? 1 : section_bridging_factor(section, full));
}

// The strain that counts towards rupture, at height y in a fibre: `at_axis`, less y times the curvature
// unless it is uniform.
typedef struct {
  double at_axis;
  bool uniform;
} TensileStrain;

// The rupture criterion: a brittle fibre ruptures by its elastic strain, a ductile one by its total strain.
// A crushed fibre's plastic strain is known at its centre alone, so its stress is taken as uniform.
static inline TensileStrain fibre_tensile_strain(double strain, double curvature, double y, double plastic,
                                                 bool ductile) {
  double crushed = ductile ? 0 : plastic;
  return (TensileStrain){crushed == 0 ? strain : strain - y * curvature - crushed, crushed != 0};
}

static inline double part_tensile_strain(const Part *part, int fibre, double y) {
  // A fibre that first crushes in this step is in compression, so a virgin part needs no history.
  if (part_is_virgin(part))
    return part->strain - y * part->curvature;
  bool tried =
      fibre < part->trial_inelastic.below || fibre >= part->fibres->padded - part->trial_inelastic.above;
  TensileStrain strain =
      fibre_tensile_strain(part->strain, part->curvature, part->fibres->y[fibre],
                           (tried ? part->trial : part->committed).plastic[fibre], part_law(part)->ductile);
  return strain.uniform ? strain.at_axis : strain.at_axis - y * part->curvature;
}

// Of its two faces, the one nearer to rupture.
static inline Utilisation part_rupture_utilisation(const Part *part, double rupture_strain) {
  const Fibres *f = part->fibres;
  double bottom = f->bottom[f->lowest], top = f->top[f->highest];
  Utilisation low = {part_tensile_strain(part, f->lowest, bottom), bottom, f->lowest};
  Utilisation high = {part_tensile_strain(part, f->highest, top), top, f->highest};
  Utilisation worst = low.ratio >= high.ratio ? low : high;
  worst.ratio /= rupture_strain;
  return worst;
}

static inline Utilisation body_rupture_utilisation(const Section *section, int index) {
  return part_rupture_utilisation(&section->body[index], body_rupture_strain(section, index));
}

static inline Utilisation piece_rupture_utilisation(const Piece *piece) {
  return part_rupture_utilisation(&piece->part, piece->part.law->rupture_strain);
}

// The body part nearest to rupture.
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

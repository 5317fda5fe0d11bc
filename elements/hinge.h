// A hinge zone: a length of beam that cracks and softens as one, so that what follows the peak does not
// depend on the mesh (theory, "Rupture and the hinge zone"). It changes only between equilibrium solves.
#pragma once

#include "elements/section.h"

#include <stddef.h>

typedef struct {
  double from, to;
  Section **sections;
  int section_count;
  const Section *origin;  // where it opened; its strips place the crack tip
  double *intact;         // per body fibre, part after part, shared by the sections
  double *peak_over_mean; // of tensile utilisation at the first crack, per body part
  double crushing_ratio;  // likewise of crushing strain where crushing opened it; else 1
  double
      opening_ratio; // the critical part's at the opening; any more is localisation, which the mesh decides
  bool cracked;
  double peak_moment; // at the opening
} Hinge;

// The doubles that `hinge_open` needs for a zone around `origin`.
size_t hinge_storage(const Section *origin);

// Takes over the softening and rupture of `sections`, which are committed and include `origin`.
Hinge hinge_open(Section **sections, int section_count, const Section *origin, bool by_crushing,
                 double *storage);

// Keeps a zone from first cracking before its worst section is at its strength. Call this with each
// trial state, before `hinge_utilisation`.
void hinge_follow_peak(Hinge *hinge);

// The unbroken edge nearest to rupture, and its body part.
Utilisation hinge_utilisation(const Hinge *hinge, int *part);

// Breaks all that is past that `utilisation`, and returns whether there was any.
bool hinge_crack(Hinge *hinge, double utilisation);

// The largest fraction of compressive strength that the trial step's crushing will cost.
double hinge_pending_softening(const Hinge *hinge);

// Shares that loss among the sections. Call it after they respond and just before they are committed.
void hinge_soften(Hinge *hinge);

// Mean strain of a ductile reinforcement over its rupture strain.
double hinge_reinforcement_utilisation(const Hinge *hinge, int reinforcement);

// Of a brittle piece at one of the zone's sections.
Utilisation hinge_piece_utilisation(const Hinge *hinge, const Section *section, const Piece *piece);

// The same, if it were bent no more than the zone is on average.
Utilisation hinge_unkinked_utilisation(const Hinge *hinge, const Section *section, const Piece *piece);

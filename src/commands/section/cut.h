// The section of a case at one place along its beam, built as the solver builds it.
#pragma once

#include "commands/section/curve.h"
#include "commands/section/request.h"
#include "model/cross_section.h"

typedef struct {
  CrossSection cross;
  Section *section;           // all its pieces are placed, and perfectly bonded
  double area, second_moment; // gross
  double weight;              // per unit length
} Cut;

// Reinforcement is bonded and released, each at its own moment, and the section left at zero moment.
// The request's `moment_at_bonding` becomes that of the last to be bonded late.
bool cut_prepare(Reading *reading, SectionRequest *request, Cut *cut);

Bender cut_bender(const Cut *cut, double axial_force);

// The index in the case of a part's reinforcement; -1 for the beam's own parts.
static inline int cut_reinforcement(const Cut *cut, int part) {
  int piece = part - cut->section->body_count;
  return piece < 0 ? -1 : cut->section->pieces[piece].reinforcement;
}

// How near the linear solid is to where it stops being linear. All of it needs the solid's stresses.
#pragma once

#include "model/solid/solid.h"

typedef enum {
  STRENGTH_TENSION,
  STRENGTH_COMPRESSION,
  STRENGTH_SHEAR,
  STRENGTH_TENSION_ACROSS,
  STRENGTH_COMPRESSION_ACROSS,
  STRENGTH_OF_SUPPORT,
  STRENGTH_OF_ANCHORAGE,
  STRENGTH_OF_PIECE, // and one more for each further reinforcement
  STRENGTH_KINDS = STRENGTH_OF_PIECE + MAX_REINFORCEMENTS
} StrengthKind;

// The worst place for one kind.
typedef struct {
  double ratio; // 1 at the strength
  double x, height;
} Demand;

typedef struct {
  const Solid *solid;
  bool dynamic;                      // the dynamic increase factors apply
  bool (*near_corner)[QUAD_CORNERS]; // where the stress has no limit, so that it says nothing
  bool *disturbed;                   // scratch, for each column
} StrengthCheck;

// False if memory runs out.
bool strength_check_create(StrengthCheck *check, const Solid *solid);

void strength_find_demands(const StrengthCheck *check, Demand demands[STRENGTH_KINDS]);

// What an index is to be divided by, in this stage.
double strength_increase(const StrengthCheck *check, const Material *material);

// The least share of the beam's strength that `defects` leave, over an end's averaging length.
double strength_left_at_end(const Solid *solid, int reinforcement, bool right);

// At an element's nodes: the largest of the criteria for which its material has strengths; NAN with none.
void strength_indices(const StrengthCheck *check, int element, double indices[QUAD_NODES]);

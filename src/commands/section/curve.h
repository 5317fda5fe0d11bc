// The moment-curvature curve of one section at constant axial force, with perfect bond.
#pragma once

#include "base/arena.h"
#include "base/error.h"
#include "elements/hinge.h"

typedef struct {
  double curvature, moment, strain; // the strain is that at the beam's axis
} CurvePoint;

// What a section can begin to do as it bends.
typedef enum { ONSET_YIELD, ONSET_CRUSHING, ONSET_BEAM_RUPTURE, ONSET_PIECE_RUPTURE, ONSET_COUNT } Onset;

typedef struct {
  CurvePoint *points; // from zero moment
  int count;
  int first[ONSET_COUNT]; // the point of each onset, or -1
  int peak;               // the largest moment up to the first rupture; -1 where it has no bound
  const Law *ruptured;    // what breaks at the peak, or NULL
  const char *stop_reason;
  double *strain, *stress; // at the peak or the end, per fibre: the beam's, then each piece's
} Curve;

// Keeps the section in equilibrium with its axial force.
typedef struct {
  Section *section;
  double axial_force;
  double depth;
  double strain; // of the last equilibrium
} Bender;

// Commits the state that carries `moment`. False if the section fails first.
bool bend_to_moment(Bender *bender, double moment);

// From the committed state; `direction` is 1 for sagging and -1 for hogging.
bool curve_trace(Bender *bender, double direction, Arena *arena, Curve *curve, Error *error);

// The force-based beam element with relative fields for slip and peel (theory, eqs. E3 to E6).
//
// Its boundary values are the three basic deformations (stretch, and each end's rotation from the chord),
// then the relative fields at its left end, then at its right. Its own unknowns are the three basic forces,
// the relative fields at its inner points and their modes (eq. E5), and each section's deformations.
// Residuals, loads and increments have the same layout as those. Nothing iterates here: the element is one
// block of the global Newton step.
#pragma once

#include "elements/interface.h"
#include "elements/lobatto.h"
#include "elements/section.h"

enum {
  BASIC = 3,
  MOST_FIELDS = 72,
  MOST_BOUNDARY_VALUES = BASIC + 2 * MOST_FIELDS,
};

typedef struct {
  double axial, coupling, bending, shear;
} Flexibility;

typedef struct {
  const Lobatto *rule;
  double x, length;
  Section *sections; // one per point, then those cut off them
  int section_count;
  Interface *interfaces;
  int interface_count;
  int fields;
  int modes; // of each field, beside its values at the points: none, or the bubble and one for each twin

  bool tangent_changed;
  double stored, plastic_dissipation, bond_dissipation;

  // The factorised tangent; `beam_storage` doubles from `matrix` on.
  double *matrix;
  Flexibility flexibility[LOBATTO_MOST + SPARE_SECTIONS];
} Beam;

static inline int beam_boundary_size(const Beam *beam) {
  return BASIC + 2 * beam->fields;
}

// Order of the matrix over basic deformations and all relative fields.
static inline int beam_order(const Beam *beam) {
  return BASIC + (beam->rule->count + beam->modes) * beam->fields;
}

// Among its own unknowns, where a relative field at an inner point is, and where a section's deformations
// are.
static inline int beam_inner_index(const Beam *beam, int point, int field) {
  return BASIC + (point - 1) * beam->fields + field;
}

static inline int beam_section_index(const Beam *beam, int section) {
  return BASIC + (beam->rule->count - 1 + SPARE_SECTIONS) * beam->fields + SECTION_FORCES * section;
}

static inline int beam_unknowns(const Beam *beam) {
  return beam_section_index(beam, beam->rule->count + SPARE_SECTIONS);
}

int beam_storage(const Beam *beam);

// Gives the forces on the boundary values, and the element's own residual before loads.
void beam_respond(Beam *beam, const double *boundary, const double *unknowns, Linearisation how,
                  double *boundary_force, double *residual);
void beam_commit(Beam *beam);

// Gives the fields their modes once the element has left the elastic range. Before that it has no kink.
void beam_update_modes(Beam *beam);

// Gives the relative fields a mode that parts `section` from its `twin`, the last to have been cut off it.
void beam_part_twins(const Beam *beam, Section *section, Section *twin);

// Turns forces along the beam on one row of springs, a point each, into forces on a field's values at the
// points and on its bubble, which comes last.
void beam_spread_bond_force(const Beam *beam, double force[LOBATTO_MOST + 1]);

// Adds a uniform downward load. Half of its total must go on each node as well.
void beam_add_line_load(const Beam *beam, double force_per_length, double *load);

// Condenses the tangent of the last response onto the boundary values.
void beam_factorise(Beam *beam);

static inline const double *beam_tangent_row(const Beam *beam, int row) {
  return beam->matrix + row * beam_order(beam);
}

// The two halves of a solve with right-hand side `rhs`: the boundary forces with the boundary held, and
// then the element's own increments once the boundary's are known.
void beam_condense(Beam *beam, const double *rhs, double *boundary_force);
void beam_recover(const Beam *beam, const double *rhs, const double *boundary_increment, double *increment);

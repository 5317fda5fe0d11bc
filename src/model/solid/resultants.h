// Forces on the solid's sections, and what it says of a reinforcement's ends. All need its stresses.
#pragma once

#include "model/solid/solid.h"

// Tension and sagging are positive; the moment is about the beam's axis, and the shear is dM/dx.
typedef struct {
  double axial, moment, shear;
} SectionForces;

// At one of the three stations of a column: of the beam alone, of one piece without its glue, and of all.
SectionForces solid_beam_forces(const Solid *solid, int column, int place);
SectionForces solid_piece_forces(const Solid *solid, int reinforcement, int column, int place);
SectionForces solid_section_forces(const Solid *solid, int column, int place);

// The strain that beam theory would give the beam's own section, under the forces that it carries.
typedef struct {
  double centroid, strain, curvature;
} PlaneStrain;

PlaneStrain solid_plane_strain(const Solid *solid, int column, int place);

static inline double plane_strain_at(PlaneStrain plane, double height) {
  return plane.strain - plane.curvature * (height - plane.centroid);
}

// Means over the averaging length, inward from where the bond ends. What does not apply is NAN.
typedef struct {
  double x;
  int timber_material;
  PlaneStress timber; // its stress along the grain, and the bond's peel and the size of its shear
  double piece_along;
  double concentration;             // of the stress along the grain just outside the end, over beam theory's
  double release_rate, shear_share; // of the crack that an unbonded end is
} EndStresses;

EndStresses solid_end_stresses(const Solid *solid, int reinforcement, bool right);

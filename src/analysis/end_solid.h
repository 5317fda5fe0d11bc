// The influence lines of the mean stresses at a plate's end, in a plane-stress solid of that end
// (docs/plate-ends.md, "The local solid"). Directions are those of its mesh.
#pragma once

#include "analysis/end_mesh.h"

// Means over the averaging length: the two tractions that hold the plate, what they add to the stress along
// the timber's face, and the stress along the plate.
enum { MEAN_SHEAR, MEAN_PEEL, MEAN_TIMBER, MEAN_PLATE, END_MEANS };
enum { ON_GLUED_FACE, ON_SECTION, ON_FAR_FACE, FORCE_PLACES };

typedef struct {
  // Per unit of gap along x and y at each station: the way that the glue would have to move, from where it
  // lies free of stress, to meet the timber's face.
  double of_gap[END_MOST_STATIONS][2][END_MEANS];
  // Per unit of the glue's free strain along x at each station, over the plate's.
  double of_glue_strain[END_MOST_STATIONS][END_MEANS];
  // Per unit of the beam's shear force and of length, at the two lines of each column. It stands for the
  // warping of the face, which plane sections leave out.
  double of_shear[END_MOST_COLUMNS][2][END_MEANS];
  // Per unit of force along y at each station: on the glued face, spread over the section, on the far face.
  // Only their differences mean anything.
  double of_force[END_MOST_STATIONS][FORCE_PLACES][END_MEANS];
  double axial, bending, centroid; // of the timber; the centroid is measured from the face
} EndInfluence;

// False if memory runs out, or the moduli are those of no stable material.
// Each thread remembers its last few answers, so a study pays once for each geometry.
bool end_solid_influence(const EndMesh *mesh, EndInfluence *influence);

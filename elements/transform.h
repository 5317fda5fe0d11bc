// From an element's two nodes, each (axial, upward, anticlockwise), to its basic deformations.
#pragma once

#include <stdbool.h>

enum { ALONG, UP, ROTATION, NODE_FREEDOMS };

// The chord between the nodes. A linear analysis keeps it as it was.
typedef struct {
  double cosine, sine, per_length;
  double bowing; // how fast the axis outgrows the chord as the ends turn apart (theory, eq. E8)
} Chord;

// `bow_length` is the length, times the square of what shear adds to a bow; 0 for a linear analysis.
Chord chord_deform(double length, double bow_length, const double left[], const double right[],
                   double basic[3]);

static inline void chord_increment(const Chord *chord, const double left[], const double right[],
                                   double basic[3]) {
  double dx = right[ALONG] - left[ALONG], dy = right[UP] - left[UP];
  double turn = (chord->cosine * dy - chord->sine * dx) * chord->per_length;
  basic[0] = chord->cosine * dx + chord->sine * dy + chord->bowing * (right[ROTATION] - left[ROTATION]);
  basic[1] = left[ROTATION] - turn;
  basic[2] = right[ROTATION] - turn;
}

// The transpose of `chord_increment`: adds `scale` times the nodal forces of three basic forces.
static inline void chord_add_forces(const Chord *chord, double scale, const double basic[3], double left[],
                                    double right[]) {
  double shear = (basic[1] + basic[2]) * chord->per_length;
  double along = scale * (chord->cosine * basic[0] + chord->sine * shear);
  double up = scale * (chord->sine * basic[0] - chord->cosine * shear);
  left[ALONG] -= along;
  left[UP] -= up;
  left[ROTATION] += scale * (basic[1] - chord->bowing * basic[0]);
  right[ALONG] += along;
  right[UP] += up;
  right[ROTATION] += scale * (basic[2] + chord->bowing * basic[0]);
}

// The change of the right node's forces with its movements, from the chord turning, stretching and bowing
// under constant basic forces. The left node's terms follow by sign.
void chord_geometric_stiffness(const Chord *chord, double bow_length, const double basic_force[3],
                               double stiffness[NODE_FREEDOMS][NODE_FREEDOMS]);

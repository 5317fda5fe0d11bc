#include "elements/transform.h"

#include <math.h>

Chord chord_deform(double length, double bow_length, const double left[], const double right[],
                   double basic[3]) {
  if (bow_length == 0) {
    Chord chord = {1, 0, 1 / length, 0};
    chord_increment(&chord, left, right, basic);
    return chord;
  }
  double dx = right[ALONG] - left[ALONG], dy = right[UP] - left[UP], now = hypot(length + dx, dy);
  // Of the angles that give this chord, take the one nearest the nodes' own, so that it may pass half a turn.
  double mean = (left[ROTATION] + right[ROTATION]) / 2;
  double turn = mean + remainder(atan2(dy, length + dx) - mean, 2 * M_PI);
  double bend = right[ROTATION] - left[ROTATION];
  basic[0] = bow_length * bend * bend / 24 + ((2 * length + dx) * dx + dy * dy) / (now + length);
  basic[1] = left[ROTATION] - turn;
  basic[2] = right[ROTATION] - turn;
  return (Chord){(length + dx) / now, dy / now, 1 / now, bow_length * bend / 12};
}

void chord_geometric_stiffness(const Chord *chord, double bow_length, const double basic_force[3],
                               double stiffness[NODE_FREEDOMS][NODE_FREEDOMS]) {
  const double along[2] = {chord->cosine, chord->sine}, across[2] = {-chord->sine, chord->cosine};
  double tension = basic_force[0] * chord->per_length;
  double shear = (basic_force[1] + basic_force[2]) * chord->per_length * chord->per_length;
  stiffness[ROTATION][ROTATION] = basic_force[0] * bow_length / 12;
  for (int i = 0; i < 2; i++)
    for (int j = 0; j < 2; j++)
      stiffness[i][j] =
          tension * across[i] * across[j] + shear * (along[i] * across[j] + across[i] * along[j]);
}

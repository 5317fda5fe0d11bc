// What the element's response and its tangent share: the shapes of its force and relative fields.
#pragma once

#include "elements/beam.h"

enum { MOST_ORDER = BASIC + LOBATTO_MOST * MOST_FIELDS };

// The counts that the element's loops run to. Its functions are built for the usual ones as constants.
typedef struct {
  int fields, points;
} Shape;

#define FOR_SHAPE_OF(beam, function, ...)                                                                    \
  do {                                                                                                       \
    Shape shape_ = {(beam)->fields, (beam)->rule->count};                                                    \
    if (shape_.fields == 0)                                                                                  \
      function(beam, (Shape){0, shape_.points}, __VA_ARGS__);                                                \
    else if (shape_.fields == 1 && shape_.points == 5)                                                       \
      function(beam, (Shape){1, 5}, __VA_ARGS__);                                                            \
    else if (shape_.fields == PEEL_FIELDS && shape_.points == 5)                                             \
      function(beam, (Shape){PEEL_FIELDS, 5}, __VA_ARGS__);                                                  \
    else                                                                                                     \
      function(beam, shape_, __VA_ARGS__);                                                                   \
  } while (0)

ALWAYS_INLINE int shape_order(Shape shape) {
  return BASIC + shape.points * shape.fields;
}

ALWAYS_INLINE int shape_outer(Shape shape) {
  return BASIC + 2 * shape.fields;
}

// Where a point's relative fields start in a vector of `beam_order` entries: boundary values come first.
ALWAYS_INLINE int field_slot(Shape shape, int point) {
  int block = point == 0 ? 0 : point + 1;
  return BASIC + (point == shape.points - 1 ? 1 : block) * shape.fields;
}

// Section forces from basic forces (eq. E3).
ALWAYS_INLINE void section_forces_from(const Beam *beam, const Section *section, const double basic[BASIC],
                                       double force[SECTION_FORCES]) {
  double along = beam->rule->position[section->point];
  force[AXIAL] = basic[0];
  force[BENDING] = (along - 1) * basic[1] + along * basic[2];
  force[TRANSVERSE] = -(basic[1] + basic[2]) * (1 / beam->length);
}

// Its transpose: adds `scale` times the basic deformations that a section's deformations cause.
ALWAYS_INLINE void add_basic_deformation(const Beam *beam, const Section *section, double scale,
                                         const double deformation[SECTION_FORCES], double basic[BASIC]) {
  double along = beam->rule->position[section->point], shear = deformation[TRANSVERSE] * (1 / beam->length);
  basic[0] += scale * deformation[AXIAL];
  basic[1] += scale * ((along - 1) * deformation[BENDING] - shear);
  basic[2] += scale * (along * deformation[BENDING] - shear);
}

// Relative strains at a point from the fields in `values` (eq. E2).
ALWAYS_INLINE void relative_strains(const Beam *beam, Shape shape, int point, const double *values,
                                    double *strain) {
  for (int f = 0; f < shape.fields; f++) {
    double slope = 0;
    for (int j = 0; j < shape.points; j++)
      slope += beam->rule->slope[point][j] * values[field_slot(shape, j) + f];
    strain[f] = slope * (1 / beam->length);
  }
  for (int i = 0; shape.fields >= PEEL_FIELDS && i < beam->interface_count; i++) {
    const Interface *interface = &beam->interfaces[i];
    if (interface->bond->has_peel) {
      double *shear = &strain[interface->field + OPENING];
      *shear = -interface->side * *shear - values[field_slot(shape, point) + interface->field + TWIST];
    }
  }
}

// Its transpose: adds to `forces` what `stress`, conjugate to those strains, does on the fields.
// It overwrites `stress`.
ALWAYS_INLINE void add_relative_forces(const Beam *beam, Shape shape, int point, double *stress,
                                       double *forces) {
  for (int i = 0; shape.fields >= PEEL_FIELDS && i < beam->interface_count; i++) {
    const Interface *interface = &beam->interfaces[i];
    if (interface->bond->has_peel) {
      forces[field_slot(shape, point) + interface->field + TWIST] -= stress[interface->field + OPENING];
      stress[interface->field + OPENING] *= -interface->side;
    }
  }
  for (int f = 0; f < shape.fields; f++) {
    double per_length = stress[f] * (1 / beam->length);
    for (int j = 0; j < shape.points; j++)
      forces[field_slot(shape, j) + f] += beam->rule->slope[point][j] * per_length;
  }
}

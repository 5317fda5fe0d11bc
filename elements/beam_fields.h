// What the element's response and its tangent share: the shapes of its force and relative fields.
#pragma once

#include "elements/beam.h"

enum { MOST_ORDER = BASIC + (LOBATTO_MOST + 1 + SPARE_SECTIONS) * MOST_FIELDS };

// The counts that the element's loops run to. Its functions are built for the usual ones as constants.
typedef struct {
  int fields, points, modes;
} Shape;

#define FOR_SHAPE_OF(beam, function, ...)                                                                    \
  do {                                                                                                       \
    Shape shape_ = {(beam)->fields, (beam)->rule->count, (beam)->modes};                                     \
    if (shape_.fields == 0)                                                                                  \
      function(beam, (Shape){0, shape_.points, 0}, __VA_ARGS__);                                             \
    else if (shape_.fields == 1 && shape_.points == 5 && shape_.modes == 0)                                  \
      function(beam, (Shape){1, 5, 0}, __VA_ARGS__);                                                         \
    else if (shape_.fields == 1 && shape_.points == 5 && shape_.modes == 1)                                  \
      function(beam, (Shape){1, 5, 1}, __VA_ARGS__);                                                         \
    else if (shape_.fields == PLATE_FIELDS && shape_.points == 5 && shape_.modes == 0)                       \
      function(beam, (Shape){PLATE_FIELDS, 5, 0}, __VA_ARGS__);                                              \
    else if (shape_.fields == PLATE_FIELDS && shape_.points == 5 && shape_.modes == 1)                       \
      function(beam, (Shape){PLATE_FIELDS, 5, 1}, __VA_ARGS__);                                              \
    else if (shape_.fields == 2 * PLATE_FIELDS && shape_.points == 5 && shape_.modes == 0)                   \
      function(beam, (Shape){2 * PLATE_FIELDS, 5, 0}, __VA_ARGS__);                                          \
    else if (shape_.fields == 2 * PLATE_FIELDS && shape_.points == 5 && shape_.modes == 1)                   \
      function(beam, (Shape){2 * PLATE_FIELDS, 5, 1}, __VA_ARGS__);                                          \
    else                                                                                                     \
      function(beam, shape_, __VA_ARGS__);                                                                   \
  } while (0)

ALWAYS_INLINE int shape_order(Shape shape) {
  return BASIC + (shape.points + shape.modes) * shape.fields;
}

ALWAYS_INLINE int shape_outer(Shape shape) {
  return BASIC + 2 * shape.fields;
}

// Where a point's relative fields start in a vector of `beam_order` entries: boundary values come first.
// The bubble and the twins' modes count as further points.
ALWAYS_INLINE int field_slot(Shape shape, int point) {
  int block = point == 0 || point >= shape.points ? point : point + 1;
  return BASIC + (point == shape.points - 1 ? 1 : block) * shape.fields;
}

// In an element with modes the springs see a slip field without its two highest Legendre terms. The piece's
// force is then the integral of the bond stress at every point, and continuous at the nodes (eq. E5).
// `vector` has its entries `stride` apart, and is changed in place.
ALWAYS_INLINE void project_slip(const Lobatto *rule, Shape shape, int field, double *vector, int stride) {
  double highest = 0, bubble = vector[(field_slot(shape, shape.points) + field) * stride];
  for (int j = 0; j < shape.points; j++)
    highest +=
        rule->weight[j] * rule->slope[j][shape.points] * vector[(field_slot(shape, j) + field) * stride];
  for (int j = 0; j < shape.points; j++)
    vector[(field_slot(shape, j) + field) * stride] -=
        rule->legendre[j] * (highest + bubble * (rule->position[j] - 0.5));
}

// Its transpose, for the springs' forces.
ALWAYS_INLINE void spread_bond_force(const Lobatto *rule, Shape shape, int field, double *vector,
                                     int stride) {
  double highest = 0, bubble = 0;
  for (int j = 0; j < shape.points; j++) {
    double term = rule->legendre[j] * vector[(field_slot(shape, j) + field) * stride];
    highest += term;
    bubble += term * (rule->position[j] - 0.5);
  }
  for (int j = 0; j < shape.points; j++)
    vector[(field_slot(shape, j) + field) * stride] -=
        rule->weight[j] * rule->slope[j][shape.points] * highest;
  vector[(field_slot(shape, shape.points) + field) * stride] -= bubble;
}

// Whether a field of an interface moves its springs along the beam.
static inline bool field_slides(const Interface *interface, int field) {
  return field == SLIP || (field == TWIST && interface->in_plane);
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

// Adds to `row` a multiple of what gives a field's slope at a section.
ALWAYS_INLINE void add_slope_row(const Beam *beam, Shape shape, const Section *section, int field,
                                 double scale, double *row) {
  double per_length = scale * (1 / beam->length);
  for (int j = 0; j < shape.points + (shape.modes > 0); j++)
    row[field_slot(shape, j) + field] += beam->rule->slope[section->point][j] * per_length;
  for (int t = 0; t < shape.modes - 1; t++)
    row[field_slot(shape, shape.points + 1 + t) + field] += section->twin_slope[t] * per_length;
}

// Relative strains at a section from the fields in `values` (eq. E2). With `whole` they are those of a state,
// whose slopes the pieces keep; otherwise those of an increment from it.
ALWAYS_INLINE void relative_strains(const Beam *beam, Shape shape, const Section *section,
                                    const double *values, bool whole, double *strain) {
  for (int f = 0; f < shape.fields; f++) {
    double slope = 0;
    for (int j = 0; j < shape.points + (shape.modes > 0); j++)
      slope += beam->rule->slope[section->point][j] * values[field_slot(shape, j) + f];
    for (int t = 0; t < shape.modes - 1; t++)
      slope += section->twin_slope[t] * values[field_slot(shape, shape.points + 1 + t) + f];
    strain[f] = slope * (1 / beam->length);
  }
  for (int i = 0; shape.fields >= PLATE_FIELDS && i < beam->interface_count; i++) {
    const Interface *interface = &beam->interfaces[i];
    if (interface->field_count == 1)
      continue;
    double *own = strain + interface->field, *tilt = &section->pieces[interface->piece].tilt;
    if (interface->second_order) {
      *tilt = whole ? own[OPENING] : *tilt;
      own[SLIP] += (whole ? 0.5 : 1) * *tilt * own[OPENING];
    }
    own[OPENING] = -interface->side * own[OPENING] -
                   values[field_slot(shape, section->point) + interface->field + TWIST];
  }
}

// Its transpose: adds to `forces` what `stress`, conjugate to those strains, does on the fields.
// `stress` is overwritten.
ALWAYS_INLINE void add_relative_forces(const Beam *beam, Shape shape, const Section *section, double *stress,
                                       double *forces) {
  for (int i = 0; shape.fields >= PLATE_FIELDS && i < beam->interface_count; i++) {
    const Interface *interface = &beam->interfaces[i];
    if (interface->field_count == 1)
      continue;
    double *own = stress + interface->field;
    forces[field_slot(shape, section->point) + interface->field + TWIST] -= own[OPENING];
    own[OPENING] *= -interface->side;
    if (interface->second_order)
      own[OPENING] += section->pieces[interface->piece].tilt * own[SLIP];
  }
  for (int f = 0; f < shape.fields; f++)
    add_slope_row(beam, shape, section, f, stress[f], forces);
}

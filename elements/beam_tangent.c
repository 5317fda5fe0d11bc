// The element's tangent, condensed onto its boundary values (theory, eq. E6).
//
// Storage, from `matrix` on: the swept matrix, `held_forces`, `basic_rows`, and `relief_of` each section.
#include "elements/beam_fields.h"

#include <stddef.h>
#include <string.h>

typedef double SectionVector[SECTION_FORCES];

int beam_storage(const Beam *beam) {
  int order = BASIC + (beam->rule->count + 1 + SPARE_SECTIONS) * beam->fields;
  return order * (order + 1 + BASIC) + (beam->rule->count + SPARE_SECTIONS) * beam->fields * SECTION_FORCES;
}

// What the last right-hand side puts on the basic deformations and fields while all are held.
ALWAYS_INLINE double *held_forces(const Beam *beam, Shape shape) {
  return beam->matrix + (ptrdiff_t)shape_order(shape) * shape_order(shape);
}

// Basic forces from basic deformations and relative fields, before the sweep: BASIC rows of `beam_order`.
ALWAYS_INLINE double *basic_rows(const Beam *beam, Shape shape) {
  return held_forces(beam, shape) + shape_order(shape);
}

// For each relative strain, the deformations that a section gives up to keep its forces.
ALWAYS_INLINE SectionVector *relief_of(const Beam *beam, Shape shape, int section) {
  return (SectionVector *)(basic_rows(beam, shape) + (ptrdiff_t)BASIC * shape_order(shape)) +
         (ptrdiff_t)section * shape.fields;
}

static inline void apply_flexibility(const Flexibility *f, const double force[], double deformation[]) {
  deformation[AXIAL] = f->axial * force[AXIAL] + f->coupling * force[BENDING];
  deformation[BENDING] = f->coupling * force[AXIAL] + f->bending * force[BENDING];
  deformation[TRANSVERSE] = f->shear * force[TRANSVERSE];
}

static inline double dot3(const double a[], const double b[]) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline void add_multiple(double *restrict sum, double factor, const double *restrict term, int count) {
  for (int i = 0; i < count; i++)
    sum[i] += factor * term[i];
}

// In four sums at once, since one would wait for each addition in turn.
ALWAYS_INLINE double dot(const double *a, const double *b, int count) {
  typedef double Lanes __attribute__((vector_size(4 * sizeof(double)), aligned(sizeof(double)), may_alias));
  Lanes lanes = {0};
  int i = 0;
  for (; i + 4 <= count; i += 4)
    lanes += *(const Lanes *)(a + i) * *(const Lanes *)(b + i);
  double sum = count < 4 ? 0 : (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]);
  for (; i < count; i++)
    sum += a[i] * b[i];
  return sum;
}

// Inverts each section's stiffness, and gives the inverse of the flexibility they add up to.
static void basic_stiffness(Beam *beam, double k[BASIC][BASIC]) {
  double aa = 0, ai = 0, aj = 0, ii = 0, ij = 0, jj = 0, shear = 0;
  for (int s = 0; s < beam->section_count; s++) {
    const Section *section = &beam->sections[s];
    Stiffness t = section->stiffness;
    double inverse = 1 / (t.axial * t.bending - t.coupling * t.coupling);
    Flexibility f = {t.bending * inverse, -t.coupling * inverse, t.axial * inverse,
                     1 / section->shear_tangent};
    double w = section_weight(section), right = beam->rule->position[section->point], left = right - 1;
    beam->flexibility[s] = f;
    aa += w * f.axial;
    ai += w * f.coupling * left;
    aj += w * f.coupling * right;
    ii += w * f.bending * left * left;
    ij += w * f.bending * left * right;
    jj += w * f.bending * right * right;
    shear += w * f.shear;
  }
  shear /= beam->length * beam->length;
  // Eliminating the axial term first keeps its digits when one section is far softer than the rest.
  double axial = 1 / aa, to_i = ai * axial, to_j = aj * axial;
  ii += shear - to_i * ai;
  ij += shear - to_i * aj;
  jj += shear - to_j * aj;
  double inverse = 1 / (ii * jj - ij * ij);
  k[1][1] = jj * inverse;
  k[1][2] = k[2][1] = -ij * inverse;
  k[2][2] = ii * inverse;
  k[0][1] = k[1][0] = -(to_i * k[1][1] + to_j * k[1][2]);
  k[0][2] = k[2][0] = -(to_i * k[1][2] + to_j * k[2][2]);
  k[0][0] = axial - to_i * k[0][1] - to_j * k[0][2];
}

// How relative strains load the section (`coupling`) and themselves (`own`).
ALWAYS_INLINE void piece_stiffness(Shape shape, const Section *section, SectionVector coupling[],
                                   double own[][MOST_FIELDS]) {
  memset(coupling, 0, (size_t)shape.fields * sizeof *coupling);
  for (int f = 0; f < shape.fields; f++)
    memset(own[f], 0, (size_t)shape.fields * sizeof **own);
  for (int i = 0; i < section->piece_count; i++) {
    const Piece *piece = &section->pieces[i];
    if (piece->field < 0)
      continue;
    // One not yet placed keeps a stiffness of its own, joined to nothing, so that its fields stay zero.
    Stiffness t = piece->placed ? piece->part.response.stiffness : part_elastic_stiffness(&piece->part);
    double joined = piece->placed ? 1 : 0;
    int slip = piece->field + SLIP, opening = piece->field + OPENING, twist = piece->field + TWIST;
    coupling[slip][AXIAL] = joined * t.axial;
    coupling[slip][BENDING] = joined * t.coupling;
    own[slip][slip] = t.axial;
    if (!piece->rotates)
      continue;
    double force = piece->pivot_y * t.axial + t.coupling, moment = piece->pivot_y * t.coupling + t.bending;
    coupling[twist][AXIAL] = joined * force;
    coupling[twist][BENDING] = joined * moment;
    coupling[opening][TRANSVERSE] = piece->peel ? joined * piece->shear_stiffness : 0;
    own[slip][twist] = own[twist][slip] = force;
    own[twist][twist] = piece->pivot_y * force + moment;
    own[opening][opening] = piece->shear_stiffness;
  }
}

// Adds one section's stiffness against the relative fields, and the basic deformations they cause.
ALWAYS_INLINE void add_section_fields(Beam *beam, Shape shape, int s, double caused[][MOST_ORDER]) {
  const Section *section = &beam->sections[s];
  int order = shape_order(shape), fields = shape.fields;
  double weight = section_weight(section), own[MOST_FIELDS][MOST_FIELDS];
  SectionVector coupling[MOST_FIELDS], *relief = relief_of(beam, shape, s);
  piece_stiffness(shape, section, coupling, own);
  for (int f = 0; f < fields; f++)
    apply_flexibility(&beam->flexibility[s], coupling[f], relief[f]);
  for (int f = 0; f < fields; f++) {
    double unit[MOST_ORDER], row[MOST_ORDER], stress[MOST_FIELDS], basic[BASIC] = {0};
    memset(unit, 0, (size_t)order * sizeof *unit);
    memset(row, 0, (size_t)order * sizeof *row);
    for (int g = 0; g < fields; g++)
      stress[g] = g == f;
    add_relative_forces(beam, shape, section, stress, unit);
    for (int g = 0; g < fields; g++)
      stress[g] = weight * (own[f][g] - dot3(coupling[f], relief[g]));
    add_relative_forces(beam, shape, section, stress, row);
    add_basic_deformation(beam, section, weight, relief[f], basic);
    for (int i = BASIC; i < order; i++) {
      if (unit[i] == 0)
        continue;
      add_multiple(beam->matrix + i * order, unit[i], row, order);
      for (int b = 0; b < BASIC; b++)
        caused[b][i] += basic[b] * unit[i];
    }
  }
}

// A loose plate's force resists its slope in tension, and drives it in compression (eq. E7).
ALWAYS_INLINE void add_string_stiffness(Beam *beam, Shape shape, const Interface *interface) {
  int order = shape_order(shape), field = interface->field + OPENING;
  for (const Section *section = beam->sections; section < beam->sections + beam->section_count; section++) {
    double row[MOST_ORDER], force = section_weight(section) * section->pieces[interface->piece].string_force;
    memset(row, 0, (size_t)order * sizeof *row);
    add_slope_row(beam, shape, section, field, 1, row);
    for (int i = BASIC + field; i < order; i += shape.fields)
      add_multiple(beam->matrix + i * order, force * row[i], row, order);
  }
}

// `spread_bond_force`, on the rows and then the columns of one interface's springs.
ALWAYS_INLINE void spread_bond_stiffness(Beam *beam, Shape shape, const Interface *interface, int field) {
  int order = shape_order(shape);
  for (int side = 0; side < 2; side++)
    for (int point = 0; point <= shape.points; point++)
      for (int f = 0; f < interface->field_count; f++) {
        int other = field_slot(shape, point) + interface->field + f;
        spread_bond_force(beam->rule, shape, field, beam->matrix + other * (side ? 1 : order),
                          side ? order : 1);
      }
}

// The matrix must hold nothing else yet.
ALWAYS_INLINE void add_springs(Beam *beam, Shape shape) {
  int order = shape_order(shape);
  for (int i = 0; i < beam->interface_count; i++) {
    const Interface *interface = &beam->interfaces[i];
    for (const Spring *spring = interface->springs; spring < interface->springs + interface->spring_count;
         spring++) {
      double *corner = beam->matrix + (field_slot(shape, spring->point) + interface->field) * (order + 1);
      const int mode[PLATE_FIELDS] = {SHEAR, PEEL, SHEAR};
      const double share[PLATE_FIELDS] = {1, 1, -spring->lever};
      for (int a = 0; a < PLATE_FIELDS && a < interface->field_count; a++)
        for (int b = 0; b < PLATE_FIELDS && b < interface->field_count; b++)
          corner[a * order + b] +=
              spring->area * share[a] * share[b] * spring->response.tangent[mode[a]][mode[b]];
    }
    for (int f = 0; shape.modes > 0 && f < interface->field_count; f++)
      if (field_slides(interface, f))
        spread_bond_stiffness(beam, shape, interface, interface->field + f);
    if (shape.fields >= PLATE_FIELDS && interface->second_order)
      add_string_stiffness(beam, shape, interface);
  }
}

// Swaps the roles of `count` inner fields and their forces, so that the forces become the given ones. Taking
// several at once saves passes over the other rows.
// At these orders, 8 to 39, LAPACK's dgesv and dgemm (reference BLAS) take several times as long.
ALWAYS_INLINE void sweep(double *matrix, int order, int first, int count) {
  double *pivots = matrix + (ptrdiff_t)first * order;
  for (int p = 0; p < count; p++) {
    double *pivot_row = pivots + (ptrdiff_t)p * order, inverse = 1 / pivot_row[first + p];
    for (int j = 0; j < order; j++)
      pivot_row[j] *= -inverse;
    pivot_row[first + p] = inverse;
    for (int q = 0; q < count; q++) {
      if (q == p)
        continue;
      double *row = pivots + (ptrdiff_t)q * order, factor = row[first + p];
      add_multiple(row, factor, pivot_row, order);
      row[first + p] = factor * inverse;
    }
  }
  for (int i = 0; i < order; i += i + 1 == first ? count + 1 : 1) {
    double *row = matrix + (ptrdiff_t)i * order, factors[PLATE_FIELDS], swapped[PLATE_FIELDS] = {0};
    for (int p = 0; p < count; p++) {
      factors[p] = row[first + p];
      for (int q = 0; q < count; q++)
        swapped[q] += factors[p] * pivots[p * order + first + q];
    }
    LANES_ARE_INDEPENDENT
    for (int j = 0; j < order; j++) {
      double sum = row[j];
      for (int p = 0; p < count; p++)
        sum += factors[p] * pivots[p * order + j];
      row[j] = sum;
    }
    for (int p = 0; p < count; p++)
      row[first + p] = swapped[p];
  }
}

ALWAYS_INLINE void factorise(Beam *beam, Shape shape, double k[BASIC][BASIC]) {
  int order = shape_order(shape);
  double caused[BASIC][MOST_ORDER], *rows = basic_rows(beam, shape);
  if (shape.fields == 0) {
    memcpy(beam->matrix, k, BASIC * sizeof *k);
    memcpy(rows, k, BASIC * sizeof *k);
    return;
  }
  memset(beam->matrix, 0, (size_t)order * (size_t)order * sizeof *beam->matrix);
  for (int b = 0; b < BASIC; b++) {
    memset(caused[b], 0, (size_t)order * sizeof **caused);
    caused[b][b] = 1;
  }
  add_springs(beam, shape);
  for (int s = 0; s < beam->section_count; s++)
    add_section_fields(beam, shape, s, caused);
  for (int b = 0; b < BASIC; b++) {
    memset(rows + b * order, 0, (size_t)order * sizeof *rows);
    for (int c = 0; c < BASIC; c++)
      add_multiple(rows + b * order, k[b][c], caused[c], order);
  }
  for (int i = 0; i < order; i++) {
    double *row = beam->matrix + i * order;
    LANES_ARE_INDEPENDENT
    for (int j = 0; j < order; j++)
      row[j] += caused[0][i] * rows[j] + caused[1][i] * rows[order + j] + caused[2][i] * rows[2 * order + j];
  }
  int pivot = shape_outer(shape);
  for (; shape.fields >= PLATE_FIELDS && pivot + PLATE_FIELDS <= order; pivot += PLATE_FIELDS)
    sweep(beam->matrix, order, pivot, PLATE_FIELDS);
  for (; pivot < order; pivot++)
    sweep(beam->matrix, order, pivot, 1);
}

ALWAYS_INLINE void condense(Beam *beam, Shape shape, const double *rhs, double *restrict boundary_force) {
  int order = shape_order(shape), outer = shape_outer(shape);
  double *held = held_forces(beam, shape), gap[BASIC] = {-rhs[0], -rhs[1], -rhs[2]};
  const double *rows = basic_rows(beam, shape);
  for (int i = 0; i < order; i++)
    held[i] = i < outer ? 0 : -rhs[BASIC + i - outer];
  for (int s = 0; s < beam->section_count; s++) {
    const double *unbalance = rhs + beam_section_index(beam, s);
    double deformation[SECTION_FORCES], stress[MOST_FIELDS];
    apply_flexibility(&beam->flexibility[s], unbalance, deformation);
    add_basic_deformation(beam, &beam->sections[s], -1, deformation, gap);
    if (shape.fields == 0)
      continue;
    for (int f = 0; f < shape.fields; f++)
      stress[f] = dot3(relief_of(beam, shape, s)[f], unbalance);
    add_relative_forces(beam, shape, &beam->sections[s], stress, held);
  }
  for (int i = 0; i < order; i++)
    held[i] += rows[i] * gap[0] + rows[order + i] * gap[1] + rows[2 * order + i] * gap[2];
  for (int i = 0; i < outer; i++)
    boundary_force[i] = held[i] - dot(beam->matrix + i * order + outer, held + outer, order - outer);
}

ALWAYS_INLINE void recover(const Beam *beam, Shape shape, const double *rhs, const double *boundary_increment,
                           double *restrict increment) {
  int order = shape_order(shape), outer = shape_outer(shape);
  const double *held = held_forces(beam, shape), *rows = basic_rows(beam, shape);
  double given[MOST_ORDER], values[MOST_ORDER], strain[MOST_FIELDS], basic[BASIC];
  memcpy(values, boundary_increment, (size_t)outer * sizeof *values);
  memcpy(given, boundary_increment, (size_t)outer * sizeof *given);
  for (int i = outer; i < order; i++)
    given[i] = -held[i];
  for (int i = outer; i < order; i++)
    values[i] = increment[BASIC + i - outer] = dot(beam->matrix + i * order, given, order);
  for (int b = 0; b < BASIC; b++)
    increment[b] = basic[b] = held[b] + dot(rows + b * order, values, order);
  for (int s = 0; s < beam->section_count; s++) {
    const Section *section = &beam->sections[s];
    int index = beam_section_index(beam, s);
    double force[SECTION_FORCES], per_weight = 1 / section_weight(section);
    section_forces_from(beam, section, basic, force);
    for (int i = 0; i < SECTION_FORCES; i++)
      force[i] += rhs[index + i] * per_weight;
    apply_flexibility(&beam->flexibility[s], force, increment + index);
    if (shape.fields == 0)
      continue;
    relative_strains(beam, shape, section, values, false, strain);
    for (int f = 0; f < shape.fields; f++)
      for (int i = 0; i < SECTION_FORCES; i++)
        increment[index + i] -= relief_of(beam, shape, s)[f][i] * strain[f];
  }
}

HOT void beam_factorise(Beam *beam) {
  double k[BASIC][BASIC];
  basic_stiffness(beam, k);
  beam->tangent_changed = false;
  FOR_SHAPE_OF(beam, factorise, k);
}

HOT void beam_condense(Beam *beam, const double *rhs, double *boundary_force) {
  FOR_SHAPE_OF(beam, condense, rhs, boundary_force);
}

HOT void beam_recover(const Beam *beam, const double *rhs, const double *boundary_increment,
                      double *increment) {
  FOR_SHAPE_OF(beam, recover, rhs, boundary_increment, increment);
}

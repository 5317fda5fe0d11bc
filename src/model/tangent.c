#include "model/tangent.h"

#include "model/response.h"
#include "solve/nodal_system.h"

#include <string.h>

struct Tangent {
  Model *model;
  NodalSystem *nodal;
  double *nodal_rhs;
  double *rows;    // as `nodal_system_set_matrix` takes them
  double *scratch; // as large as `rows`
};

static int row_width(const Model *model) {
  return 3 * model->block;
}

Tangent *tangent_create(Model *model, Error *error) {
  size_t entries = (size_t)model->nodal_size * row_width(model);
  Tangent *tangent = ARENA_NEW(model->arena, Tangent, 1);
  double *nodal_rhs = ARENA_NEW(model->arena, double, model->nodal_size);
  double *rows = ARENA_NEW(model->arena, double, 2 * entries);
  if (!tangent || !nodal_rhs || !rows) {
    fail_out_of_memory(error);
    return NULL;
  }
  *tangent = (Tangent){model, nodal_system_create(model->node_count, model->block, error), nodal_rhs, rows,
                       rows + entries};
  return tangent->nodal ? tangent : NULL;
}

void tangent_destroy(Tangent *tangent) {
  if (tangent)
    nodal_system_release(tangent->nodal);
}

const char *tangent_fault(const Tangent *tangent) {
  return nodal_system_fault(tangent->nodal);
}

// Where a freedom's row meets an element's left node; its right node follows.
static double *row_at_element(const Tangent *tangent, int element, int end, int freedom) {
  const Model *model = tangent->model;
  return tangent->rows + (size_t)model_index(model, element + end, freedom) * row_width(model) +
         (1 - end) * model->block;
}

static void add_geometric_stiffness(Tangent *tangent, int e) {
  const Model *model = tangent->model;
  double k[NODE_FREEDOMS][NODE_FREEDOMS] = {{0}};
  const Element *element = &model->elements[e];
  double force[BASIC];
  for (int b = 0; b < BASIC; b++)
    force[b] = model->system.state[element->offset + b] + (model->damped ? element->dashpot.force[b] : 0);
  chord_geometric_stiffness(&element->chord, element->bow_length, force, k);
  for (int end = 0; end < 2; end++)
    for (int i = 0; i < NODE_FREEDOMS; i++) {
      double *row = row_at_element(tangent, e, end, i), sign = end ? 1 : -1;
      for (int j = 0; j < NODE_FREEDOMS; j++) {
        row[j] -= sign * k[i][j];
        row[model->block + j] += sign * k[i][j];
      }
    }
}

// Adds `scale` times a matrix over the element's boundary values, whose rows are `stride` apart.
static void add_matrix(Tangent *tangent, int e, double scale, const double *matrix, ptrdiff_t stride) {
  const Model *model = tangent->model;
  const Element *element = &model->elements[e];
  const Beam *beam = &element->beam;
  int size = beam_boundary_size(beam);
  // The basic deformations that a unit movement of each freedom causes.
  double caused[BASIC][2][NODE_FREEDOMS] = {0}, combined[MOST_BOUNDARY_VALUES];
  for (int b = 0; b < BASIC; b++)
    chord_add_forces(&element->chord, 1, (double[]){b == 0, b == 1, b == 2}, caused[b][0], caused[b][1]);
  for (int end = 0; end < 2; end++) {
    for (int f = 0; f < NODE_FREEDOMS; f++) {
      for (int j = 0; j < size; j++)
        combined[j] = caused[0][end][f] * matrix[j] + caused[1][end][f] * matrix[stride + j] +
                      caused[2][end][f] * matrix[2 * stride + j];
      scatter_forces(model, element, scale, combined, row_at_element(tangent, e, end, f));
    }
    for (int f = 0; f < beam->fields; f++)
      scatter_forces(model, element, scale, matrix + (BASIC + end * beam->fields + f) * stride,
                     row_at_element(tangent, e, end, element->freedom[f]));
  }
}

static void add_shared_mass(Tangent *tangent, int e) {
  const Model *model = tangent->model;
  double k = model->system.shared_stiffness * model->system.inertia[e].shared_mass;
  for (int end = 0; end < 2; end++) {
    double *row = row_at_element(tangent, e, end, UP);
    row[UP] += end ? k : -k;
    row[model->block + UP] += end ? -k : k;
  }
}

static void add_element(Tangent *tangent, int e) {
  const Model *model = tangent->model;
  const Beam *beam = &model->elements[e].beam;
  add_matrix(tangent, e, 1, beam->matrix, beam_order(beam));
  if (model->damped)
    add_matrix(tangent, e, model->system.viscosity, model->elements[e].dashpot.matrix,
               beam_boundary_size(beam));
  if (model->system.large_rotations)
    add_geometric_stiffness(tangent, e);
  if (model->system.shared_stiffness != 0)
    add_shared_mass(tangent, e);
}

static double *diagonal(const Model *model, double *rows, int index) {
  return rows + (size_t)index * row_width(model) + model->block + index % model->block;
}

// Only the row of a fixed freedom is cleared: its solution is then 0, so its column does no harm.
HOT static void assemble(Tangent *tangent) {
  Model *model = tangent->model;
  size_t width = (size_t)row_width(model);
  memset(tangent->rows, 0, (size_t)model->nodal_size * width * sizeof *tangent->rows);
  for (int e = 0; e < model->element_count; e++) {
    if (model->elements[e].beam.tangent_changed)
      beam_factorise(&model->elements[e].beam);
    add_element(tangent, e);
  }
  for (const NodeSpring *spring = model->springs; spring < model->springs + model->spring_count; spring++) {
    double *own = diagonal(model, tangent->rows, spring->index),
           k = spring->response.tangent + model->system.viscosity * spring->dashpot.stiffness;
    own[0] += k;
    if (spring->lever == 0)
      continue;
    double *twist = diagonal(model, tangent->rows, spring->index + TWIST);
    own[TWIST] -= k * spring->lever;
    twist[-TWIST] -= k * spring->lever;
    twist[0] += k * spring->lever * spring->lever;
  }
  for (int node = 0; node < model->node_count; node++)
    tangent->rows[(size_t)model_index(model, node, UP) * width + model->block + UP] +=
        model->system.inertia[node].effective_stiffness;
  for (int i = 0; model->system.minor_acts && i < model->system.minor_count; i++) {
    const Inertia *term = &model->system.minor[i].term;
    *diagonal(model, tangent->rows, term->index) += term->effective_stiffness;
  }
  for (int i = 0; i < model->nodal_size; i++)
    if (model->fixed[i]) {
      double *own = diagonal(model, tangent->rows, i), size = *own != 0 ? fabs(*own) : 1;
      memset(tangent->rows + (size_t)i * width, 0, width * sizeof *tangent->rows);
      *own = size;
    }
}

void tangent_factorise(Tangent *tangent) {
  assemble(tangent);
  nodal_system_set_matrix(tangent->nodal, tangent->rows);
}

HOT bool tangent_solve(Tangent *tangent, const double *rhs, double *solution) {
  Model *model = tangent->model;
  double boundary[MOST_BOUNDARY_VALUES];
  memcpy(tangent->nodal_rhs, rhs, (size_t)model->nodal_size * sizeof *rhs);
  for (int e = 0; e < model->element_count; e++) {
    Element *element = &model->elements[e];
    beam_condense(&element->beam, rhs + element->offset, boundary);
    scatter_forces(model, element, -1, boundary, tangent->nodal_rhs + model_index(model, e, 0));
  }
  for (int i = 0; i < model->nodal_size; i++)
    tangent->nodal_rhs[i] = model->fixed[i] ? 0 : tangent->nodal_rhs[i];
  if (!nodal_system_solve(tangent->nodal, tangent->nodal_rhs, solution))
    return false;
  for (int i = 0; i < model->nodal_size; i++)
    solution[i] = model->fixed[i] ? 0 : solution[i];
  for (int e = 0; e < model->element_count; e++) {
    const Element *element = &model->elements[e];
    const double *left = solution + model_index(model, e, 0);
    chord_increment(&element->chord, left, left + model->block, boundary);
    gather_fields(model, element, left, boundary);
    beam_recover(&element->beam, rhs + element->offset, boundary, solution + element->offset);
  }
  return true;
}

bool tangent_is_stable(Tangent *tangent) {
  return nodal_rows_are_positive_definite(tangent->nodal, tangent->rows, tangent->model->fixed,
                                          tangent->scratch);
}

#include "model/solid/build.h"

#include <stdlib.h>

// The share of its stiffness with which a piece that is not yet bonded follows the beam.
static const double UNPLACED = 1e-9;

bool solid_build(Solid *solid, const Case *input, Grader *grade, Arena *arena, Error *error) {
  *solid = (Solid){.input = input, .arena = arena, .axis = input->beam.section.depth / 2};
  Grid grid;
  if (!layers_describe(solid, error) || !grid_place(solid, grade, &grid, error) ||
      !mesh_fill(solid, &grid, error) || !links_build(solid, error) || !restraints_build(solid, error))
    return false;
  int elements = solid->mesh.element_count;
  solid->displacement = ARENA_NEW(arena, double, solid_size(solid));
  solid->reference = ARENA_NEW(arena, double, solid_size(solid));
  solid->free = ARENA_NEW(arena, FreeStrain, elements);
  solid->pending = ARENA_NEW(arena, FreeStrain, elements);
  solid->stresses = arena_allocate(arena, (size_t)elements, sizeof *solid->stresses);
  return (solid->displacement && solid->reference && solid->free && solid->pending && solid->stresses) ||
         fail_out_of_memory(error);
}

void solid_place(Solid *solid, int reinforcement) {
  Layer *layer = &solid->layers[reinforcement];
  const Block *block = &layer->block;
  layer->placed = true;
  int last = block_node(block, 2 * (block->first_column + block->columns), 2 * block->rows);
  for (int i = 2 * block->first_node; i < 2 * (last + 1); i++)
    solid->reference[i] = solid->displacement[i];
  for (Link *link = layer->links; link < layer->links + layer->link_count; link++)
    for (int mode = 0; mode < BOND_MODES; mode++) {
      link->reference[mode] = link->separation[mode];
      link->separation[mode] = 0;
    }
  for (Restraint *anchor = solid->restraints; anchor < solid->restraints + solid->restraint_count; anchor++)
    if (anchor->reinforcement == reinforcement)
      anchor->reference = measure_of(&anchor->measure, solid->displacement);
}

static double presence(const Solid *solid, int reinforcement) {
  return reinforcement < 0 || solid->layers[reinforcement].placed ? 1 : UNPLACED;
}

// Also gives its nodes' movement since it was bonded, under `displacement`, which may be NULL for none.
static Quad quad_of(const Solid *solid, int e, const double *displacement, double moved[QUAD_FREEDOMS]) {
  const SolidElement *element = &solid->mesh.elements[e];
  const SolidRegion *region = &solid->mesh.regions[element->region];
  Quad quad = {.moduli = region->moduli,
               .width = region->width * presence(solid, region->reinforcement),
               .net = element->net};
  for (int n = 0; n < QUAD_NODES; n++) {
    int node = element->nodes[n];
    quad.x[n] = solid->mesh.nodes[node][0];
    quad.y[n] = solid->mesh.nodes[node][1];
    for (int i = 0; i < 2; i++)
      moved[2 * n + i] = (displacement ? displacement[2 * node + i] : 0) - solid->reference[2 * node + i];
  }
  for (int i = 0; i < 3; i++) {
    quad.free_along[i] = solid->free[e].along[i] + solid->pending_share * solid->pending[e].along[i];
    quad.free_across[i] = solid->free[e].across[i] + solid->pending_share * solid->pending[e].across[i];
  }
  return quad;
}

static void count_neighbours(const Measure *measure, int *neighbours) {
  for (int i = 0; i < measure->count; i++)
    neighbours[measure->terms[i].node] += measure->count;
}

static SparseSystem *create_matrix(const Solid *solid, Error *error) {
  const SolidMesh *mesh = &solid->mesh;
  int *neighbours = calloc((size_t)mesh->node_count, sizeof *neighbours);
  if (!neighbours) {
    fail_out_of_memory(error);
    return NULL;
  }
  for (int e = 0; e < mesh->element_count; e++)
    for (int n = 0; n < QUAD_NODES; n++)
      neighbours[mesh->elements[e].nodes[n]] += QUAD_NODES;
  for (int i = 0; i < solid->link_count; i++)
    count_neighbours(&solid->links[i].measure[SHEAR], neighbours);
  for (int i = 0; i < solid->restraint_count; i++)
    count_neighbours(&solid->restraints[i].measure, neighbours);
  for (int node = 0; node < mesh->node_count; node++)
    neighbours[node] = neighbours[node] < mesh->node_count ? neighbours[node] : mesh->node_count;
  SparseSystem *matrix = sparse_system_create(mesh->node_count, neighbours, error);
  free(neighbours);
  return matrix;
}

// A force on `first` for a movement of `second`. The two have the same nodes.
static bool add_spring(SparseSystem *matrix, const Measure *first, double stiffness, const Measure *second) {
  size_t count = (size_t)first->count, size = 2 * count;
  int *nodes = malloc(count * sizeof *nodes);
  double *values = malloc(size * size * sizeof *values);
  bool has_room = nodes && values;
  for (size_t i = 0; has_room && i < size; i++) {
    nodes[i / 2] = first->terms[i / 2].node;
    for (size_t j = 0; j < size; j++)
      values[i * size + j] =
          stiffness * (first->terms[i / 2].weight[i % 2] * second->terms[j / 2].weight[j % 2]);
  }
  if (has_room)
    sparse_system_add(matrix, first->count, nodes, values);
  free(nodes);
  free(values);
  return has_room;
}

bool solid_assemble(const Solid *solid, SparseSystem **matrix, bool tangent, Error *error) {
  if (!*matrix)
    *matrix = create_matrix(solid, error);
  if (!*matrix)
    return false;
  sparse_system_clear(*matrix);
  for (int e = 0; e < solid->mesh.element_count; e++) {
    double moved[QUAD_FREEDOMS], stiffness[QUAD_FREEDOMS][QUAD_FREEDOMS];
    const Quad quad = quad_of(solid, e, NULL, moved);
    quad_stiffness(&quad, stiffness);
    sparse_system_add(*matrix, QUAD_NODES, solid->mesh.elements[e].nodes, (const double *)stiffness);
  }
  bool added = true;
  for (const Link *link = solid->links; link < solid->links + solid->link_count; link++)
    for (int i = 0; i < BOND_MODES; i++)
      for (int j = 0; j < BOND_MODES; j++) {
        double stiffness = tangent ? link->response.tangent[i][j] : (i == j) * link->stiffness[i];
        added &= add_spring(*matrix, &link->measure[i],
                            presence(solid, link->reinforcement) * link->area * stiffness, &link->measure[j]);
      }
  for (const Restraint *held = solid->restraints; held < solid->restraints + solid->restraint_count; held++)
    added &= add_spring(*matrix, &held->measure, presence(solid, held->reinforcement) * held->stiffness,
                        &held->measure);
  return added || fail_out_of_memory(error);
}

void solid_add_imposed_forces(const Solid *solid, double *forces) {
  for (int e = 0; e < solid->mesh.element_count; e++) {
    double moved[QUAD_FREEDOMS], resisting[QUAD_FREEDOMS];
    const Quad quad = quad_of(solid, e, NULL, moved);
    quad_respond(&quad, moved, resisting);
    for (int i = 0; i < QUAD_FREEDOMS; i++)
      forces[2 * solid->mesh.elements[e].nodes[i / 2] + i % 2] -= resisting[i];
  }
  for (const Link *link = solid->links; link < solid->links + solid->link_count; link++)
    for (int mode = 0; mode < BOND_MODES; mode++)
      measure_spread(&link->measure[mode], link->area * link->stiffness[mode] * link->reference[mode],
                     forces);
  for (const Restraint *held = solid->restraints; held < solid->restraints + solid->restraint_count; held++)
    measure_spread(&held->measure, held->stiffness * held->reference, forces);
}

void solid_find_stresses(Solid *solid) {
  for (int e = 0; e < solid->mesh.element_count; e++) {
    double moved[QUAD_FREEDOMS];
    const Quad quad = quad_of(solid, e, solid->displacement, moved);
    quad_stresses(&quad, moved, solid->stresses[e]);
  }
}

double restraint_force(const Solid *solid, const Restraint *restraint) {
  return presence(solid, restraint->reinforcement) * restraint->stiffness *
         (restraint->reference - measure_of(&restraint->measure, solid->displacement));
}

double solid_stored_energy(const Solid *solid) {
  double energy = 0;
  for (int e = 0; e < solid->mesh.element_count; e++) {
    double moved[QUAD_FREEDOMS];
    const Quad quad = quad_of(solid, e, solid->displacement, moved);
    energy += quad_respond(&quad, moved, NULL);
  }
  for (const Link *link = solid->links; link < solid->links + solid->link_count; link++)
    energy += presence(solid, link->reinforcement) * link->area * link->response.stored;
  for (const Restraint *held = solid->restraints; held < solid->restraints + solid->restraint_count; held++)
    energy += restraint_force(solid, held) *
              (held->reference - measure_of(&held->measure, solid->displacement)) / 2;
  return energy;
}

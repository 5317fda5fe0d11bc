// The beam as a linear solid in plane stress, with its reinforcement joined on by links (docs/solid.md).
// Vectors have two freedoms for each node: along x, and up.
#pragma once

#include "case/case.h"
#include "materials/bond_law.h"
#include "mesh/axis.h"
#include "model/solid/measure.h"
#include "solve/sparse_system.h"

#include <math.h>

// The bond at one node. Its two modes are slip and opening; on a side sheet, slip along and slip down.
typedef struct {
  Measure measure[BOND_MODES];
  int reinforcement;
  double x, area;
  bool unbonded;
  double stiffness[BOND_MODES]; // per area, as it is assembled
  double reference[BOND_MODES]; // of `measure`, when it was bonded

  double separation[BOND_MODES];
  BondResult response;
  BondHistory history;
  double dissipated[BOND_MODES]; // per area, so far
} Link;

typedef enum { LAYER_ON_FACE, LAYER_LET_IN, LAYER_ON_SIDES } LayerKind;

// A reinforcement in the solid.
typedef struct {
  LayerKind kind;
  Bond bond;          // of its links
  bool has_glue;      // the adhesive is a region, so the links add no flexibility of their own
  bool is_tied;       // the links neither give nor fail
  double gap;         // between the beam's face and the piece's side of its links
  double corner_size; // of the elements at its ends, before `mesh.refinement`
  double front_size;  // of those along a bond that can fail; else INFINITY
  double tips[2];     // where its bond starts and ends

  Block block;
  int own_row, own_rows;   // without the glue
  int beam_row, beam_rows; // of the beam, that it is joined to; on a face, the edge and 0
  Link *links;             // station by station, `levels` at each
  int link_count, levels;
  int *first_link; // of each of its columns
  bool placed;     // until then it follows the beam with next to no stiffness
} Layer;

typedef enum { HOLD_ALONG, HOLD_UP, HOLD_TURN, HOLD_KINDS } Hold;

// One freedom of a support or an anchorage, as a spring.
typedef struct {
  Measure measure;
  Hold hold;
  int support, reinforcement; // either is -1
  double x, stiffness, capacity, reference;
} Restraint;

// At an element's three stations.
typedef struct {
  double along[3], across[3];
} FreeStrain;

typedef struct {
  const Case *input;
  Arena *arena;
  SolidMesh mesh;
  Block beam;
  Layer *layers; // one for each reinforcement
  double axis;   // the height of the gross section's centroid
  Link *links;
  Restraint *restraints;
  int link_count, restraint_count;
  Measure (*sections)[HOLD_KINDS]; // the movement of the beam's axis at each line, and its turn anticlockwise

  SparseSystem *matrix;
  double *displacement;
  double *reference; // of a reinforcement's nodes, when it was bonded
  FreeStrain *free, *pending;
  double pending_share; // that acts

  PlaneStress (*stresses)[QUAD_NODES]; // from `solid_find_stresses`
} Solid;

// Places nodes along a line, as `axis_mesh` does with Gmsh.
typedef bool Grader(const AxisRequest *request, Arena *arena, double **nodes, int *count, Error *error);

// `input` must suit the solid (case/solid_scope.h). No reinforcement is placed yet. Needs no PETSc.
bool solid_build(Solid *solid, const Case *input, Grader *grade, Arena *arena, Error *error);

// Makes a reinforcement act, free of stress in the present `displacement`. Assemble again after it.
void solid_place(Solid *solid, int reinforcement);

// Into `*matrix`, which is made if NULL. Links have their own `stiffness`, or with `tangent` their
// response's.
bool solid_assemble(const Solid *solid, SparseSystem **matrix, bool tangent, Error *error);

// Adds the forces that stand for the free strains, and for the shapes in which pieces were bonded.
void solid_add_imposed_forces(const Solid *solid, double *forces);

// From `displacement`.
void solid_find_stresses(Solid *solid);
double solid_stored_energy(const Solid *solid); // with the links' responses as they stand
double restraint_force(const Solid *solid, const Restraint *restraint); // on the solid, along its measure

static inline int solid_size(const Solid *solid) {
  return 2 * solid->mesh.node_count;
}

static inline bool layer_acts_in(const Layer *layer, int column) {
  return layer->placed && column >= layer->block.first_column &&
         column < layer->block.first_column + layer->block.columns;
}

// The lowest of a layer's links at one of the three stations of a column.
static inline Link *layer_link(const Layer *layer, int column, int place) {
  return layer->links + layer->first_link[column - layer->block.first_column] + place * layer->levels;
}

// The stiffness of a spring that stands for a rigid support.
double solid_rigid_stiffness(const Case *input);

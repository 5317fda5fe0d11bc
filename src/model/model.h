// The finite element model of a case, and its state.
//
// Every vector here has one layout: a block per node (along, up, rotation, then every reinforcement's
// relative fields), followed by each element's own unknowns. Up and anticlockwise are positive.
#pragma once

#include "elements/beam.h"
#include "elements/hinge.h"
#include "elements/transform.h"
#include "materials/slider.h"
#include "model/cross_section.h"
#include "model/limit.h"
#include "model/load_totals.h"
#include "solve/system.h"

// Over an element's boundary values (model/dashpots.h).
typedef struct {
  double *origin; // those of the committed state
  double *force, *committed_force;
  double *matrix;
} Dashpot;

typedef struct {
  Beam beam;
  Dashpot dashpot;
  Chord chord;
  double bow_length;        // as `chord_deform` takes it
  int offset;               // of its own unknowns
  int freedom[MOST_FIELDS]; // in a node's block, of each of its relative fields
  ReinforcementSet present;
  double mass_per_length;
  // In a shot, at each end that is supported: the area whose pressure is lumped there, and what has arrived.
  double lumped_area[2], lumped_force[2];
} Element;

// An elastic-plastic support or anchorage.
typedef struct {
  int index;    // of the freedom
  double lever; // of a plate's axis over its glue line, where the freedom is the slip of one that rotates
  double stiffness, capacity, plastic;
  int support, reinforcement; // one of them is -1
  bool has_yielded;
  double earlier_plastic; // when `has_yielded` was last cleared
  SliderResult response;
  struct {
    double stiffness, force, committed_force;
  } dashpot;
} NodeSpring;

typedef struct Zone {
  Hinge hinge;
  int cracking_part;  // the body part whose crack is growing, or -1
  double utilisation; // of its crack tip, when last checked
  unsigned reported;  // the events that it has had in this stage
  bool could_shift;   // it lies under a level moment, and might as well have opened beside that
  struct Zone *next;  // the one opened before
} Zone;

// The totals of a stage's loads, in the user's signs.
typedef struct Tangent Tangent;

typedef struct {
  System system; // has a freedom with inertia for each node's upward movement
  const Case *input;
  Arena *arena;
  CrossSection cross;
  Lobatto rule;
  Bond bonds[MAX_REINFORCEMENTS];
  int first_freedom[MAX_REINFORCEMENTS]; // in a node's block; -1 for perfect bond

  int node_count, element_count, block;
  int nodal_size;
  double *node_x, *node_mass;
  Element *elements;
  NodeSpring *springs;
  int spring_count;
  bool *fixed; // per nodal freedom
  int *support_node, monitor_node;
  Zone *zones;
  bool damped; // the dashpots act, or did in the last step

  // The system's held loads and its pattern are each a sum over stages, with these factors.
  double *held_factors, *pattern_factors;
  LoadTotals totals, held_totals; // of the pattern; of the loads that earlier stages left on

  double *support_force; // per nodal freedom: the residual before the fixed ones are cleared
  VectorUnit vector_unit;
  Tangent *tangent; // NULL until `model_begin_solving`
  LimitCheck check; // of the last state solved
  DamageListener listener;
} Model;

bool model_build(Model *model, const Case *input, const Variation *variation, Arena *arena, Error *error);

int model_nearest_node(const Model *model, double x);
Element *model_element_at(const Model *model, double x);

// Call it when a section's weight has changed.
void model_scale_residuals(Model *model, const Element *element);

static inline int model_index(const Model *model, int node, int freedom) {
  return node * model->block + freedom;
}

// Downward, of a state or an increment.
static inline double model_deflection(const Model *model, const double *vector) {
  return system_monitor(&model->system, vector);
}

static inline double node_spring_measure(const NodeSpring *spring, const double *vector) {
  const double *fields = vector + spring->index;
  return fields[0] - (spring->lever != 0 ? spring->lever * fields[TWIST] : 0);
}

static inline double node_spring_movement(const Model *model, const NodeSpring *spring) {
  return node_spring_measure(spring, model->system.state);
}

// With its damping.
static inline double node_spring_force(const NodeSpring *spring) {
  return spring->response.force + spring->dashpot.force;
}

// 1 where a spring first yields.
static inline double node_spring_demand(const Model *model, const NodeSpring *spring) {
  return spring->stiffness * fabs(node_spring_movement(model, spring)) / spring->capacity;
}

// With the pressure that lumping takes straight to a support, past the element.
static inline double element_shear(const Element *element, const Section *section) {
  double force = section->force[TRANSVERSE];
  if (section->point == 0)
    return force - element->lumped_force[0];
  return section->point == element->beam.rule->count - 1 ? force + element->lumped_force[1] : force;
}

// The one just right of the node, or at the beam's right end just left of it.
const Section *model_section_at_node(const Model *model, int node);

// The load that is reported at a load factor of 1: the transverse one, or without any the axial one.
static inline double model_unit_load(const Model *model) {
  return model->totals.transverse != 0 ? model->totals.transverse : model->totals.axial_size;
}

// Where a relative field at one of an element's points is in the model's vectors.
int model_field_index(const Model *model, int element, int point, int field);

// NULL where that reinforcement is absent, or for an interface, perfectly bonded.
Piece *section_piece(const Section *section, int reinforcement);
const Interface *element_interface(const Element *element, int reinforcement);

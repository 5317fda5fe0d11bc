// What the solver drives: equations with a history, R(x, factor) = internal(x) - held - factor * pattern.
// A model embeds a System as its first member, fills in the vectors and gives the methods.
#pragma once

#include "base/vectors.h"
#include "materials/tangent.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct System System;

typedef struct {
  // Fills the residual, the energies and `force_scale` from the trial state and the committed history.
  void (*respond)(System *system, TangentKind kind);
  // Takes up the tangent of the last response. Called only while `tangent_changed`.
  void (*factorise)(System *system);
  // False if the tangent is singular.
  bool (*solve)(System *system, const double *rhs, double *solution);
  // Whether the factorised tangent is positive definite.
  bool (*is_stable)(System *system);
  // Makes the trial history the committed one.
  void (*commit)(System *system);
  // Takes a positive semi-definite stiffness C from the trial state, and responds with TANGENT_POSITIVE.
  // Later responses add the force `viscosity * C * (state - committed)`. Called only in a stage with damping.
  void (*renew_damping)(System *system);
} SystemMethods;

// A limit counts as met within this much of 1.
#define LIMIT_TOLERANCE 1e-6

// How near the trial state is to what breaks between steps. A ratio of 1 is the limit.
typedef struct {
  double next;      // a step must end where this reaches 1
  double growing;   // of cracks that follow each step
  double softening; // the share of strength that the commit will take
  bool overshot;    // something has softened that should have been dealt with first
} LimitRatios;

// What steers the steps of a system that can yield, break or debond.
typedef struct {
  LimitRatios (*check_limits)(System *system);
  // Lets growing cracks catch up with the trial state.
  void (*grow_cracks)(System *system);
  // 1 where a static step must end although nothing breaks, as at a connection's first yield.
  double (*yield_ratio)(const System *system);
  // The factor on an elastic `response` that would first bring something to its limit.
  double (*elastic_limit)(const System *system, const double *response, double direction);
  // The largest share of its failure separation that a cohesive spring moves in `increment` less `base`,
  // which may be NULL.
  double (*cohesive_advance)(const System *system, const double *increment, const double *base);
  // Its product with an increment measures the energy that the softening springs dissipate. False if there
  // are none.
  bool (*softening_normal)(const System *system, double *normal);
  double (*largest_slip)(const System *system, const double *vector);
} FailureMethods;

// A freedom through which inertia, damping and transient loads enter a time step. There they resist with
// `effective_stiffness * (movement since the last commit) + force`.
typedef struct {
  int index;
  bool fixed;
  double mass, position;
  double effective_stiffness, force, resistance, committed_force;
  double shared_mass;       // with the next freedom (solve/shared_mass.h)
  double shared_resistance; // the part of `resistance` that movement since the commit adds through that
} Inertia;

// Any other freedom that has mass (solve/minor_inertia.h).
typedef struct {
  Inertia term;
  double velocity;
  bool waits_for_crack; // its mass counts only once the system has cracked
} MinorInertia;

typedef struct {
  double work, plastic, cohesive, viscous;
} StepEnergies;

struct System {
  const SystemMethods *methods;
  const FailureMethods *failure; // NULL if nothing can fail

  int size;
  double *state, *committed;
  double factor, committed_factor;
  double *pattern, *held; // loads
  bool holds_loads;
  double load_magnitude; // of the pattern, as a force
  bool pattern_changed, tangent_changed;
  double residual_stiffness; // the share of the elastic stiffness that an inelastic tangent keeps

  double *residual;
  double *residual_scale;   // turns each residual into a force
  double force_scale;       // the largest load or internal force in the last response
  double least_force_scale; // the least that is worth resolving
  int movement_size;        // the first so many unknowns make up a movement
  double *movement_scale;   // turns each of those into a length
  double length_scale;      // the size of the whole
  int monitor;              // the unknown that stands for the movement
  double monitor_sign;

  bool large_rotations;
  bool cracked; // something has broken or softened between steps
  bool faulted; // the linear solver has refused to work, which no smaller step will cure
  LimitRatios limits, committed_limits;

  double stored, committed_stored;
  double plastic_dissipation, cohesive_dissipation; // since the last commit
  StepEnergies last_step;                           // the one last committed

  double viscosity;    // of the time step being tried; else 0
  double drag;         // the share of its elastic stiffness with which a cracked part resists the step
  double viscous_work; // since the last commit, against the dashpots and the minor inertia
  Inertia *inertia;
  int inertia_count;
  double shared_stiffness; // per shared mass, in the time step being tried; else 0
  MinorInertia *minor;     // by rising index
  int minor_count;
  bool minor_acts; // from the first time step on
};

static inline void system_respond(System *system, TangentKind kind) {
  system->methods->respond(system, kind);
}

void system_commit(System *system);
void system_revert(System *system);

// Brings `limits` up to date with the trial state, to which the system has responded.
void system_check_limits(System *system);

// The work done by the static loads in the trial step.
double system_load_work(const System *system);

// What the trial step's loads put in, less what is stored and dissipated.
double system_step_imbalance(const System *system);

// Replaces a freedom's effective stiffness and force in the committed state, and corrects the residual.
void system_set_term(System *system, Inertia *term, double effective_stiffness, double force);

static inline void system_set_inertia(System *system, int which, double effective_stiffness, double force) {
  system_set_term(system, &system->inertia[which], effective_stiffness, force);
}

// In the committed state, where it gives no force.
void system_set_viscosity(System *system, double viscosity);

// How much farther than this freedom with inertia the next has moved since the last commit.
static inline double system_movement_apart(const System *system, int which) {
  int at = system->inertia[which].index, next = system->inertia[which + 1].index;
  return system->state[next] - system->committed[next] - (system->state[at] - system->committed[at]);
}

void system_find_shared_resistances(System *system);

static inline void system_add_term(System *system, Inertia *term) {
  int at = term->index;
  term->resistance = term->effective_stiffness * (system->state[at] - system->committed[at]) + term->force +
                     term->shared_resistance;
  system->residual[at] += term->resistance;
  // In a very short time step the last digit of a displacement is a sizeable force.
  if (fabs(system->residual[at]) < 2 * DBL_EPSILON * term->effective_stiffness * fabs(system->state[at]))
    system->residual[at] = 0;
}

// For `respond` to call, once the residual holds all other forces.
static inline void system_add_inertia_forces(System *system) {
  if (system->shared_stiffness != 0)
    system_find_shared_resistances(system);
  for (int i = 0; i < system->inertia_count; i++)
    system_add_term(system, &system->inertia[i]);
  for (int i = 0; system->minor_acts && i < system->minor_count; i++) {
    Inertia *term = &system->minor[i].term;
    system_add_term(system, term);
    system->viscous_work += (term->committed_force + term->resistance) / 2 *
                            (system->state[term->index] - system->committed[term->index]);
  }
}

static inline double system_dot(const System *system, const double *a, const double *b) {
  return vector_dot(system->size, a, b);
}

// The largest residual, as a force; NAN if any is.
static inline double system_unbalance(const System *system) {
  return vector_scaled_norm(system->size, system->residual, system->residual_scale);
}

// The monitor's movement in a state or an increment.
static inline double system_monitor(const System *system, const double *vector) {
  return system->monitor_sign * vector[system->monitor] + 0;
}

// The largest movement from `base`, which may be NULL, to `vector`.
static inline double system_distance(const System *system, const double *vector, const double *base) {
  return vector_scaled_distance(system->movement_size, vector, base, system->movement_scale);
}

static inline double system_movement(const System *system, const double *vector) {
  return system_distance(system, vector, NULL);
}

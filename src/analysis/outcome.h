// What an analysis reports: a sample per step, frames of fields, events, and a summary per stage.
// Units are N, mm and s, signs the user's. What does not apply is NAN.
#pragma once

#include "case/case.h"
#include "model/limit.h"

#include <math.h>
#include <stdint.h>

typedef struct {
  double work; // of loads, prestress and free strains
  double stored, kinetic;
  double plastic;  // yielding and crushing of fibres, supports and anchorages
  double bond;     // debonding and friction
  double released; // by ruptures and sudden jumps
  double damped;   // by Rayleigh damping, by the time integrator, and on coming to rest
} Energies;

// Largest magnitudes along one reinforcement, at one instant.
typedef struct {
  double force, slip, end_slip, shear, peel, debonded_length, opening;
} ReinforcementSample;

typedef struct {
  int stage;
  double time; // from the start of a dynamic stage; 0 otherwise
  double load_factor, load, axial_load;
  double deflection;
  double load_displacement; // that on which the stage's loads work: their work over their magnitudes
  double moment;            // at the monitor, sagging positive
  double support_rotation;  // rad: the largest chord angle from a support to its span's largest deflection
  double pressure, velocity, resistance, strain_rate; // dynamic; the last is the largest in any beam fibre
  Energies energies;                                  // since the start of the analysis
  const double *reactions;                            // per support, upward
  const double *reaction_moments;                     // per support, anticlockwise on the beam
  const ReinforcementSample *reinforcements;
} Sample;

const char *event_name(EventKind kind); // "timber_rupture" and so on

typedef struct {
  EventKind kind;
  int stage;
  int sample;        // index of the first sample at or after it, over the whole analysis
  int reinforcement; // -1 for the beam
  double x, height;
  double time, load_factor, load, deflection; // in a dynamic stage the load is the resistance
} Event;

typedef enum { FIBRE_ELASTIC, FIBRE_YIELDED, FIBRE_CRUSHED, FIBRE_BROKEN, FIBRE_ABSENT } FibreCondition;

// The mesh of a solid (docs/result-format.md).
typedef struct {
  int node_count, element_count, region_count;
  const double *nodes;                  // x and height of each
  const int *elements, *element_region; // nine nodes for each
  const int *region_kind, *region_material, *region_reinforcement;
  const double *region_width;
  int beam_point_count; // of the beam model that is laid over it; 0 for none
  const double *beam_point_x;
} SolidLayout;

// Where fields are given. Points run element by element, so both sides of a node appear.
typedef struct {
  int node_count, point_count, fibre_count;
  const double *node_x, *node_mass; // tonne
  const double *point_x, *point_weight;
  const double *fibre_bottom, *fibre_top; // heights of each fibre's strip
  const int *fibre_material;
  const int *fibre_reinforcement; // -1 for the beam's own fibres, which come first
  const SolidLayout *solid;       // NULL for the beam model; a solid has no masses and no fibres
} Layout;

// Per point; NAN where the reinforcement is absent or has no such field.
typedef struct {
  const double *force, *slip, *opening, *shear, *peel;
  const double *damage; // 0 sound, 1 debonded
} ReinforcementFrame;

typedef struct {
  const float *displacement;                           // of each node: along, and down
  const float *along, *across, *shear, *failure_index; // [element][node of it]
  const ReinforcementFrame *beam;                      // the beam model's, under the same load
} SolidFrame;

typedef struct {
  int sample; // index of the sample it belongs to, which was reported just before
  const double *axial_displacement, *deflection, *rotation; // per node; rotation clockwise
  const double *axial_force, *moment, *shear, *curvature;   // per point; shear is dM/dx
  const ReinforcementFrame *reinforcements;
  const float *fibre_strain, *fibre_stress; // [point][fibre], or NULL
  const uint8_t *fibre_condition;           // FibreCondition, likewise
  const SolidFrame *solid;                  // NULL for the beam model
} Frame;

// Stresses at one end of a reinforcement, averaged over its averaging length, at the step of the
// stage where the timber's largest index is highest; `termination_severity` has the rule.
typedef struct {
  double x, load;
  double timber_along, timber_shear, timber_across; // MPa, tension positive
  double reinforcement_along;
  double tsai_wu, maximum_stress, puck_fibre, puck_interfibre; // 1 is failure; NAN without strengths
} Termination;

// What makes one step worse for an end than another. Without strengths, an opening peel weighs as it does in
// glulam, which is about seven times as strong in shear as across the grain.
static inline double termination_severity(const Termination *end) {
  const double PEEL_WEIGHT = 7;
  double index = fmax(end->tsai_wu, end->maximum_stress);
  if (!isnan(index))
    return index;
  return isnan(end->timber_shear) ? fabs(end->timber_along)
                                  : end->timber_shear + PEEL_WEIGHT * fmax(0, end->timber_across);
}

// What the solid adds to an end: at that same step, but for the crack, which has its own worst.
typedef struct {
  double concentration;
  double release_rate, shear_share; // where the end is unbonded
  const char *source, *caveat;      // the model that gave its stresses, and why to doubt them; may be NULL
} Corner;

typedef struct {
  ReinforcementSample largest; // over the stage
  double onset_load, instability_load;
  double development_length;
  double prestress_after_release; // N, the largest along it
  Termination ends[2];
  Corner corners[2];
} ReinforcementSummary;

typedef enum {
  STOP_NOT_RUN,
  STOP_DEFLECTION,
  STOP_LOAD_FACTOR,
  STOP_LOAD_DROP,
  STOP_SLIP,
  STOP_DURATION,
  STOP_EQUILIBRIUM,      // a long-term stage
  STOP_COLLAPSE,         // later stages are not run
  STOP_DEFLECTION_LIMIT, // a damaged beam has deflected a quarter of its span short of its target
  STOP_INTERRUPTED,
  STOP_STEP_BUDGET,
  STOP_NO_CONVERGENCE,
  STOP_STRENGTH, // a solid that cannot fail has come to where it stops being linear
  STOP_REASON_COUNT
} StopReason;

const char *stop_reason_name(StopReason reason); // "deflection", "load_drop" and so on

enum { REPORTED_PERIODS = 3 };

typedef struct {
  StopReason stop_reason;
  const char *failure_mode; // a static string, or NULL where nothing failed
  double failure_x, failure_load;
  int failure_reinforcement; // -1 for the beam
  int steps, iterations;
  int approximate_steps; // accepted short of the tolerance
  bool can_carry_more;   // it stopped on a fall of load with the timber unbroken
  bool load_is_axial;    // it has no transverse load, so its loads are given as the size of the axial one
  double solve_seconds;  // the observer's time included
  double stiffness, peak_load, peak_load_factor, final_load;
  double deflection_at_peak, deflection_at_half_peak, final_deflection, max_deflection;
  double initial_deflection;               // after any release of prestress, before the stage's loads
  double earlier_load, earlier_axial_load; // that earlier stages left on; NAN if they left no load
  double work, energy_error;
  double max_support_rotation;

  // Dynamic
  double peak_resistance, time_at_peak, time_at_max_deflection;
  double rebound_deflection;  // the farthest back
  double residual_deflection; // once at rest
  double max_reaction, max_uplift, max_shear;
  double max_strain_rate; // up to the first break
  double end_time;
  double yield_deflection, ductility; // the movement to the elastic limit; the largest over it, out or back
  double rebound_yield_deflection;    // the movement back to the other limit; for the equivalent SDOF system
  const char *damage_level;           // of the last limit passed, "none", or NULL without limits
  double time_step, periods[REPORTED_PERIODS];

  ReinforcementSummary *reinforcements;
} StageSummary;

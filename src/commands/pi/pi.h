// Pressure-impulse diagrams: the pulses of one shape that just bring a beam to a limit.
#pragma once

#include "analysis/sdof_system.h"
#include "case/reading.h"
#include "commands/common/warning_list.h"

enum { MAX_PI_LIMITS = 20, MAX_PI_POINTS = 1000 };

typedef enum { PI_BEAM, PI_SDOF } PiModel;

extern const char *const pi_model_names[]; // ends with NULL

// Reached when any of its parts is, in either direction, or when the beam collapses.
typedef struct {
  DamageLimit bounds;
  bool rupture;
} PiLimit;

typedef struct {
  int stage;
  PiModel model;
  PiLimit limits[MAX_PI_LIMITS];
  int limit_count, points;
  double tolerance;
} PiPlan;

// From the case's `pi` block, or the defaults if it has none. Reports through `reading->error`.
bool pi_plan(Reading *reading, PiPlan *plan);

// A limit in terms of the equivalent SDOF system, for each swing. INFINITY where it has none.
typedef struct {
  double motion[2];   // from the start of the stage
  double on_curve[2]; // along the swing's own resistance curve
  double pressure_asymptote, impulse_asymptote;
  bool weak_rebound; // a rebound long after the first swing could reach it
} PiThreshold;

typedef struct {
  const Case *input;
  PiPlan plan;
  SdofSystem system;
  PiThreshold thresholds[MAX_PI_LIMITS];
  bool (*interrupted)(void); // optional
} PiDiagram;

// Builds the equivalent SDOF system, which also guides the search with the beam. PETSc must be running.
bool pi_prepare(const Case *input, const PiPlan *plan, Arena *arena, PiDiagram *diagram, Error *error);

// Passes on the warnings that bear on the whole diagram: of the mesh, of the earlier stages, and of the
// static curves as far as the limits.
void pi_warn(const PiDiagram *diagram, const Observer *observer);

typedef enum {
  CAUSE_NOT_RUN,
  CAUSE_INBOUND,
  CAUSE_REBOUND,
  CAUSE_COLLAPSE,
  CAUSE_NOT_REACHED,
  CAUSE_NO_CONVERGENCE,
} PiCause;

const char *pi_cause_name(PiCause cause);

// Of the positive phase. Pressure and impulse are NAN unless the limit was found.
typedef struct {
  double pressure, impulse, duration;
  PiCause cause;
  int runs; // of the plan's model
} PiPoint;

// Points are numbered from the shortest pulse to the longest. One at which the solver gives up says so.
// `warnings` gains those of its shots on the beam.
bool pi_find_point(const PiDiagram *diagram, int limit, int index, PiPoint *point, WarningList *warnings,
                   Error *error);

// Lowers an asymptote that the limit's points pass under. Warns where they are far from one, or need a
// suction beyond a vacuum.
void pi_check_curve(PiDiagram *diagram, int limit, const PiPoint *points, const Observer *observer);

// The beam of a dynamic stage as an equivalent single-degree-of-freedom (SDOF) system.
//
// Its motion is that of the monitor from the start of the stage, positive the way the pulse's peak pushes.
// Forces are given as the pressures that cause them, so a mass is in MPa s2/mm.
#pragma once

#include "analysis/analysis.h"

#include <math.h>

typedef enum { INBOUND, REBOUND } Swing;

typedef struct {
  double motion, resistance;
  double permanent; // the deflection left after unloading from here
  double rotation;  // at the supports
} ResistancePoint;

typedef enum {
  END_FAR,      // at a quarter of the beam's length
  END_NEAR,     // cut short, as asked
  END_COLLAPSE, // the beam can carry no more
  END_GIVEN_UP, // by the solver
} CurveEnd;

typedef struct CurveWarning {
  const char *text;
  double motion; // past which it applies; 0 for one about the whole curve
  struct CurveWarning *next;
} CurveWarning;

// The static curve of one swing, as magnitudes. Motion never falls along it; a rupture is a sheer drop.
typedef struct {
  ResistancePoint *points;
  int count;
  double stiffness;
  double first_rupture, mechanism; // motions; INFINITY where there is none
  double parting,
      parting_x; // the motion from which the beam gives way away from the monitor, or INFINITY; where
  CurveEnd end;
  CurveWarning *warnings;       // of its static analysis
  CurveWarning *start_warnings; // of the mesh and the earlier stages
} ResistanceCurve;

typedef struct {
  ResistanceCurve curves[2];
  double pressure_sign, deflection_sign; // of the inbound swing
  double initial_deflection;
  double elastic_limit, rebound_elastic_limit; // the motions that ductility is measured by; NAN for none
  double area;                                 // that takes the pressure
  double total_mass;                           // tonne
  double mass, plastic_mass;
  double damping_ratio;
  double monitor_share, leading_x; // in the elastic shape: of the largest movement, and where that is
  bool runs_backwards;             // the monitor moves little, and against the loads
} SdofSystem;

// Runs the stages before `stage`, then a static analysis each way with the dynamic strengths. Their far
// parts cost most and are seldom needed, so `extent` is END_NEAR or END_FAR; nothing else depends on it.
bool sdof_system_build(const Case *input, int stage, CurveEnd extent, Arena *arena, SdofSystem *system,
                       Error *error);

// Passes on the warnings that bear on a curve as far as `motion`.
void sdof_system_warn(const SdofSystem *system, Swing swing, double motion, const Observer *observer);

// Fails if one mass at the monitor cannot stand for the beam as far as `motion`.
bool sdof_system_check(const SdofSystem *system, Swing swing, double motion, Error *error);

// Warns if another place moves clearly more than the monitor.
void sdof_system_judge_monitor(const SdofSystem *system, const Observer *observer);

double sdof_period(const SdofSystem *system);

static inline double sdof_ductility(const SdofSystem *system, double motion) {
  return fabs(motion) / (motion >= 0 ? system->elastic_limit : system->rebound_elastic_limit);
}

static inline double resistance_end(const ResistanceCurve *curve) {
  return curve->points[curve->count - 1].motion;
}

// Interpolates; past the end it gives the last point. `*hint`, at first 0, speeds up the next look-up.
ResistancePoint resistance_at(const ResistanceCurve *curve, double motion, int *hint);

bool event_is_rupture(EventKind kind);

// A copy of `input` that ends with `last` in the place of `stage`, and asks for no fields.
bool case_ending_with(const Case *input, int stage, const Stage *last, Arena *arena, Case *copy,
                      Error *error);

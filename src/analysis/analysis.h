// Runs the stages of a case.
#pragma once

#include "analysis/outcome.h"
#include "base/arena.h"
#include "base/error.h"
#include "model/variation.h"

// Any callback may be NULL. What they are shown is valid only during the call, except the layout,
// which lasts until the analysis returns. One that returns false ends the analysis as interrupted.
typedef struct {
  void *context;
  bool (*begin)(void *context, const Layout *layout);
  bool (*sample)(void *context, const Sample *sample, double stage_progress);
  bool (*frame)(void *context, const Frame *frame); // no frames are built without it
  bool (*event)(void *context, const Event *event);
  bool (*end_stage)(void *context, int stage); // its time counts as the stage's
  void (*warning)(void *context, const char *message);
  bool wants_only_limits; // of a shot: so no strain rate is measured, and nothing is said of its reactions
} Observer;

typedef struct {
  Arena arena;
  StageSummary *stages; // one for each stage of the case
  Event *events;
  int event_count, event_capacity;
} Outcome;

// The model as it would be built.
typedef struct {
  int elements, layers;
  double shortest_element, longest_element;
  double mass;                    // tonne; NAN without densities
  Bond bonds[MAX_REINFORCEMENTS]; // per slipping reinforcement, with derived stiffnesses
} ModelFacts;

// Builds the model without solving, and so finds what only the model can. Needs no PETSc.
bool analysis_check(const Case *input, const Observer *observer, ModelFacts *facts, Error *error);

// PETSc must be running. `variation` and `observer` may be NULL. Returns false with ERROR_SOLVER when
// the solver gives up; `outcome` then holds what converged. Always call `outcome_free`.
bool analysis_run(const Case *input, const Variation *variation, const Observer *observer, Outcome *outcome,
                  Error *error);

void outcome_free(Outcome *outcome);

// For each kind of analysis.
bool outcome_create(const Case *input, Outcome *outcome, Error *error);
bool outcome_add_event(Outcome *outcome, const Event *event, Error *error);

// False, with ERROR_SOLVER, for a stage that the solver left unfinished.
bool stage_has_ended(const Stage *stage, StopReason reason, double deflection, double load, Error *error);

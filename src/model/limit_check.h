// How near the trial state is to each thing that can break.
#pragma once

#include "analysis/outcome.h"
#include "model/model.h"

// A section that keeps less of its stiffness than this while it softens has reached its peak moment.
#define PEAK_STIFFNESS 0.02

typedef struct {
  double ratio; // 1 breaks it
  EventKind kind;
  Section *section;  // NULL for a zone's crack
  Zone *zone;        // NULL outside one
  int part;          // of the body
  int reinforcement; // -1 for the beam
  double y;
} Limit;

typedef struct {
  Limit next;    // of what is sound or at rest: a step must end where it breaks
  Limit growing; // of cracks that are growing: they follow each step
  double stiffness_left;
  Section *softest; // NULL if no section softens on its own
  double softening; // the largest share of strength that the zones will lose on commit
} Survey;

// The model must have responded since its last commit.
Survey survey_model(Model *model);

// The nearest that any fibre of a reinforcement is to leaving the elastic range.
Limit survey_yield(const Model *model, int reinforcement);

// The same for the beam's timber alone (EVENT_CRUSHING), or for its other parts (EVENT_YIELD).
Limit survey_body_yield(const Model *model, EventKind kind);

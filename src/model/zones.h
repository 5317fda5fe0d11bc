// Chooses where a hinge zone lies, and opens it.
#pragma once

#include "model/model.h"

// How near a section is to what opens the zone; 1 is the limit.
typedef struct {
  double (*at)(const Section *section, int reinforcement);
  int reinforcement;
} Demand;

typedef struct {
  double from, to;
  bool could_shift; // the demand is level past it
} Window;

// The length that a zone around `*origin` would have. Of equally worked sections, `*origin` moves to the
// middle.
bool zone_window(const Model *model, Section **origin, Demand demand, Window *window, Error *error);

// Opens a zone that holds `origin`, in the committed state. The model must respond again afterwards.
Zone *zone_open(Model *model, Section *origin, Demand demand, bool by_crushing, Error *error);

// The zone that a section lies in, or NULL.
Zone *zone_of(const Model *model, const Section *section);

// Whether a section beside a zone is as stiff, as strong and no harder worked, so that the zone fails
// for it.
bool zone_shields(const Model *model, const Section *section);

// Warns where a figure hangs on an idealisation, so that a slightly different beam or mesh would give
// another.
#pragma once

#include "model/limit.h"

typedef struct Run Run;

// Call it as a break is made, before its event is added.
void sensitivity_of_break(const Run *run, EventKind kind, int reinforcement, double x);

// Call it at each new peak.
void sensitivity_note_peak(Run *run);

// Call it at the end of a static stage.
void sensitivity_of_peak(const Run *run);

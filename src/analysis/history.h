// Turns committed states into samples, frames and the stage's summary.
#pragma once

#include "analysis/run.h"

bool record_create(Run *run);
void record_begin_stage(Run *run);

// Takes the committed state as one that the beam has passed through: into `sample`, the summary and events.
// `now` must stand at it. A dynamic stage sets its own entries of `sample` afterwards.
void record_observe(Run *run);

// Reports the state last observed as a row, unless it has been. False if the run stopped.
bool record_row(Run *run, bool wants_frame);

void record_end_stage(Run *run);

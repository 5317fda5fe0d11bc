// What is reported of a reinforcement's ends: their stresses, and the development length.
#pragma once

#include "analysis/run.h"

// This stage's reinforcement has just been placed, and is not yet released.
void ends_note_bonding(Run *run);

// Keeps an end's stresses in the summary if they are its worst of the stage so far.
void ends_track(Run *run, int r, int right);

// The stage has a new peak, at which development lengths are measured.
void ends_note_peak(Run *run);

// Fields along the beam, for the observer.
#pragma once

#include <stdbool.h>

typedef struct Run Run;
typedef struct Frames Frames;

// Also shows the observer the layout. False if memory runs out.
bool frames_create(Run *run);

// Sends the state of the last row as a frame, if the case's `output` asks for it. `wanted` marks a row
// that automatic output must not miss. False if the observer says to stop.
bool frames_offer(Run *run, bool wanted);

// One shot of a pressure-impulse search, followed only until its verdict is known.
#pragma once

#include "commands/pi/pi.h"

// The stage's pulse stretched to one duration. Each trial scales it to its own peak.
typedef struct {
  const PiDiagram *diagram;
  int limit;
  Case input; // that ends with the shot
  Pulse pulse;
  double *pressure, *impulse; // the pulse's arrays
  WarningList *warnings;      // of the trials on the beam; the caller sets it
} PiShot;

bool pi_shot_prepare(const PiDiagram *diagram, int limit, double stretch, Arena *arena, PiShot *shot,
                     Error *error);

typedef struct {
  PiCause cause; // CAUSE_NOT_REACHED below the limit; CAUSE_NOT_RUN if interrupted
  double motion; // below the limit, the farthest inbound; else that at which it was reached
} Verdict;

Verdict pi_shot_on_sdof(PiShot *shot, const PiThreshold *threshold, double peak);
bool pi_shot_on_beam(PiShot *shot, double peak, Verdict *verdict, Error *error);

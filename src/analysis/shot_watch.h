// Watches the monitor and every span through a shot: for its end, or for a duration that comes too soon.
#pragma once

#include "analysis/swings.h"

typedef struct Run Run;

typedef struct {
  Swings swings;
  int *nodes;    // of its places; the monitor is first
  double *start; // their upward displacements
} ShotWatch;

// The periods must be known.
bool shot_watch_begin(ShotWatch *watch, Run *run);

// Takes the committed state.
void shot_watch_follow(ShotWatch *watch, const Run *run, double time);

bool shot_watch_is_over(const ShotWatch *watch, const Run *run);

// 1 at the end of the duration. Without one it is a guess, which slows down and may pass 1.
double shot_watch_progress(const ShotWatch *watch, const Run *run, double time);

// Warns if another place has moved clearly more than the monitor.
void shot_watch_judge_monitor(const ShotWatch *watch, const Run *run);

// Warns if the stage has ended before its largest swings.
void shot_watch_end(const ShotWatch *watch, const Run *run);

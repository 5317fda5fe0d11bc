// Turns committed states into samples, frames and the stage's summary.
#pragma once

#include "analysis/outcome.h"

typedef struct Run Run;

// Where the analysis stands. In a dynamic stage the load is the resistance.
typedef struct {
  double time, load_factor, load, deflection;
} Standing;

// Of the stage's load factor, or of its resistance.
typedef struct {
  double direction;                      // 1 or -1: the sign that counts
  double value;                          // times `direction`
  double opposite;                       // the largest the other way
  bool past_half;                        // the load has since fallen to half of it
  bool unmarked;                         // no frame shows it yet
  double bond_energy;                    // dissipated by then
  int events;                            // by then
  const struct Zone *zones;              // open by then
  double past_strength, past_strength_x; // the share of a cracked section's moment that is from overstress
} Peak;

// Of one end of a reinforcement, made when it is bonded.
typedef struct {
  const struct EndCorrection *correction;
  const char *caveat; // why it has none, or what it lacks throughout; a built-in end needs none
  bool is_bonded;
} LocalSolid;

typedef struct {
  Standing now, before;
  Peak peak;
  double progress; // of the stage, from 0 to 1
  Sample sample;
  double *reactions, *reaction_moments;
  double *direct_loads; // of a shot, on each support; they count in `reactions`
  ReinforcementSample *reinforcements;
  double (*end_severity)[2]; // per reinforcement, of the terminations in the summary
  LocalSolid local_solids[MAX_REINFORCEMENTS][2];
  int rows, stage_rows;
  bool reported; // `sample` has been given as a row
} History;

bool history_create(Run *run);
void history_begin_stage(Run *run);

// Moves `now` to a state just committed.
void history_stand(Run *run, double time, double load);

// Takes the committed state as one that the beam has passed through: into `sample`, the summary and events.
// `now` must stand at it. A dynamic stage sets its own entries of `sample` afterwards.
void history_observe(Run *run);

// Reports the state last observed as a row, unless it has been. False if the run stopped.
bool history_report(Run *run, bool wants_frame);

void history_end_stage(Run *run);

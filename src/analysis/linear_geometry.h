// Warns where an analysis with linear geometry leaves out an effect that matters.
#pragma once

typedef struct Run Run;

typedef struct {
  double largest_load_work;      // of the loads across the beam, in the whole analysis
  double axial_work, deflection; // at the stage's peak
} Sway;

typedef struct {
  double compression;                       // the largest, at the start of the shot
  double first_shortening, most_shortening; // of the beam's chord, by its slopes
} ShotSway;

// Of a state that the beam has passed through.
void linear_geometry_watch(Run *run);

void linear_geometry_end_stage(Run *run);

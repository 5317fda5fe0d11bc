// A pressure-impulse diagram as JSON, HDF5 and CSV. `points` runs curve by curve.
#pragma once

#include "commands/pi/pi.h"
#include "results/csv.h"
#include "results/hdf5_file.h"

#include <jansson.h>

// Adds `stage`, `model`, `pulse` and `curves`.
void pi_add_summary(json_t *summary, const PiDiagram *diagram, const PiPoint *points);

bool pi_write_hdf5(Hdf5File *file, const PiDiagram *diagram, const PiPoint *points, Arena *arena,
                   Error *error);
void pi_write_csv(Csv *csv, const PiDiagram *diagram, const PiPoint *points);

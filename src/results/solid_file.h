// What the result file of a solid holds beside that of a run (docs/result-format.md).
#pragma once

#include "results/run_tables.h"
#include "results/series.h"

enum {
  SOLID_DISPLACEMENT,
  SOLID_ALONG,
  SOLID_ACROSS,
  SOLID_SHEAR,
  SOLID_INDEX,
  SOLID_BEAM,
  SOLID_SERIES_COUNT
};

typedef struct {
  Series series[SOLID_SERIES_COUNT]; // those that the case has no use for stay zeroed
  RunTable beam;
  int beam_points;
} SolidFile;

// False when memory runs out.
bool solid_file_begin(SolidFile *file, Hdf5File *hdf5, const Case *input, const SolidLayout *layout,
                      Arena *arena);

// Returns the bytes that it added.
size_t solid_file_add_frame(SolidFile *file, const Case *input, const Frame *frame);

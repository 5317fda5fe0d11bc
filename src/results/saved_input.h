// What every result keeps of its case.
#pragma once

#include "case/reading.h"
#include "results/hdf5_file.h"

// Writes /input, and the root's title and strength basis.
void save_input(Hdf5File *file, const Reading *reading, const char *const *settings, int setting_count);

// Refuses outputs, either of which may be NULL, that would replace each other, the case or a file it names.
bool check_output_names(const Reading *reading, const char *output, const char *csv, Error *error);

// The copy of a run's answers inside its result file, from which the file alone can be resumed.
#pragma once

#include "batch/journal.h"
#include "results/hdf5_file.h"

typedef enum {
  ARCHIVE_ABSENT,     // there is no file
  ARCHIVE_UNREADABLE, // HDF5 cannot open the file
  ARCHIVE_FOREIGN,    // the result of something else
  ARCHIVE_RESTORED,
} ArchiveState;

bool archive_write(const WorkFolder *folder, Hdf5File *file, Error *error);

// If the file at `path` has the folder's fingerprint, copies its answers into a new journal there.
bool archive_restore(const char *path, const WorkFolder *folder, ArchiveState *state, Error *error);

// The little that a run needs of MPI. Without MPI running, this process is the only rank.
#pragma once

#include "base/error.h"

#include <mpi.h>
#include <stdint.h>

int ranks_own(void);
int ranks_count(void);

// Collective. True if `ok` on every rank; else every rank gets the error of the lowest that failed.
bool ranks_agree(bool ok, Error *error);

// Collective: rank 0's bytes replace the others'.
void ranks_share(void *data, int size);

// A number on rank 0 that any rank adds to by one-sided access, so that none has to serve the others.
typedef struct {
  MPI_Win window;
  int64_t alone;
  bool dealt; // the network has no such access: add only 1, and the ranks get the numbers in turn
} SharedCounter;

void counter_open(SharedCounter *counter);                   // collective; it starts at 0
int64_t counter_add(SharedCounter *counter, int64_t amount); // returns what it held before
void counter_close(SharedCounter *counter);                  // collective

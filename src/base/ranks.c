#include "base/ranks.h"

#include <stdio.h>

static bool mpi_is_running(void) {
  int started = 0, ended = 0;
  MPI_Initialized(&started);
  MPI_Finalized(&ended);
  return started && !ended;
}

int ranks_own(void) {
  int rank = 0;
  if (mpi_is_running())
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  return rank;
}

int ranks_count(void) {
  int count = 1;
  if (mpi_is_running())
    MPI_Comm_size(MPI_COMM_WORLD, &count);
  return count;
}

bool ranks_agree(bool ok, Error *error) {
  const int count = ranks_count();
  if (count == 1)
    return ok;
  int failed = ok ? count : ranks_own();
  MPI_Allreduce(MPI_IN_PLACE, &failed, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
  if (failed < count)
    MPI_Bcast(error, sizeof *error, MPI_BYTE, failed, MPI_COMM_WORLD);
  return ok && failed == count;
}

void ranks_share(void *data, int size) {
  if (ranks_count() > 1)
    MPI_Bcast(data, size, MPI_BYTE, 0, MPI_COMM_WORLD);
}

// Where the network has no one-sided transport the window is refused, and that must not abort the run.
static bool allocate_window(MPI_Win *window, int64_t **value) {
  MPI_Errhandler handler;
  MPI_Comm_get_errhandler(MPI_COMM_WORLD, &handler);
  MPI_Comm_set_errhandler(MPI_COMM_WORLD, MPI_ERRORS_RETURN);
  const int status =
      MPI_Win_allocate(sizeof **value, sizeof **value, MPI_INFO_NULL, MPI_COMM_WORLD, (void *)value, window);
  MPI_Comm_set_errhandler(MPI_COMM_WORLD, handler);
  MPI_Errhandler_free(&handler);
  return status == MPI_SUCCESS;
}

void counter_open(SharedCounter *counter) {
  *counter = (SharedCounter){.window = MPI_WIN_NULL};
  if (ranks_count() == 1)
    return;
  int64_t *value = NULL;
  Error unused = {0};
  if (!ranks_agree(allocate_window(&counter->window, &value), &unused)) {
    *counter = (SharedCounter){.window = MPI_WIN_NULL, .dealt = true};
    if (ranks_own() == 0)
      fputs("warning: MPI has no one-sided communication between these ranks, so cases are dealt in turn, "
            "not as ranks fall idle. With Open MPI, try OMPI_MCA_osc=ucx or pt2pt\n",
            stderr);
    return;
  }
  MPI_Win_lock_all(MPI_MODE_NOCHECK, counter->window);
  *value = 0;
  MPI_Win_sync(counter->window);
  MPI_Barrier(MPI_COMM_WORLD);
}

int64_t counter_add(SharedCounter *counter, int64_t amount) {
  int64_t before = counter->alone * ranks_count() + ranks_own();
  counter->alone += amount;
  if (counter->window != MPI_WIN_NULL) {
    MPI_Fetch_and_op(&amount, &before, MPI_INT64_T, 0, 0, MPI_SUM, counter->window);
    MPI_Win_flush(0, counter->window);
  }
  return before;
}

void counter_close(SharedCounter *counter) {
  if (counter->window == MPI_WIN_NULL)
    return;
  MPI_Win_unlock_all(counter->window);
  MPI_Win_free(&counter->window);
}

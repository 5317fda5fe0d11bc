#include "base/runtime.h"

#include "base/array.h"

#include <petscsys.h>
#include <stdlib.h>

// Open MPI leaks as it starts and stops, in modules that it unloads, so no suppression can name them.
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#define IGNORING_LEAKS(call) (__lsan_disable(), (call), __lsan_enable())
#else
#define IGNORING_LEAKS(call) (call)
#endif

static char program_name[] = "lamella";
static char *no_options[] = {program_name, NULL};
static struct {
  int count;
  char **words; // as a program's arguments
} arguments = {1, no_options};
static bool started_here, prints_to_stderr;

bool runtime_set_options(int count, char *const *options, bool to_stderr, Error *error) {
  prints_to_stderr = to_stderr;
  char **words = calloc(count + 2, sizeof *words);
  if (!words)
    return fail_out_of_memory(error);
  words[0] = program_name;
  for (int index = 0; index < count; index++)
    words[index + 1] = options[index];
  arguments.count = count + 1;
  arguments.words = words;
  return true;
}

bool runtime_is_launched(void) {
  // Slurm's own variables will not do: a batch script has them too, with no ranks to join.
  return getenv("OMPI_COMM_WORLD_SIZE") || getenv("PMIX_RANK") || getenv("PMI_RANK");
}

// Left alone, Open MPI starts a daemon and probes every network and device, which takes a quarter of a
// second. A user's own settings stay.
static const char *const lone_process_settings[][2] = {
    {"OMPI_MCA_ess_singleton_isolated", "1"},
    {"OMPI_MCA_pml", "ob1"},
    {"OMPI_MCA_btl", "self"},
    {"HWLOC_PLUGINS_PATH", ""}, // they look for graphics cards and displays
    {"HWLOC_COMPONENTS", "no_os,stop"},
    {"OMPI_MCA_orte_create_session_dirs", "0"}, // runs at the same time would race to make and remove them
};
enum { LONE_PROCESS_SETTINGS = COUNT_OF(lone_process_settings) };

static PetscErrorCode start_petsc(void) {
  bool added[LONE_PROCESS_SETTINGS] = {false};
  for (int index = 0; index < LONE_PROCESS_SETTINGS && !runtime_is_launched(); index++) {
    const char *const *setting = lone_process_settings[index];
    added[index] = !getenv(setting[0]) && setenv(setting[0], setting[1], true) == 0;
  }
  PetscOptionsSetValue(NULL, "-no_signal_handler", NULL);
  PetscErrorCode code = 0;
  IGNORING_LEAKS(code = PetscInitialize(&arguments.count, &arguments.words, NULL, NULL));
  for (int index = 0; index < LONE_PROCESS_SETTINGS; index++)
    if (added[index])
      unsetenv(lone_process_settings[index][0]);
  return code;
}

bool runtime_start(Error *error) {
  if (PetscInitializeCalled)
    return true;
  int mpi_stopped = 0;
  MPI_Finalized(&mpi_stopped);
  if (mpi_stopped)
    return fail(error, ERROR_SYSTEM, "PETSc and MPI have been stopped, and cannot start again");
  if (start_petsc() != 0)
    return fail(error, arguments.count > 1 ? ERROR_INPUT : ERROR_SYSTEM,
                "PETSc did not start; check the options after --, PETSC_OPTIONS and .petscrc");
  started_here = true;
  atexit(runtime_stop);
  if (prints_to_stderr)
    PETSC_STDOUT = stderr;
  PetscPushErrorHandler(PetscReturnErrorHandler, NULL);
  return true;
}

void runtime_stop(void) {
  int mpi_stopped = 0; // by a program that started it itself
  if (started_here && !PetscFinalizeCalled && MPI_Finalized(&mpi_stopped) == MPI_SUCCESS && !mpi_stopped) {
    PetscPopErrorHandler();
    IGNORING_LEAKS(PetscFinalize());
  }
  started_here = false;
}

void runtime_unused_options(void (*report)(const char *name)) {
  PetscInt count = 0;
  char **names = NULL, **values = NULL;
  if (!PetscInitializeCalled || arguments.count == 1)
    return;
  // Some options, such as -log_view, are read only as PETSc stops.
  static const char *const read_at_the_end[] = {"-log_view",     "-memory_view", "-options_left",
                                                "-options_view", "-citations",   "-malloc_view"};
  for (size_t index = 0; index < COUNT_OF(read_at_the_end); index++)
    PetscOptionsHasName(NULL, NULL, read_at_the_end[index], &(PetscBool){PETSC_FALSE});
  if (PetscOptionsLeftGet(NULL, &count, &names, &values) != 0)
    return;
  for (PetscInt index = 0; index < count; index++)
    report(names[index]);
  PetscOptionsLeftRestore(NULL, &count, &names, &values);
}

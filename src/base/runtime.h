// PETSc and MPI, started only by those who need them.
#pragma once

#include "base/error.h"

// Options for PETSc, to be given before it starts. They must outlive it. With `to_stderr`, what PETSc
// prints stays off standard output.
bool runtime_set_options(int count, char *const *options, bool to_stderr, Error *error);

// Starts both unless they are running. Outside mpirun and srun, MPI starts as a lone process, quickly.
// PETSc then returns its errors in silence and catches no signals.
bool runtime_start(Error *error);

// Stops what `runtime_start` started, which cannot start again; done at exit otherwise.
// Collective under mpirun.
void runtime_stop(void);

// Whether mpirun or srun started this process.
bool runtime_is_launched(void);

// Calls `report` with the name of each option that PETSc was given and has not used.
void runtime_unused_options(void (*report)(const char *name));

// Runs many independent jobs, alone or over MPI, and keeps what is finished safe from any kill.
//
// A job's answer is a run of bytes that only the caller understands. Ranks draw job numbers from a shared
// counter and append each answer to a journal of their own in the folder OUTPUT.work. An answer must depend
// on its job number alone; the answers are then the same for any number of ranks, and for a run that was
// killed and resumed.
//
//   Runner *runner;
//   if (runner_run(&jobs, &runner, error) && runner_leads(runner)) {
//     hdf5_create(&file, runner_output(runner), kind, error);
//     ... write what runner_answer() gives for each job ...
//     runner_archive(runner, &file, error);
//     hdf5_close(&file, error);
//     runner_publish(runner, error);
//   }
//   runner_free(runner);
#pragma once

#include "base/bytes.h"
#include "results/hdf5_file.h"

typedef struct {
  int count;
  void *context;
  // Appends the job's answer, which may not be empty. A job that fails says so in its answer: returning
  // false ends the whole run. Long jobs should poll `interrupted`; their answers are then not kept.
  bool (*run)(void *context, int job, Bytes *answer, Error *error);
  // Optional, on the leading rank, after each of its own jobs. `resumed` of `done` came from earlier runs.
  void (*progress)(void *context, int done, int resumed);
  bool (*interrupted)(void); // optional; true on one rank stops them all

  uint64_t fingerprint; // of everything that the answers depend on
  const char *output;   // the result file
  bool resume;          // keep earlier work, from OUTPUT.work or an archive in the result; refuse another's
  bool force;           // drop earlier work; with neither flag an earlier result or work is refused
} Jobs;

typedef struct Runner Runner;

// Collective over MPI_COMM_WORLD if MPI is running. All ranks return the same, with the same error.
// An interrupted run returns true with jobs left over. Always call `runner_free`.
bool runner_run(const Jobs *jobs, Runner **runner, Error *error);

// Only the leading rank may use what follows, `runner_free` apart.
bool runner_leads(const Runner *runner);
int runner_done(const Runner *runner);    // jobs with an answer; fewer than all after an interruption
int runner_resumed(const Runner *runner); // those of them that earlier runs finished

// Replaces the content of `answer`; it is left empty for a job that was not run.
bool runner_answer(Runner *runner, int job, Bytes *answer, Error *error);

// Copies the answers into a result file, as the group /resume, so that the file alone can be resumed.
bool runner_archive(Runner *runner, Hdf5File *file, Error *error);

// The result file, claimed since the start of the run.
const Output *runner_output(const Runner *runner);

// Puts the closed result in place and removes OUTPUT.work. An unfinished result never replaces another's:
// the work folder then stays instead.
bool runner_publish(Runner *runner, Error *error);
void runner_free(Runner *runner);

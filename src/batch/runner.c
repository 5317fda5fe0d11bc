#include "batch/runner.h"

#include "base/progress.h"
#include "base/ranks.h"
#include "batch/archive.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const double flush_seconds = 0.25; // the most finished work that a kill loses on one rank
static const double batch_seconds = 0.02; // of work drawn at once, which hides a slow network
static const double lock_patience = 5;    // s; ranks outlive a killed mpirun by a second or two

struct Runner {
  Jobs jobs;
  WorkFolder folder;
  Output output;
  bool replaces_own; // the file at the output, if any, is an earlier part of this run
  int resumed;
  unsigned char *finished; // per job, before this run
};

// One rank's part of the run. Tickets number the jobs that are left to do.
typedef struct {
  const Runner *runner;
  SharedCounter tickets;
  Journal journal;
  Bytes answer;
  int64_t ticket; // of `job`
  int job;
  int jobs_run;
  double started, flushed;
} Worker;

static bool refuse_earlier_work(const Runner *runner, Error *error) {
  const WorkFolder *folder = &runner->folder;
  if (folder->done > 0 || folder->has_foreign)
    return fail(error, ERROR_INPUT,
                "%s holds the work of an unfinished run: go on with --resume, or start again with --force",
                folder->path);
  if (access(runner->jobs.output, F_OK) == 0)
    return fail(error, ERROR_INPUT, "%s exists: replace it with --force, or name another output with -o",
                runner->jobs.output);
  return true;
}

// What is there may be the user's only copy of something, so it is moved rather than replaced.
static bool set_aside(const char *output, Error *error) {
  struct stat status;
  if (stat(output, &status) != 0 || status.st_size == 0)
    return true;
  char path[PATH_MAX];
  int attempt = 0;
  do
    (void)snprintf(path, sizeof path, "%s.unreadable-%d", output, ++attempt);
  while (access(path, F_OK) == 0);
  if (rename(output, path) != 0)
    return fail(error, ERROR_SYSTEM, "cannot move the unreadable %s aside: %s", output, strerror(errno));
  (void)fprintf(stderr, "warning: %s cannot be read as a result; it is kept as %s\n", output, path);
  return true;
}

static bool recover_earlier_work(Runner *runner, Error *error) {
  WorkFolder *folder = &runner->folder;
  const Jobs *jobs = &runner->jobs;
  // A journal of this run shows that replacing the result was allowed when it began.
  const bool begun = folder->has_own || jobs->force;
  const char *changed = folder->has_foreign && !begun ? folder->path : NULL;
  ArchiveState state = ARCHIVE_ABSENT;
  if (!changed && !archive_restore(jobs->output, folder, &state, error))
    return false;
  runner->replaces_own = state != ARCHIVE_FOREIGN;
  if (state == ARCHIVE_FOREIGN && !begun)
    changed = jobs->output;
  if (changed)
    return fail(error, ERROR_INPUT,
                "cannot resume: %s was made from another case, or the case, a file that it names or the "
                "version of lamella has changed. Undo the change, or start again with --force",
                changed);
  return state != ARCHIVE_UNREADABLE || set_aside(jobs->output, error);
}

static bool claim_output(Runner *runner, Error *error) {
  WorkFolder *folder = &runner->folder;
  const Jobs *jobs = &runner->jobs;
  struct stat status;
  if (stat(jobs->output, &status) == 0 && !S_ISREG(status.st_mode))
    return fail(error, ERROR_INPUT, "%s is not a plain file: name another output with -o", jobs->output);
  if (!work_folder_lock(folder, jobs->resume ? lock_patience : 0, error) ||
      !output_claim(&runner->output, jobs->output, true, error))
    return false;
  if (jobs->force && !jobs->resume)
    work_folder_clear(folder);
  else if (!work_folder_scan(folder, error) ||
           !(jobs->resume ? recover_earlier_work(runner, error) : refuse_earlier_work(runner, error)))
    return false;
  if (!work_folder_scan(folder, error))
    return false;
  for (int job = 0; job < jobs->count; job++)
    runner->finished[job] = folder->places[job].size > 0;
  runner->resumed = folder->done;
  return true;
}

static bool is_interrupted(const Jobs *jobs) {
  return jobs->interrupted && jobs->interrupted();
}

// Batches shrink towards the end, so that all ranks finish together.
static int64_t batch_size(const Worker *worker, int64_t left) {
  if (worker->tickets.dealt)
    return 1;
  const double affordable = batch_seconds * worker->jobs_run / (wall_seconds() - worker->started + 1e-9);
  const double share = (double)left / (8.0 * ranks_count());
  return (int64_t)fmax(1, fmin(fmin(affordable, share), worker->jobs_run));
}

static bool run_ticket(Worker *worker, int64_t ticket, Error *error) {
  const Jobs *jobs = &worker->runner->jobs;
  while (worker->ticket < ticket)
    worker->ticket += !worker->runner->finished[++worker->job];
  worker->answer.size = 0;
  if (!jobs->run(jobs->context, worker->job, &worker->answer, error))
    return is_interrupted(jobs);
  if (is_interrupted(jobs))
    return true;
  worker->jobs_run++;
  if (!journal_encode(&worker->journal.unwritten, worker->job, &worker->answer, error))
    return false;
  if (wall_seconds() - worker->flushed < flush_seconds)
    return true;
  worker->flushed = wall_seconds();
  return journal_flush(&worker->journal, error);
}

static bool draw_and_run(Worker *worker, Error *error) {
  const Runner *runner = worker->runner;
  const Jobs *jobs = &runner->jobs;
  const int64_t total = jobs->count - runner->resumed;
  for (int64_t end = 0; end < total;) {
    const int64_t size = batch_size(worker, total - end), first = counter_add(&worker->tickets, size);
    end = first + size < total ? first + size : total;
    for (int64_t ticket = first; ticket < end; ticket++) {
      const bool ok = run_ticket(worker, ticket, error);
      if (!ok || is_interrupted(jobs)) {
        counter_add(&worker->tickets, total); // leaves nothing for the other ranks to draw
        return ok;
      }
      if (jobs->progress && runner_leads(runner))
        jobs->progress(jobs->context, runner->resumed + (int)ticket + 1, runner->resumed);
    }
  }
  return true;
}

static bool work(const Runner *runner, Error *error) {
  Worker worker = {.runner = runner, .ticket = -1, .job = -1, .flushed = -INFINITY};
  bool ok = ranks_agree(journal_open(&worker.journal, &runner->folder, error), error);
  counter_open(&worker.tickets);
  worker.started = wall_seconds();
  ok = ok && draw_and_run(&worker, error);
  Error later;
  ok = journal_close(&worker.journal, ok ? error : &later) && ok;
  counter_close(&worker.tickets);
  bytes_free(&worker.answer);
  return ranks_agree(ok, error);
}

static bool create(const Jobs *jobs, Runner **created, Error *error) {
  uint64_t leaders = jobs->fingerprint;
  ranks_share(&leaders, sizeof leaders);
  Runner *runner = *created = calloc(1, sizeof *runner);
  if (!runner)
    return fail_out_of_memory(error);
  runner->jobs = *jobs;
  runner->finished = calloc((size_t)jobs->count + 1, 1);
  const uint64_t fingerprint = fingerprint_add(jobs->fingerprint, &jobs->count, sizeof jobs->count);
  if (!work_folder_name(&runner->folder, jobs->output, fingerprint, jobs->count, error))
    return false;
  if (leaders != jobs->fingerprint)
    return fail(error, ERROR_INPUT, "the ranks have read different cases: give every node the same files");
  return runner->finished || fail_out_of_memory(error);
}

bool runner_run(const Jobs *jobs, Runner **created, Error *error) {
  if (!ranks_agree(create(jobs, created, error), error) || !*created)
    return false;
  Runner *runner = *created;
  if (!ranks_agree(!runner_leads(runner) || claim_output(runner, error), error))
    return false;
  ranks_share(runner->finished, jobs->count);
  ranks_share(&runner->resumed, sizeof runner->resumed);
  return work(runner, error) &&
         ranks_agree(!runner_leads(runner) || work_folder_scan(&runner->folder, error), error);
}

bool runner_leads(const Runner *runner) {
  return runner && ranks_own() == 0;
}

int runner_done(const Runner *runner) {
  return runner->folder.done;
}

int runner_resumed(const Runner *runner) {
  return runner->resumed;
}

bool runner_answer(Runner *runner, int job, Bytes *answer, Error *error) {
  return work_folder_read(&runner->folder, job, answer, error);
}

bool runner_archive(Runner *runner, Hdf5File *file, Error *error) {
  return archive_write(&runner->folder, file, error);
}

const Output *runner_output(const Runner *runner) {
  return &runner->output;
}

bool runner_publish(Runner *runner, Error *error) {
  if (runner->folder.done < runner->jobs.count && runner->output.replaces && !runner->replaces_own)
    return true;
  if (!output_publish(&runner->output, error))
    return false;
  work_folder_clear(&runner->folder);
  return true;
}

void runner_free(Runner *runner) {
  if (!runner)
    return;
  output_release(&runner->output, false);
  work_folder_close(&runner->folder);
  free(runner->finished);
  free(runner);
}

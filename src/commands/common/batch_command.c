#include "commands/common/batch_command.h"

#include "base/interrupt.h"
#include "base/progress.h"
#include "base/ranks.h"
#include "base/runtime.h"
#include "commands/common/case_input.h"
#include "results/json.h"
#include "results/saved_input.h"
#include "schema/fingerprint.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { CSV_TRIES = 50, CSV_TRY_MICROSECONDS = 100000 };

enum { ANSWER_LAYOUT = 2 }; // raise it when any command packs its answers differently

typedef struct {
  const BatchCommand *batch;
  const Options *options;
  Arena arena;
  Reading reading;
  Jobs jobs; // as the command gave them
  Runner *runner;
  Csv csv;
  Progress progress;
  bool progressing;
} Underway;

static bool run_job(void *context, int job, Bytes *answer, Error *error) {
  const Underway *underway = context;
  return underway->jobs.run(underway->jobs.context, job, answer, error);
}

static void show_progress(void *context, int done, int resumed) {
  Underway *underway = context;
  if (!underway->progressing)
    underway->progress = progress_begin(underway->options->quiet, (double)resumed / underway->jobs.count);
  underway->progressing = true;
  char label[64];
  snprintf(label, sizeof label, "%d of %d %s", done, underway->jobs.count, underway->batch->noun);
  progress_update(&underway->progress, label, (double)done / underway->jobs.count);
}

// A rank of a killed run may hold the file for a moment longer.
static bool open_csv(Underway *underway, Error *error) {
  const Options *options = underway->options;
  for (int tries = 1; !csv_open(&underway->csv, options->csv, options->force || options->resume, error);
       tries++) {
    if (!options->resume || error->kind != ERROR_INPUT || tries == CSV_TRIES)
      return false;
    usleep(CSV_TRY_MICROSECONDS);
  }
  return true;
}

static bool prepare(Underway *underway, Error *error) {
  const Options *options = underway->options;
  Document document;
  uint64_t fingerprint = 0;
  if (!load_document(options, &underway->arena, &document, error) ||
      !case_resolve(&document, &underway->arena, &underway->reading, error) ||
      !reading_fingerprint(&underway->reading, &fingerprint, error))
    return false;
  fingerprint = fingerprint_add(fingerprint, LAMELLA_VERSION, sizeof LAMELLA_VERSION);
  fingerprint = fingerprint_add(fingerprint, &(int){ANSWER_LAYOUT}, sizeof(int));
  underway->jobs.fingerprint =
      fingerprint_add(fingerprint, underway->batch->kind, strlen(underway->batch->kind));
  const bool prepared =
      underway->batch->prepare(underway->batch->context, &underway->reading, &underway->jobs, error);
  print_reading_warnings(&underway->reading);
  return prepared && check_output_names(&underway->reading, options->output, options->csv, error) &&
         runtime_start(error) && (ranks_own() > 0 || !options->csv || open_csv(underway, error));
}

static bool run_jobs(Underway *underway, Error *error) {
  const Options *options = underway->options;
  const Jobs jobs = {.count = underway->jobs.count,
                     .context = underway,
                     .run = run_job,
                     .progress = show_progress,
                     .interrupted = interrupt_requested,
                     .fingerprint = underway->jobs.fingerprint,
                     .output = options->output,
                     .resume = options->resume,
                     .force = options->force};
  interrupt_catch();
  const bool ok = runner_run(&jobs, &underway->runner, error);
  if (underway->progressing)
    progress_clear(&underway->progress);
  if (ok && runner_leads(underway->runner) && options->resume && !options->quiet)
    fprintf(stderr, "note: %d of %d %s were already done\n", runner_resumed(underway->runner), jobs.count,
            underway->batch->noun);
  return ok;
}

// An unfinished table never replaces an earlier CSV file.
static bool save(Underway *underway, json_t *summary, bool finished, Error *error) {
  const Options *options = underway->options;
  Csv *csv = options->csv && (finished || !underway->csv.output.replaces) ? &underway->csv : NULL;
  Hdf5File file = {0};
  bool ok = hdf5_create(&file, runner_output(underway->runner), underway->batch->kind, error);
  if (ok)
    save_input(&file, &underway->reading, options->settings, options->setting_count);
  ok = ok && underway->batch->write(underway->batch->context, underway->runner, &file, csv, summary, error) &&
       runner_archive(underway->runner, &file, error);
  char *text = ok ? json_to_text(summary) : NULL;
  if (ok)
    hdf5_conclude(&file, json_text_at(summary, "status"), text);
  Error later;
  ok = hdf5_close(&file, ok ? error : &later) && ok && (!csv || csv_close(csv, error)) &&
       runner_publish(underway->runner, error);
  if (ok && options->json && text)
    puts(text);
  free(text);
  if (ok)
    return true;
  const Error cause = *error;
  return fail(error, cause.kind, "%s\nThe finished %s are kept; go on with --resume.", cause.message,
              underway->batch->noun);
}

// Those of the reader were printed at the start.
static void print_new_warnings(const Underway *underway, const json_t *summary) {
  const json_t *warnings = json_object_get(summary, "warnings");
  (void)fflush(stdout);
  for (size_t index = underway->reading.warning_count; index < json_array_size(warnings); index++)
    print_warning(json_string_value(json_array_get(warnings, index)));
}

static bool finish(Underway *underway, Error *error) {
  const Options *options = underway->options;
  const int done = runner_done(underway->runner);
  const bool finished = done == underway->jobs.count, in_words = !options->json && !options->quiet;
  json_t *summary = json_summary_new(case_of(&underway->reading), finished ? "completed" : "interrupted");
  if (!summary)
    return fail_out_of_memory(error);
  json_object_set_new(summary, "warnings", reading_warnings_json(&underway->reading));
  bool ok = save(underway, summary, finished, error);
  const bool saved = ok;
  if (ok && !finished)
    ok = fail(error, ERROR_SYSTEM, "interrupted after %d of %d %s, which are kept; go on with --resume", done,
              underway->jobs.count, underway->batch->noun);
  ok = ok && underway->batch->conclude(summary, in_words, error);
  if (saved)
    print_new_warnings(underway, summary);
  if (ok && in_words)
    printf("Result: %s\n", options->output);
  json_decref(summary);
  return ok;
}

bool batch_command_run(const BatchCommand *batch, const Options *options, Error *error) {
  Underway underway = {.batch = batch, .options = options};
  const bool ok = ranks_agree(prepare(&underway, error), error) && run_jobs(&underway, error) &&
                  (!runner_leads(underway.runner) || finish(&underway, error));
  csv_discard(&underway.csv);
  runner_free(underway.runner);
  arena_free(&underway.arena);
  return ok;
}

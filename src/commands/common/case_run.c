#include "commands/common/case_run.h"

#include "analysis/solid_analysis.h"
#include "base/interrupt.h"
#include "base/runtime.h"
#include "commands/common/verification.h"
#include "results/json.h"
#include "results/run_file.h"
#include "results/run_summary.h"
#include "results/saved_input.h"

#include <stdlib.h>
#include <unistd.h>

static const double FIRST_RUN_SHARE = 0.25; // of the time, with a finer run to follow

typedef struct {
  const RunRequest *request;
  Arena arena;
  Reading reading;
  Output output;
  Csv csv;
  RunFile file;
  json_t *warnings;
  Outcome outcome;
  Sdof *sdof; // per stage
  json_t *finer_warnings, *finer_summary;
  bool stepped, interrupted;
  Error writing; // the first failure to write
} Run;

static bool is_solid(const Run *run) {
  return run->request->model == MODEL_SOLID;
}

static bool run_model(const Run *run, const Case *input, const Observer *observer, Outcome *outcome,
                      Error *error) {
  return is_solid(run) ? solid_analysis_run(input, observer, outcome, error)
                       : analysis_run(input, NULL, observer, outcome, error);
}

static void on_warning(void *context, const char *message) {
  Run *run = context;
  json_array_append_new(run->warnings, json_text_or_null(message));
  if (run->request->warning)
    run->request->warning(run->request->context, message);
}

// With no earlier result to spare, the file takes its name at once, and is found there after a kill.
static bool on_begin(void *context, const Layout *layout) {
  Run *run = context;
  if (!hdf5_create(&run->file.hdf5, &run->output, is_solid(run) ? "solid" : "run", &run->writing))
    return false;
  save_input(&run->file.hdf5, &run->reading, run->request->settings, run->request->setting_count);
  return run_file_begin(&run->file, case_of(&run->reading), layout, &run->writing) &&
         (run->output.replaces || output_publish(&run->output, &run->writing));
}

// The analysis takes the whole's progress from `from` to `to`. False stops it.
static bool show_progress(Run *run, const Sample *sample, double stage_progress, double from, double to) {
  const RunRequest *request = run->request;
  const Case *input = case_of(&run->reading);
  const double done = (sample->stage + stage_progress) / input->stage_count;
  if (request->progress &&
      !request->progress(request->context, from > 0 ? "verifying" : input->stages[sample->stage].name,
                         from + done * (to - from)))
    run->interrupted = true;
  return !run->interrupted;
}

static bool on_sample(void *context, const Sample *sample, double stage_progress) {
  Run *run = context;
  const RunRequest *request = run->request;
  run->stepped = true;
  if (request->output && !run_file_add_sample(&run->file, sample, &run->writing))
    return false;
  return show_progress(run, sample, stage_progress, 0, request->verify ? FIRST_RUN_SHARE : 1);
}

static bool on_frame(void *context, const Frame *frame) {
  run_file_add_frame(&((Run *)context)->file, frame);
  return true;
}

static bool on_event(void *context, const Event *event) {
  run_file_add_event(&((Run *)context)->file, event);
  return true;
}

static bool on_end_stage(void *context, int stage) {
  (void)stage;
  Run *run = context;
  return run_file_commit(&run->file, &run->writing);
}

static bool prepare(Run *run, Error *error) {
  const RunRequest *request = run->request;
  if (request->csv && !request->output)
    return fail(error, ERROR_INPUT, "the CSV history is copied from the result file, so name that too");
  if (!(is_solid(run) ? case_resolve_for_solid : case_resolve)(request->document, &run->arena, &run->reading,
                                                               error))
    return false;
  run->warnings = json_array();
  run->sdof = ARENA_NEW(&run->arena, Sdof, case_of(&run->reading)->stage_count);
  if (!run->warnings || !run->sdof)
    return fail_out_of_memory(error);
  for (int index = 0; index < run->reading.warning_count; index++)
    on_warning(run, run->reading.warnings[index]);
  return check_output_names(&run->reading, request->output, request->csv, error) &&
         (!request->output || output_claim(&run->output, request->output, request->replace, error)) &&
         (!request->csv || csv_open(&run->csv, request->csv, request->replace, error)) &&
         runtime_start(error);
}

// A signal ends a solve without a word to the observer.
static bool was_interrupted(Run *run) {
  run->interrupted |= interrupt_requested();
  return run->interrupted;
}

// The SDOF system is a cross-check: where it cannot be had, the beam's own result still stands.
static void run_sdof(Run *run, int stage) {
  const Case *input = case_of(&run->reading);
  Sdof *sdof = &run->sdof[stage];
  Error error = {0};
  const Observer observer = {.context = run, .warning = on_warning};
  bool ran = sdof_run(input, stage, run->outcome.stages[stage].end_time, &observer, sdof, &error);
  if (was_interrupted(run)) {
    sdof->count = 0;
  } else if (!ran) {
    sdof->count = 0;
    char message[ERROR_MESSAGE_SIZE + 128];
    snprintf(message, sizeof message, "stage %.64s has no equivalent SDOF system: %s",
             input->stages[stage].name, error.message);
    on_warning(run, message);
  } else {
    sdof_compare(sdof, &input->stages[stage], &run->outcome.stages[stage], &observer);
    if (run->request->output)
      run_file_add_sdof(&run->file, stage, sdof);
  }
}

static bool analyse(Run *run, Error *error) {
  const Case *input = case_of(&run->reading);
  Observer observer = {.context = run, .sample = on_sample, .warning = on_warning};
  if (run->request->output) {
    observer.begin = on_begin;
    observer.frame = input->output.fields == FIELDS_NONE ? NULL : on_frame;
    observer.event = on_event;
    observer.end_stage = on_end_stage;
  }
  bool solved = run_model(run, input, &observer, &run->outcome, error);
  if (run->writing.kind != ERROR_NONE) {
    *error = run->writing;
    return false;
  }
  for (int stage = 0; solved && !was_interrupted(run) && stage < input->stage_count; stage++)
    if (input->stages[stage].one_mass && run->outcome.stages[stage].stop_reason != STOP_NOT_RUN)
      run_sdof(run, stage);
  return was_interrupted(run) ? fail(error, ERROR_SYSTEM, "interrupted") : solved;
}

static const char *status_of(const Run *run, const Error *error) {
  if (error->kind == ERROR_NONE)
    return "completed";
  if (error->kind == ERROR_SOLVER)
    return "solver_failed";
  return run->interrupted && run->writing.kind == ERROR_NONE ? "interrupted" : "failed";
}

static bool on_finer_sample(void *run, const Sample *sample, double stage_progress) {
  return show_progress(run, sample, stage_progress, FIRST_RUN_SHARE, 1);
}

static void on_finer_warning(void *context, const char *message) {
  json_array_append_new(((Run *)context)->finer_warnings, json_text_or_null(message));
}

// A finer run that fails is a finding, and leaves the first one's result standing.
static bool analyse_finer(Run *run, Error *error) {
  const Case *input = case_of(&run->reading);
  Case finer;
  json_t *first = run_summary(input, "completed", NULL, run->warnings, &run->outcome, run->sdof);
  run->finer_warnings = json_array();
  const bool made =
      first && run->finer_warnings && verification_case(input, first, &run->arena, &finer, error);
  json_decref(first);
  if (!made)
    return fail_out_of_memory(error);
  const Observer observer = {.context = run, .sample = on_finer_sample, .warning = on_finer_warning};
  Outcome outcome;
  Error fault = {0};
  const bool solved = run_model(run, &finer, &observer, &outcome, &fault);
  if (!was_interrupted(run) && outcome.stages)
    run->finer_summary = run_summary(&finer, status_of(run, &fault), solved ? NULL : fault.message,
                                     run->finer_warnings, &outcome, run->sdof);
  outcome_free(&outcome);
  if (run->interrupted)
    return fail(error, ERROR_SYSTEM, "interrupted while verifying");
  return run->finer_summary || fail_out_of_memory(error);
}

// Only an analysis that ended, well or badly, replaces earlier files.
static bool save(Run *run, const json_t *summary, bool ended, Error *error) {
  if (!run_file_commit(&run->file, error))
    return false;
  char *text = json_to_text(summary);
  hdf5_conclude(&run->file.hdf5, json_text_at(summary, "status"), text);
  free(text);
  if (!hdf5_flush(&run->file.hdf5, error) || (ended && !output_publish(&run->output, error)))
    return false;
  if (run->request->csv && (ended || !run->csv.output.replaces) &&
      !run_file_write_csv(&run->file, run->sdof, &run->csv, error))
    return false;
  return run_file_close(&run->file, error);
}

static void say_what_is_saved(const Run *run, Error *error) {
  Error cause = *error;
  fail(error, cause.kind, "%s\n%lld rows of history are saved in %s%s.", cause.message,
       (long long)run->file.committed_rows, output_location(&run->output),
       run->output.published ? "" : "; the earlier result is as it was");
}

static json_t *summarise(const Run *run, const Error *error) {
  json_t *warnings = json_copy(run->warnings);
  json_t *summary = warnings
                        ? run_summary(case_of(&run->reading), status_of(run, error),
                                      error->kind ? error->message : NULL, warnings, &run->outcome, run->sdof)
                        : NULL;
  json_decref(warnings);
  if (summary && is_solid(run))
    json_object_set_new(summary, "hinge_length_mm", json_null());
  if (summary && run->request->verify)
    verification_add(summary, run->finer_summary);
  return summary;
}

static void show_verification_warnings(const Run *run, const json_t *summary) {
  const json_t *warnings = json_object_get(summary, "warnings");
  for (size_t index = json_array_size(run->warnings);
       run->request->warning && index < json_array_size(warnings); index++)
    run->request->warning(run->request->context, json_string_value(json_array_get(warnings, index)));
}

static json_t *finish(Run *run, Error *error) {
  json_t *summary = summarise(run, error);
  if (!summary) {
    fail_out_of_memory(error);
    return NULL;
  }
  show_verification_warnings(run, summary);
  if (!run->request->output)
    return summary;
  if (!save(run, summary, error->kind == ERROR_NONE || error->kind == ERROR_SOLVER, &run->writing)) {
    *error = run->writing;
    json_decref(summary);
    summary = summarise(run, error);
  }
  if (error->kind != ERROR_NONE)
    say_what_is_saved(run, error);
  return summary;
}

static void clean_up(Run *run, bool keep_file) {
  run_file_close(&run->file, &run->writing);
  if (!keep_file && run->output.published)
    unlink(run->output.path);
  output_release(&run->output, keep_file);
  csv_discard(&run->csv);
  for (int stage = 0; run->sdof && stage < case_of(&run->reading)->stage_count; stage++)
    sdof_free(&run->sdof[stage]);
  outcome_free(&run->outcome);
  json_decref(run->warnings);
  json_decref(run->finer_warnings);
  json_decref(run->finer_summary);
  arena_free(&run->arena);
}

bool run_case(const RunRequest *request, json_t **summary, Error *error) {
  Run run = {.request = request};
  *summary = NULL;
  if (prepare(&run, error) && analyse(&run, error) && (!request->verify || analyse_finer(&run, error)))
    *error = (Error){0};
  bool has_result =
      run.outcome.stages && (run.stepped || error->kind == ERROR_NONE || error->kind == ERROR_SOLVER);
  if (has_result)
    *summary = finish(&run, error);
  clean_up(&run, has_result);
  return error->kind == ERROR_NONE;
}

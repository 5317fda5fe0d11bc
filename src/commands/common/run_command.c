#include "commands/common/run_command.h"

#include "base/interrupt.h"
#include "base/progress.h"
#include "commands/common/case_input.h"
#include "commands/common/run_words.h"
#include "results/json.h"

#include <stdio.h>
#include <stdlib.h>

static bool show_progress(void *progress, const char *stage, double fraction) {
  progress_update(progress, stage, fraction);
  return !interrupt_requested();
}

static void show_warning(void *progress, const char *message) {
  progress_clear(progress);
  print_warning(message);
}

static bool print_summary(const json_t *summary, const Options *options, bool completed, Error *error) {
  if (options->json) {
    char *text = json_to_text(summary);
    if (!text)
      return fail_out_of_memory(error);
    puts(text);
    free(text);
  } else if (!options->quiet) {
    describe_run(summary);
    if (completed)
      printf("Result: %s\n", options->output);
  }
  return true;
}

static bool analyse(const Document *document, const Options *options, ModelKind model, Error *error) {
  Progress progress = progress_begin(options->quiet, 0);
  const RunRequest request = {.document = document,
                              .model = model,
                              .settings = options->settings,
                              .setting_count = options->setting_count,
                              .output = options->output,
                              .csv = options->csv,
                              .replace = options->force,
                              .verify = options->verify,
                              .progress = show_progress,
                              .warning = show_warning,
                              .context = &progress};
  json_t *summary = NULL;
  interrupt_catch();
  bool completed = run_case(&request, &summary, error);
  progress_clear(&progress);
  bool printed = !summary || print_summary(summary, options, completed, error);
  json_decref(summary);
  return completed && printed;
}

bool run_from_command_line(const Options *options, ModelKind model, Error *error) {
  Arena arena = {0};
  Document document;
  bool done = load_document(options, &arena, &document, error) && analyse(&document, options, model, error);
  arena_free(&arena);
  return done;
}

#include "base/interrupt.h"
#include "base/progress.h"
#include "cli/case_input.h"
#include "cli/words.h"
#include "lamella.h"

#include <stdio.h>

static bool show_progress(void *progress, const char *stage, double fraction) {
  progress_update(progress, stage, fraction);
  return !interrupt_requested();
}

static void show_warning(void *progress, const char *message) {
  progress_clear(progress);
  print_warning(message);
}

static LamellaStatus analyse(Lamella *lamella, const Options *options) {
  Progress progress = progress_begin(options->quiet, 0);
  lamella_watch(lamella, show_progress, show_warning, &progress);
  interrupt_catch();
  LamellaStatus status =
      lamella_run(lamella, options->output, options->csv, options->force ? LAMELLA_REPLACE : 0);
  progress_clear(&progress);

  const char *summary = lamella_summary(lamella);
  if (summary && options->json) {
    puts(summary);
  } else if (summary && !options->quiet) {
    describe_run(summary);
    if (status == LAMELLA_OK)
      printf("Result: %s\n", options->output);
  }
  return status;
}

static bool run(const Options *options, Error *error) {
  Lamella *lamella = NULL;
  LamellaStatus status = lamella_open(options->operand, &lamella);
  for (int index = 0; status == LAMELLA_OK && index < options->setting_count; index++)
    status = lamella_set(lamella, options->settings[index]);
  if (status == LAMELLA_OK)
    status = analyse(lamella, options);
  if (status != LAMELLA_OK)
    fail(error, (ErrorKind)status, "%s", lamella_message(lamella));
  lamella_close(lamella);
  return status == LAMELLA_OK;
}

const Command command_run = {
    .name = "run",
    .operand = "CASE",
    .purpose = "run the stages of a case",
    .options = OPTIONS_OF_AN_ANALYSIS | OPTION_PETSC,
    .run = run,
};

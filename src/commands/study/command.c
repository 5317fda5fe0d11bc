#include "base/ranks.h"
#include "base/text.h"
#include "commands/common/batch_command.h"
#include "commands/common/case_input.h"
#include "commands/study/study.h"
#include "commands/study/words.h"

#include <stdlib.h>
#include <string.h>

enum { OWN_CASE };

typedef struct {
  const Options *options;
  Study study;
} Context;

static void warn_of_overridden_settings(const Options *options, const Plan *plan, Reading *reading) {
  for (int i = 0; i < options->setting_count; i++)
    for (int j = 0; j < plan->parameter_count; j++) {
      const char *path = plan->parameters[j].path;
      if (plan->parameters[j].source == SOURCE_VARY &&
          strncmp(options->settings[i], path, strlen(path)) == 0 && options->settings[i][strlen(path)] == '=')
        reading_warn(reading, reading->values, "study", "it varies %s, so --set has no effect on that", path);
    }
}

static bool prepare(void *opaque, Reading *reading, Jobs *jobs, Error *error) {
  Context *context = opaque;
  if (!study_prepare(reading, &context->study, error))
    return false;
  warn_of_overridden_settings(context->options, &context->study.plan, reading);
  jobs->count = context->study.plan.case_count;
  jobs->context = &context->study;
  jobs->run = study_run_case;
  jobs->fingerprint = plan_fingerprint(&context->study.plan, jobs->fingerprint);
  // Answers hold their values by position, so those of a build with other columns cannot be read.
  for (int i = 0; i < context->study.summary_count; i++) {
    const char *name = context->study.summary_columns[i].name;
    jobs->fingerprint = fingerprint_add(jobs->fingerprint, name, strlen(name) + 1);
  }
  return true;
}

static bool write_results(void *context, Runner *runner, Hdf5File *file, Csv *csv, json_t *summary,
                          Error *error) {
  return study_write(&((Context *)context)->study, runner, file, csv, summary, error);
}

static bool print_case(const Options *options, Arena *arena, Error *error) {
  Document document;
  Reading reading;
  Study study;
  if (!load_document(options, arena, &document, error) || !case_resolve(&document, arena, &reading, error) ||
      !study_prepare(&reading, &study, error))
    return false;
  const char *number = options->own[OWN_CASE];
  char *end = NULL;
  const long index = strtol(number, &end, 10);
  if (end == number || *end || index < 0 || index >= study.plan.case_count)
    return fail(error, ERROR_INPUT, "--case %s: this study's cases are numbered from 0 to %d", number,
                study.plan.case_count - 1);
  if (!plan_document(&study.plan, (int)index, arena, &document, error))
    return false;
  const char *text = document_print(&document, arena);
  if (!text)
    return fail_out_of_memory(error);
  fputs(text, stdout);
  return true;
}

static bool run(const Options *options, Error *error) {
  if (!options->own[OWN_CASE]) {
    const BatchCommand batch = {"study", "cases",       &(Context){.options = options},
                                prepare, write_results, study_conclude};
    return batch_command_run(&batch, options, error);
  }
  if (options->csv || options->json || options->report)
    return fail(error, ERROR_INPUT,
                "--case prints a case file and runs nothing, so --csv, --json and --report do not apply");
  Arena arena = {0};
  const bool ok = ranks_own() > 0 || print_case(options, &arena, error);
  arena_free(&arena);
  return ok;
}

const Command command_study = {
    .name = "study",
    .operand = "CASE",
    .purpose = "run the case's study, alone or under mpirun",
    .options = OPTIONS_OF_AN_ANALYSIS | OPTION_RESUME | OPTION_PETSC,
    .own = {[OWN_CASE] = {"--case", "NUMBER",
                          "print that case of the study as a case file, and run nothing"}},
    .every_rank = true,
    .run = run,
};

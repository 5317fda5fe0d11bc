#include "base/ranks.h"
#include "base/text.h"
#include "cli/batch.h"
#include "cli/case_input.h"
#include "commands/study/study.h"
#include "results/json.h"

#include <math.h>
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
  return true;
}

static bool write_results(void *context, Runner *runner, Hdf5File *file, Csv *csv, json_t *summary,
                          Error *error) {
  return study_write(&((Context *)context)->study, runner, file, csv, summary, error);
}

static void print_counts(const char *label, json_t *counts) {
  const char *name = NULL, *separator = ": ";
  json_t *count = NULL;
  fputs(label, stdout);
  json_object_foreach(counts, name, count) {
    if (json_integer_value(count) > 0) {
      printf("%s%" JSON_INTEGER_FORMAT " %s", separator, json_integer_value(count), name);
      separator = ", ";
    }
  }
  putchar('\n');
}

static void print_statistics(json_t *statistics) {
  static const char *const keys[] = {"count", "mean",         "standard_deviation", "min",
                                     "max",   "percentile_5", "tolerance_limit"};
  printf("\n%-22s%9s%11s%11s%11s%11s%11s%11s\n", "", "cases", "mean", "deviation", "least", "most", "5%",
         "5% at 75%");
  const char *name = NULL;
  json_t *figures = NULL;
  json_object_foreach(statistics, name, figures) {
    printf("%-22s%9.0f", name, json_number_at(figures, keys[0]));
    for (size_t i = 1; i < sizeof keys / sizeof *keys; i++) {
      const double value = json_number_at(figures, keys[i]);
      if (isnan(value))
        printf("%11s", "-");
      else
        printf(fabs(value) >= 1e4 ? " %10.0f" : " %10.4g", value);
    }
    putchar('\n');
  }
  putchar('\n');
}

static bool conclude(const json_t *summary, bool in_words, Error *error) {
  json_t *statuses = json_object_get(summary, "statuses"),
         *problem = json_object_get(summary, "first_problem");
  const double cases = json_number_at(summary, "cases"), completed = json_number_at(statuses, "completed");
  if (json_number_at(statuses, "invalid") == cases)
    return fail(error, ERROR_INPUT, "every case is invalid; the first: %s", json_text_at(problem, "message"));
  if (in_words)
    print_counts("Cases", statuses);
  if (in_words && completed > 0) {
    print_counts("Failure modes", json_object_get(summary, "failure_modes"));
    print_statistics(json_object_get(summary, "statistics"));
  }
  if (completed < cases)
    fprintf(stderr,
            "warning: %.0f of %.0f cases did not complete and are left out of the statistics; their rows say "
            "why. The first, which --case %.0f prints: %s\n",
            cases - completed, cases, json_number_at(problem, "case"), json_text_at(problem, "message"));
  if (json_number_at(summary, "with_warnings") > 0)
    fprintf(stderr, "warning: %.0f completed cases have a warning in the column `message`\n",
            json_number_at(summary, "with_warnings"));
  return true;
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
    const Batch batch = {"study", "cases", &(Context){.options = options}, prepare, write_results, conclude};
    return batch_run(&batch, options, error);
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

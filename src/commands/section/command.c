#include "commands/common/case_input.h"
#include "commands/section/section_analysis.h"
#include "commands/section/words.h"
#include "results/json.h"
#include "results/saved_input.h"

#include <stdlib.h>

static bool save(const Options *options, const Reading *reading, const SectionAnalysis *analysis,
                 const char *summary, Error *error) {
  Output output = {0};
  Hdf5File file = {0};
  Csv csv = {0};
  bool saved = check_output_names(reading, options->output, options->csv, error) &&
               output_claim(&output, options->output, options->force, error) &&
               (!options->csv || csv_open(&csv, options->csv, options->force, error)) &&
               hdf5_create(&file, &output, "section", error) &&
               section_write_datasets(analysis, &file, error);
  if (saved) {
    save_input(&file, reading, options->settings, options->setting_count);
    hdf5_conclude(&file, "completed", summary);
    if (options->csv)
      section_write_csv(analysis, &csv);
  }
  saved = hdf5_close(&file, saved ? error : &(Error){0}) && saved &&
          (!options->csv || csv_close(&csv, error)) && output_publish(&output, error);
  csv_discard(&csv);
  output_release(&output, false);
  return saved;
}

static bool report(const Options *options, const Reading *reading, const SectionAnalysis *analysis,
                   Error *error) {
  json_t *summary = section_summary(analysis);
  json_object_set_new(summary, "warnings", reading_warnings_json(reading));
  char *text = summary ? json_to_text(summary) : NULL;
  bool saved = text ? save(options, reading, analysis, text, error) : fail_out_of_memory(error);
  if (saved && options->json) {
    puts(text);
  } else if (saved && !options->quiet) {
    section_describe(summary, analysis);
    printf("Result: %s\n", options->output);
  }
  free(text);
  json_decref(summary);
  return saved;
}

static bool run(const Options *options, Error *error) {
  Arena arena = {0};
  Document document;
  Reading reading;
  SectionAnalysis analysis;
  bool done = load_document(options, &arena, &document, error) &&
              case_resolve_without_stages(&document, &arena, &reading, error);
  if (done) {
    done = section_analyse(&reading, &analysis);
    print_reading_warnings(&reading);
  }
  done = done && report(options, &reading, &analysis, error);
  arena_free(&arena);
  return done;
}

const Command command_section = {
    .name = "section",
    .operand = "CASE",
    .purpose = "section properties, moment-curvature curve and capacity",
    .options = OPTIONS_OF_AN_ANALYSIS,
    .run = run,
};

#include "commands/common/case_input.h"

#include "base/ranks.h"
#include "results/json.h"
#include "schema/path.h"

#include <stdio.h>

bool load_document(const Options *options, Arena *arena, Document *document, Error *error) {
  if (!document_load(options->operand, options->format, arena, document, error))
    return false;
  for (int index = 0; index < options->setting_count; index++)
    if (!document_assign(document, options->settings[index], error))
      return false;
  return true;
}

void print_warning(const char *message) {
  if (ranks_own() == 0)
    fprintf(stderr, "warning: %s\n", message);
}

void print_reading_warnings(const Reading *reading) {
  for (int index = 0; index < reading->warning_count; index++)
    print_warning(reading->warnings[index]);
}

json_t *reading_warnings_json(const Reading *reading) {
  json_t *warnings = json_array();
  for (int index = 0; index < reading->warning_count; index++)
    json_array_append_new(warnings, json_text_or_null(reading->warnings[index]));
  return warnings;
}

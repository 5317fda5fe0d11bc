#include "results/json.h"

#include "results/hdf5_file.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

json_t *json_number_or_null(double value) {
  return isfinite(value) ? json_real(value + 0.0) : json_null(); // the sum turns -0 into 0
}

json_t *json_text_or_null(const char *text) {
  if (!text)
    return json_null();
  json_t *value = json_string(text);
  char *copy = value ? NULL : strdup(text);
  if (copy) {
    for (char *letter = copy; *letter; letter++)
      if ((unsigned char)*letter > 127)
        *letter = '?';
    value = json_string(copy);
    free(copy);
  }
  return value;
}

json_t *json_summary_new(const Case *input, const char *status) {
  return json_pack("{s:i, s:s, s:o, s:s}", "lamella", RESULT_FORMAT, "status", status, "title",
                   json_text_or_null(input->title && *input->title ? input->title : NULL), "strength_basis",
                   basis_name(input->basis));
}

char *json_to_text(const json_t *value) {
  return json_dumps(value, JSON_INDENT(2));
}

double json_number_at(const json_t *object, const char *key) {
  const json_t *value = json_object_get(object, key);
  return json_is_number(value) ? json_number_value(value) : NAN;
}

const char *json_text_at(const json_t *object, const char *key) {
  return json_string_value(json_object_get(object, key));
}

bool json_has_text(const json_t *object, const char *key, const char *text) {
  return json_text_at(object, key) && strcmp(json_text_at(object, key), text) == 0;
}

void json_add_number(json_t *object, const char *key, double value) {
  json_object_set_new(object, key, json_number_or_null(value));
}

void json_add_warning(json_t *summary, const char *format, ...) {
  char message[2 * ERROR_MESSAGE_SIZE];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  json_array_append_new(json_object_get(summary, "warnings"), json_text_or_null(message));
}

// What the JSON summaries of all commands share.
#pragma once

#include "base/error.h"
#include "case/case.h"

#include <jansson.h>

json_t *json_number_or_null(double value);   // null unless finite
json_t *json_text_or_null(const char *text); // bytes that are not UTF-8 become question marks

// {"lamella": 1, "status": ..., "title": ..., "strength_basis": ...}, for the caller to add to.
json_t *json_summary_new(const Case *input, const char *status);

// Indented text for the caller to free, or NULL when memory runs out.
char *json_to_text(const json_t *value);

double json_number_at(const json_t *object, const char *key);    // NAN if it is no number
const char *json_text_at(const json_t *object, const char *key); // NULL if it is no text
bool json_has_text(const json_t *object, const char *key, const char *text);
void json_add_number(json_t *object, const char *key, double value); // null unless finite

// Appends to the summary's `warnings`.
void json_add_warning(json_t *summary, const char *format, ...) __attribute__((format(printf, 2, 3)));

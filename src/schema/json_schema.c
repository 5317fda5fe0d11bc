#include "schema/json_schema.h"

#include <jansson.h>
#include <string.h>

#define NUMBER_PATTERN "^[-+]?[.]?[0-9]([0-9. ]*[0-9.])?([eE][-+]?[0-9]+)? *"

static json_t *key_schema(const Key *key);

static json_t *bound(double number) {
  return number == (double)(json_int_t)number ? json_integer((json_int_t)number) : json_real(number);
}

static json_t *number_schema(const Key *key) {
  if (key->dimension != DIMENSION_NONE)
    return json_pack("{s:s, s:s, s:[o]}", "type", "string", "pattern", NUMBER_PATTERN "([^-+0-9.,eE ]|1/)",
                     "examples", json_sprintf("1 %s", dimension_usual_unit(key->dimension)));
  json_t *schema = json_pack("{s:[s, s], s:s}", "type", "number", "string", "pattern", NUMBER_PATTERN "%?$");
  if (key->range != RANGE_ANY)
    json_object_set_new(
        schema, key->range == RANGE_POSITIVE || key->range == RANGE_FRACTION ? "exclusiveMinimum" : "minimum",
        bound(key->range == RANGE_BETWEEN ? key->least : 0));
  if (key->range == RANGE_FRACTION)
    json_object_set_new(schema, "exclusiveMaximum", bound(1));
  if (key->range == RANGE_BETWEEN)
    json_object_set_new(schema, "maximum", bound(key->most));
  return schema;
}

static json_t *with_bounds(json_t *schema, const Key *key, const char *least, const char *most) {
  if (key->least != 0 || key->type == KEY_INTEGER)
    json_object_set_new(schema, least, bound(key->least));
  if (key->most > 0)
    json_object_set_new(schema, most, bound(key->most));
  return schema;
}

static json_t *choice_schema(const Key *key) {
  json_t *choices = json_array();
  for (const char *const *choice = key->choices; *choice; choice++)
    json_array_append_new(choices, json_string(*choice));
  return json_pack("{s:o}", "enum", choices);
}

// What one choice of the selector requires and rules out.
static json_t *selector_rule(const Key *block, const Key *selector, int index) {
  const char *choice = selector->choices[index];
  json_t *required = json_array();
  json_t *foreign = json_object();
  for (const Key *key = block->keys; key->name; key++) {
    KeyUse use = key_use(key, selector, index);
    if (use == USE_NONE)
      json_object_set_new(foreign, key->name, json_pack("{s:s}", "type", "null"));
    else if (key_is_selected(key) && use == USE_REQUIRED && !block->inherit)
      json_array_append_new(required, json_string(key->name));
  }
  json_t *condition = json_pack("{s:{s:{s:s}}}", "properties", selector->name, "const", choice);
  if (!selector->fallback || strcmp(selector->fallback, choice) != 0)
    json_object_set_new(condition, "required", json_pack("[s]", selector->name));
  return json_pack("{s:o, s:{s:o, s:o}}", "if", condition, "then", "required", required, "properties",
                   foreign);
}

// A null stands for a key left out.
static json_t *or_null(json_t *schema) {
  json_t *type = json_object_get(schema, "type");
  if (json_is_string(type))
    json_object_set_new(schema, "type", json_pack("[O, s]", type, "null"));
  else if (type)
    json_array_append_new(type, json_string("null"));
  return schema;
}

static json_t *block_schema(const Key *block) {
  json_t *properties = json_object();
  json_t *required = json_array();
  const Key *selector = block->selector ? key_find(block->keys, block->selector) : NULL;
  for (const Key *key = block->keys; key->name; key++) {
    if (json_object_get(properties, key->name))
      continue;
    json_object_set_new(properties, key->name,
                        key_is_required(key, selector) ? key_schema(key) : or_null(key_schema(key)));
    if (key->required && !key->only && !block->inherit)
      json_array_append_new(required, json_string(key->name));
  }
  json_t *schema = json_pack("{s:s, s:b, s:o, s:o}", "type", "object", "additionalProperties", false,
                             "required", required, "properties", properties);
  if (selector) {
    json_t *rules = json_array();
    for (int choice = 0; selector->choices[choice]; choice++)
      json_array_append_new(rules, selector_rule(block, selector, choice));
    json_object_set_new(schema, "allOf", rules);
  }
  return schema;
}

static json_t *shape_schema(const Key *form) {
  switch (form->type) {
  case KEY_NUMBER:
    return number_schema(form);
  case KEY_INTEGER:
    return with_bounds(json_pack("{s:s}", "type", "integer"), form, "minimum", "maximum");
  case KEY_BOOLEAN:
    return json_pack("{s:s}", "type", "boolean");
  case KEY_TEXT:
  case KEY_FILE:
    return json_pack("{s:[s, s]}", "type", "string", "number");
  case KEY_CHOICE:
    return choice_schema(form);
  case KEY_BLOCK:
    return block_schema(form);
  case KEY_LIST:
    return with_bounds(json_pack("{s:s, s:o}", "type", "array", "items", key_schema(form->item)), form,
                       "minItems", "maxItems");
  case KEY_NAMED:
    return with_bounds(
        json_pack("{s:s, s:o}", "type", "object", "additionalProperties", or_null(key_schema(form->item))),
        form, "minProperties", "maxProperties");
  default:
    return json_object();
  }
}

static json_t *form_schema(const Key *form) {
  json_t *schema = json_object();
  char words[KEY_WORDS_SIZE];
  const char *help = key_help(form, words);
  if (*help && form->fallback && form->type != KEY_BLOCK)
    json_object_set_new(schema, "description", json_sprintf("%s Default: %s.", help, form->fallback));
  else if (*help)
    json_object_set_new(schema, "description", json_string(help));
  json_object_update_new(schema, shape_schema(form));
  return schema;
}

static json_t *key_schema(const Key *key) {
  if (!key_next_form(key))
    return form_schema(key);
  json_t *forms = json_array();
  for (const Key *form = key; form; form = key_next_form(form))
    json_array_append_new(forms, form_schema(form));
  return json_pack("{s:o}", "anyOf", forms);
}

bool json_schema_write(FILE *file, const Key *format) {
  json_t *schema = json_pack("{s:s, s:s}", "$schema", "http://json-schema.org/draft-07/schema#", "title",
                             "A lamella case, version 1");
  bool written = json_object_update_new(schema, key_schema(format)) == 0 &&
                 json_dumpf(schema, file, JSON_INDENT(1) | JSON_REAL_PRECISION(15)) == 0;
  json_decref(schema);
  return written && fputc('\n', file) != EOF;
}

#include "schema/messages.h"

#include "base/number.h"
#include "base/text.h"
#include "base/words.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { PLACE_SIZE = 600 };

bool fail_at(Error *error, const char *file, const char *origin, int line, const char *text) {
  if (origin)
    fail(error, ERROR_INPUT, "%s: %s: %s", file, origin, text);
  else
    fail(error, ERROR_INPUT, "%s:%d: %s", file, line, text);
  text_repair_utf8(error->message);
  return false;
}

static void append_path(const Value *value, char path[PLACE_SIZE]) {
  if (!value->parent)
    return;
  append_path(value->parent, path);
  size_t used = strlen(path);
  const char *dot = used > 0 ? "." : "";
  const Node *label = value->name ? NULL : node_child(value->node, "name");
  const char *name = label && *label->text ? label->text : value->name;
  if (name)
    (void)snprintf(path + used, PLACE_SIZE - used, "%s%.80s", dot, name);
  else
    (void)snprintf(path + used, PLACE_SIZE - used, "%s%d", dot, (int)(value - value->parent->children));
}

static const char *origin_of(const Value *value) {
  while (value && !(value->node && value->node->origin))
    value = value->parent;
  return value ? value->node->origin : NULL;
}

static void compose(const Reading *reading, const Value *block, const char *name, const char *text,
                    Error *message) {
  const Value *value = block ? block : reading->values;
  if (name && value->key->type == KEY_BLOCK && key_find(value->key->keys, name)) {
    value = value_slot(value, name);
    name = NULL;
  }
  char path[PLACE_SIZE] = "";
  append_path(value, path);
  size_t used = strlen(path);
  if (name)
    (void)snprintf(path + used, sizeof path - used, "%s%.80s", used ? "." : "", name);
  Error keyed;
  fail(&keyed, ERROR_INPUT, "%s%s%s", path, *path ? ": " : "", text);
  fail_at(message, reading->document.path, origin_of(value), value_line(value), keyed.message);
}

__attribute__((format(printf, 5, 0))) static void compose_formatted(const Reading *reading,
                                                                    const Value *block, const char *name,
                                                                    Error *message, const char *format,
                                                                    va_list arguments) {
  char text[ERROR_MESSAGE_SIZE];
  locale_t before = uselocale(plain_locale());
  (void)vsnprintf(text, sizeof text, format, arguments);
  uselocale(before);
  compose(reading, block, name, text, message);
}

bool reading_refuse(Reading *reading, const Value *block, const char *name, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  compose_formatted(reading, block, name, reading->error, format, arguments);
  va_end(arguments);
  return false;
}

void reading_warn(Reading *reading, const Value *block, const char *name, const char *format, ...) {
  if (reading->warning_count == MAX_WARNINGS) {
    reading->warnings[MAX_WARNINGS - 1] = "there are more warnings; correct these to see the rest";
    return;
  }
  Error message;
  va_list arguments;
  va_start(arguments, format);
  compose_formatted(reading, block, name, &message, format, arguments);
  va_end(arguments);
  for (int i = 0; i < reading->warning_count; i++)
    if (strcmp(reading->warnings[i], message.message) == 0)
      return;
  const char *copy = arena_copy_text(reading->arena, message.message);
  reading->warnings[reading->warning_count++] = copy ? copy : "a warning was lost: out of memory";
}

bool reading_locate(Reading *reading, const Value *block, const char *name) {
  Error cause = *reading->error;
  compose(reading, block, name, cause.message, reading->error);
  reading->error->kind = cause.kind;
  return false;
}

bool value_require(Reading *reading, const Value *block, const char *name, const char *reason) {
  return value_child(block, name) || reading_refuse(reading, block, name, "missing; %s", reason);
}

bool value_forbid(Reading *reading, const Value *block, const char *name, const char *reason) {
  return !value_written(block, name) || reading_refuse(reading, block, name, "%s; remove it", reason);
}

static const char *label_of(const Value *item) {
  return item->name ? item->name : value_text(item, "name");
}

int reading_find(Reading *reading, const Value *reference, const char *block_name, const char *name) {
  const Value *named = value_child(reading->values, block_name);
  for (int i = 0; i < value_count(named); i++)
    if (strcmp(label_of(&named->children[i]), name) == 0)
      return i;
  Suggestion suggestion = {.wrong = name};
  for (int i = 0; i < value_count(named); i++)
    suggestion_offer(&suggestion, label_of(&named->children[i]));
  reading_refuse(reading, reference, NULL, "there is no '%.80s' under %s; %s", name, block_name,
                 suggestion_text(&suggestion));
  return -1;
}

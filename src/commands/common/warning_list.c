#include "commands/common/warning_list.h"

#include "base/text.h"

#include <stdio.h>
#include <string.h>

static const char *past_digits(const char *text) {
  return text + strspn(text, "0123456789");
}

// `text` itself if it starts with no number.
static const char *past_number(const char *text) {
  const char *digits = text + (*text == '-' || *text == '+'), *end = past_digits(digits);
  if (end == digits)
    return text;
  if (*end == '.' && is_digit(end[1]))
    end = past_digits(end + 1);
  if (*end != 'e')
    return end;
  const char *exponent = end + 1 + (end[1] == '-' || end[1] == '+');
  return is_digit(*exponent) ? past_digits(exponent) : end;
}

uint64_t warning_kind(const char *message) {
  uint64_t kind = 0;
  bool quoted = false, in_word = false;
  for (const char *next = message; *next;) {
    const char *end = quoted || in_word ? next : past_number(next);
    if (end > next) {
      kind = fingerprint_add(kind, "#", 1);
      next = end;
      continue;
    }
    if (*next == '\'')
      quoted = !quoted && !in_word; // an apostrophe opens nothing
    in_word =
        is_letter(*next) || is_digit(*next) || *next == '_' || *next == '.' || (in_word && *next == '-');
    kind = fingerprint_add(kind, next++, 1);
  }
  return kind;
}

const char *warning_list_texts(const WarningList *list) {
  return list->texts.size > 0 ? (const char *)list->texts.data : "";
}

const char *warning_after(const char *text) {
  return text + strlen(text) + 1;
}

static void add(WarningList *list, const char *message, bool by_kind) {
  char line[ERROR_MESSAGE_SIZE];
  (void)snprintf(line, sizeof line, "%s", message);
  text_repair_utf8(line);
  for (char *end = line; (end = strchr(end, '\n'));)
    *end = ' ';
  for (const char *text = warning_list_texts(list); *text; text = warning_after(text))
    if (by_kind ? warning_kind(text) == warning_kind(line) : strcmp(text, line) == 0)
      return;
  if (!*line)
    return;
  const size_t start = list->texts.size > 0 ? list->texts.size - 1 : 0, size = strlen(line) + 1;
  Error ignored;
  if (!bytes_resize(&list->texts, start + size + 1, &ignored)) {
    list->out_of_memory = true;
    return;
  }
  memcpy(list->texts.data + start, line, size);
  list->texts.data[start + size] = 0;
}

void warning_list_add(WarningList *list, const char *message) {
  add(list, message, false);
}

void warning_list_add_kind(WarningList *list, const char *message) {
  add(list, message, true);
}

void warning_list_free(WarningList *list) {
  bytes_free(&list->texts);
}

bool warning_list_pack(const WarningList *list, Bytes *answer, Error *error) {
  if (list->out_of_memory)
    return fail_out_of_memory(error);
  return bytes_append(answer, warning_list_texts(list), list->texts.size > 0 ? list->texts.size : 1, error);
}

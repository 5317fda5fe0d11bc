// Text files as editors, instruments and spreadsheets save them.
#pragma once

#include "base/arena.h"
#include "base/error.h"

typedef struct {
  char *bytes; // ends with a zero byte, not counted in `size`
  size_t size;
  bool code_page_assumed; // it was no Unicode, and so was taken as Windows-1252
} Text;

// Takes UTF-8, UTF-16, UTF-32 (each with or without a byte-order mark) or Windows-1252, and gives UTF-8
// with "\n" between lines, a plain space for each no-break or thin space, "-" for the minus sign, and
// no zero-width marks. Binary data is refused. `name` is for messages.
bool text_decode(const void *bytes, size_t size, const char *name, Arena *arena, Text *text, Error *error);

// Reads and decodes a file or pipe, refusing one of more than `limit` bytes.
bool text_read(const char *path, size_t limit, Arena *arena, Text *text, Error *error);

// Formats into the arena, with a decimal point in any locale. NULL when memory runs out.
char *text_format(Arena *arena, const char *format, ...) __attribute__((format(printf, 2, 3)));

bool text_is_utf8(const char *text, size_t size);
void text_repair_utf8(char *text); // a message may have cut the user's text within a character
bool text_has_controls(const char *text, size_t size, const char *allowed); // Unicode's line breaks too

// These do not change with the locale, as those of <ctype.h> do.
static inline bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

static inline bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static inline bool starts_with(const char *text, const char *start) {
  while (*start && *text == *start) {
    text++;
    start++;
  }
  return !*start;
}

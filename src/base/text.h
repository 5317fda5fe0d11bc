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

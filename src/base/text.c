#include "base/text.h"

#include "base/array.h"
#include "base/number.h"

#include <errno.h>
#include <iconv.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SAMPLE_BYTES = 512, FIRST_READ = 16384 };

static size_t sequence_length(const unsigned char *bytes, size_t left) {
  unsigned char first = bytes[0];
  size_t length = first >= 0xF0 ? 4 : first >= 0xE0 ? 3 : 2;
  if (first < 0xC2 || first > 0xF4 || length > left)
    return 0;
  for (size_t i = 1; i < length; i++)
    if ((bytes[i] & 0xC0) != 0x80)
      return 0;
  bool overlong = (first == 0xE0 && bytes[1] < 0xA0) || (first == 0xF0 && bytes[1] < 0x90);
  bool no_character = (first == 0xED && bytes[1] > 0x9F) || (first == 0xF4 && bytes[1] > 0x8F);
  return overlong || no_character ? 0 : length;
}

bool text_is_utf8(const char *text, size_t size) {
  const unsigned char *bytes = (const unsigned char *)text;
  for (size_t at = 0, length; at < size; at += length) {
    length = bytes[at] < 0x80 ? 1 : sequence_length(bytes + at, size - at);
    if (length == 0)
      return false;
  }
  return true;
}

void text_repair_utf8(char *text) {
  for (size_t left = strlen(text), length; left > 0; left -= length, text += length) {
    length = (unsigned char)*text < 0x80 ? 1 : sequence_length((const unsigned char *)text, left);
    if (length == 0) {
      *text = '?';
      length = 1;
    }
  }
}

bool text_has_controls(const char *text, size_t size, const char *allowed) {
  const unsigned char *bytes = (const unsigned char *)text;
  for (size_t i = 0; i < size; i++) {
    bool low = bytes[i] < 0x20 || bytes[i] == 0x7F;
    bool high = bytes[i] == 0xC2 && bytes[i + 1] < 0xA0;
    bool separator = starts_with(text + i, "\u2028") || starts_with(text + i, "\u2029");
    if (high || separator || (low && (!bytes[i] || !strchr(allowed, bytes[i]))))
      return true;
  }
  return false;
}

// Without a mark, the wide encodings show in where the zero bytes of Latin letters fall.
static const char *unmarked_wide_encoding(const char *bytes, size_t size) {
  size_t sample = size < SAMPLE_BYTES ? size : SAMPLE_BYTES;
  size_t zeros[4] = {0};
  for (size_t i = 0; i < sample; i++)
    zeros[i % 4] += bytes[i] == 0;
  unsigned pattern = 0;
  for (unsigned i = 0; i < 4; i++)
    pattern |= (unsigned)(zeros[i] > sample / 8) << i;
  return pattern == 0xA   ? "UTF-16LE"
         : pattern == 0x5 ? "UTF-16BE"
         : pattern == 0xE ? "UTF-32LE"
         : pattern == 0x7 ? "UTF-32BE"
                          : NULL;
}

// NULL for UTF-8, which needs no conversion.
static const char *encoding_of(const char *bytes, size_t size) {
  static const struct {
    const char *mark;
    size_t size;
    const char *encoding;
  } marks[] = {{"\xFF\xFE\0\0", 4, "UTF-32LE"},
               {"\0\0\xFE\xFF", 4, "UTF-32BE"},
               {"\xFF\xFE", 2, "UTF-16LE"},
               {"\xFE\xFF", 2, "UTF-16BE"}};
  for (size_t i = 0; i < COUNT_OF(marks); i++)
    if (size >= marks[i].size && memcmp(bytes, marks[i].mark, marks[i].size) == 0)
      return marks[i].encoding;
  const char *wide = unmarked_wide_encoding(bytes, size);
  if (wide || text_is_utf8(bytes, size))
    return wide;
  return size >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0 ? "UTF-8" : "WINDOWS-1252";
}

// With `out` NULL it only measures. Returns false at the first byte that is no character.
static bool convert(iconv_t converter, const char *bytes, size_t size, char *out, size_t *out_size) {
  char piece[4096];
  char *from = (char *)bytes;
  *out_size = 0;
  while (size > 0) {
    char *to = piece;
    size_t room = sizeof piece;
    if (iconv(converter, &from, &size, &to, &room) == (size_t)-1 && errno != E2BIG)
      return false;
    if (out)
      memcpy(out + *out_size, piece, sizeof piece - room);
    *out_size += sizeof piece - room;
  }
  return true;
}

static bool to_utf8(const char *bytes, size_t size, const char *name, Arena *arena, Text *text,
                    Error *error) {
  const char *encoding = encoding_of(bytes, size);
  if (!encoding) {
    *text = (Text){.bytes = ARENA_NEW(arena, char, size + 1), .size = size};
    if (text->bytes && size > 0)
      memcpy(text->bytes, bytes, size);
    return text->bytes || fail_out_of_memory(error);
  }
  iconv_t converter = iconv_open("UTF-8", encoding);
  if ((intptr_t)converter == -1)
    return fail(error, ERROR_SYSTEM, "%s: this system cannot decode %s; save the file as UTF-8", name,
                encoding);
  text->code_page_assumed = !starts_with(encoding, "UTF");
  bool valid = convert(converter, bytes, size, NULL, &text->size);
  text->bytes = valid ? ARENA_NEW(arena, char, text->size + 1) : NULL;
  if (text->bytes)
    convert(converter, bytes, size, text->bytes, &text->size);
  iconv_close(converter);
  if (!valid)
    return fail(error, ERROR_INPUT,
                "%s: not a text file, or damaged (read as %s); save it as plain UTF-8 text", name, encoding);
  return text->bytes || fail_out_of_memory(error);
}

// Returns how many bytes at `at` stand for the one character `plain`, which is 0 for nothing.
static size_t look_alike(const char *at, char *plain) {
  static const struct {
    const char *written;
    char plain;
  } table[] = {{"\r\r\n", '\n'}, {"\r\n", '\n'},  {"\r", '\n'},    {"\u00A0", ' '}, {"\u2002", ' '},
               {"\u2003", ' '},  {"\u2007", ' '}, {"\u2009", ' '}, {"\u202F", ' '}, {"\u3000", ' '},
               {"\u2212", '-'},  {"\u2011", '-'}, {"\uFEFF", 0},   {"\u200B", 0},   {"\u200E", 0},
               {"\u200F", 0},    {"\u2060", 0},   {"\u00AD", 0}};
  *plain = *at;
  if (*at != '\r' && (unsigned char)*at < 0xC2)
    return 1;
  for (size_t i = 0; i < COUNT_OF(table); i++)
    if (starts_with(at, table[i].written)) {
      *plain = table[i].plain;
      return strlen(table[i].written);
    }
  return 1;
}

bool text_decode(const void *bytes, size_t size, const char *name, Arena *arena, Text *text, Error *error) {
  if (!to_utf8(bytes, size, name, arena, text, error))
    return false;
  if (strlen(text->bytes) != text->size)
    return fail(error, ERROR_INPUT, "%s: not a text file (it holds zero bytes); save it as plain text", name);
  char *to = text->bytes;
  for (const char *from = text->bytes; *from;) {
    char plain;
    from += look_alike(from, &plain);
    if (plain)
      *to++ = plain;
  }
  if (to > text->bytes && to[-1] == '\x1A') // the end-of-file mark of DOS
    to--;
  *to = 0;
  text->size = (size_t)(to - text->bytes);
  return true;
}

// Stops once past `limit`. The caller frees `*bytes`, whatever the outcome.
static bool read_stream(FILE *file, size_t limit, char **bytes, size_t *size) {
  for (size_t capacity = FIRST_READ;; capacity *= 2) {
    if (capacity > limit)
      capacity = limit + 1;
    char *larger = realloc(*bytes, capacity);
    if (!larger)
      return false;
    *bytes = larger;
    *size += fread(larger + *size, 1, capacity - *size, file);
    if (*size < capacity || *size > limit)
      return !ferror(file);
  }
}

bool text_read(const char *path, size_t limit, Arena *arena, Text *text, Error *error) {
  FILE *file = fopen(path, "rb");
  if (!file)
    return fail(error, ERROR_INPUT, "%s: cannot open the file: %s", path, strerror(errno));
  char *bytes = NULL;
  size_t size = 0;
  bool done = false;
  if (!read_stream(file, limit, &bytes, &size))
    fail(error, errno == ENOMEM ? ERROR_SYSTEM : ERROR_INPUT, "%s: cannot read the file: %s", path,
         strerror(errno));
  else if (size > limit)
    fail(error, ERROR_INPUT, "%s: the file is larger than the limit of %g MiB", path,
         (double)limit / (1 << 20));
  else
    done = text_decode(bytes, size, path, arena, text, error);
  free(bytes);
  (void)fclose(file);
  return done;
}

char *text_format(Arena *arena, const char *format, ...) {
  va_list arguments;
  char *formatted = NULL;
  locale_t before = uselocale(plain_locale());
  va_start(arguments, format);
  int size = vasprintf(&formatted, format, arguments);
  va_end(arguments);
  uselocale(before);
  if (size < 0)
    return NULL;
  char *text = arena_copy_text(arena, formatted);
  free(formatted);
  return text;
}

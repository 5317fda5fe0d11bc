// What the files of the reader share. Nothing outside src/case/ needs it.
#pragma once

#include "case/reading.h"

#include <locale.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof(array)[0])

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

// text.c
bool text_is_utf8(const char *text, size_t size);
void text_mend_utf8(char *text); // a message may have cut the user's text within a character
bool text_has_controls(const char *text, size_t size, const char *allowed); // Unicode's line breaks too

// number.c
locale_t plain_locale(void);
double number_tidy(double number);                            // rounded to 15 digits
const char *quantity_split(const char *text, double *number); // returns the unit; NULL without a number

// unit_spelling.c: the unit as UDUNITS spells it. A pound is a force unless `pound_is_mass`.
enum { MAX_UNIT_LENGTH = 40, UNIT_EXPRESSION_SIZE = 512 };
bool unit_respell(const char *unit, bool pound_is_mass, char expression[UNIT_EXPRESSION_SIZE], Error *error);

// units.c
#define COMMA_ADVICE                                                                                         \
  "a comma may mark thousands or decimals; use a decimal point and no comma, as in 1500 or 1.5"
enum { QUANTITY_TEXT_SIZE = 64 };
bool quantity_convert(const char *text, double number, const char *unit, Dimension dimension, double *value,
                      Error *error);
const char *quantity_format(double value, Dimension dimension, char text[QUANTITY_TEXT_SIZE]); // exact
double in_usual_unit(double value, Dimension dimension);

// words.c
bool same_word(const char *one, const char *other); // whatever the case, and with - as _
bool word_listed(const char *word, const char *words_between_spaces);

// Collects the valid words, to suggest the nearest to a wrong one. Start from `{.wrong = word}`.
typedef struct {
  const char *wrong, *nearest;
  int distance, count;
  char listed[400], text[480];
} Suggestion;
void suggestion_offer(Suggestion *suggestion, const char *valid);
void suggestion_offer_keys(Suggestion *suggestion, const Key *keys);
const char *suggestion_text(Suggestion *suggestion); // "did you mean 'E'?" or "choose from: ..."

// node.c
Node node_scalar(const char *text); // keeps the pointer
Node node_word(const char *text);   // quoted if YAML would take it for anything but text
Node node_collection(NodeKind kind, const Node *children, int count);
bool node_is_null(const Node *node);
int node_boolean(const Node *node); // -1 if it is none

// yaml_read.c and yaml_write.c. With an `origin`, the text is an option's and has no lines.
bool yaml_read(const char *text, const char *path, const char *origin, Arena *arena, Node *root,
               Error *error);
const char *yaml_write(const Node *root, Arena *arena);

// document.c
typedef struct Kept {
  const char *label;
  const void *result;
  const struct Kept *older;
} Kept;

struct FileCache {
  Arena *arena;
  const char *folder; // of the case; absolute
  const Kept *newest;
};

const char *document_locate_file(const Document *document, const char *written, Arena *arena);

// key_forms.c
const Key *key_find(const Key *keys, const char *name); // its first form, or NULL
const Key *key_next_form(const Key *form);              // NULL after the last
const Key *key_form_for(const Key *key, const Node *node);
const Key *key_of_child(const Key *form, const char *name); // NULL if the table does not say

// validate.c
enum { MAX_NAME_BYTES = 100 };
bool validate_case(Reading *reading);
bool name_check(Reading *reading, const Value *value, const char *name);
// Gives the key `name` of `block` a default, written as a node, unless it has a value.
bool value_fill(Reading *reading, const Value *block, const char *name, Node node);

// value.c
Value *value_slot(const Value *block, const char *name); // present or not
int value_count(const Value *value);                     // of its items; 0 for NULL

// messages.c. The place is `origin`, the option or column that set the value, or without one `line`.
bool fail_at(Error *error, const char *file, const char *origin, int line, const char *text);
bool value_require(Reading *reading, const Value *block, const char *name, const char *reason);
bool value_forbid(Reading *reading, const Value *block, const char *name, const char *reason);

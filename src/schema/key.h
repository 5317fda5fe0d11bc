// Tables of keys. One table drives the validator, `--set`, the reference page and the editor schema.
//
//   const Key fire_keys[] = {
//       {"duration", POSITIVE(TIME), .required = true, .help = "Length of the exposure."},
//       {"curve", KEY_CHOICE, .choices = CHOICES("iso", "external"), .fallback = "iso", .help = "Its heat."},
//       {0}};
//
// Once a document is validated, the functions of value.h give what it holds for each key.
#pragma once

#include "base/units.h"
#include "base/words.h"
#include "schema/node.h"

typedef enum {
  KEY_NUMBER,  // of `dimension`, within `range`
  KEY_INTEGER, // from `least` to `most`, which may be as large as 2^53; no upper bound means INT_MAX
  KEY_BOOLEAN,
  KEY_TEXT,
  KEY_FILE,   // a path from the case's folder; the fingerprint covers its contents
  KEY_CHOICE, // one of `choices`
  KEY_BLOCK,  // a map with `keys`
  KEY_LIST,   // of `item`; from `least` to `most` of them, 0 being no bound
  KEY_NAMED,  // a map from the user's own names to `item`; bounded like a list
  KEY_ANY,    // left as written, in Value.node
} KeyType;

typedef enum {
  RANGE_ANY,
  RANGE_POSITIVE,
  RANGE_NOT_NEGATIVE,
  RANGE_FRACTION, // above 0 and below 1
  RANGE_BETWEEN,  // from `least` to `most`, both included
} Range;

// What one choice of a block's selector makes of a key.
typedef enum { USE_NONE, USE_OPTIONAL, USE_REQUIRED } KeyUse;

typedef struct Reading Reading;
typedef struct Value Value;

// A table ends with {0}. Neighbours of one name are forms of one key, such as a number or a block: the
// shape of what is written chooses among them, and the first holds `required`, `fallback` and `only`.
typedef struct Key {
  const char *name;
  KeyType type;
  const char *help;
  bool required;
  const char *fallback;  // the default, as it would be written; "{}" for a block of defaults
  const char *otherwise; // in words, a default that the resolver works out
  const char *only;      // the choices of its block's selector that it belongs to, between spaces
  // In place of `only` and `required`, where the choices themselves know their keys. `choice` is an index.
  KeyUse (*use)(int choice, const char *name);

  Dimension dimension;
  Range range;
  double least, most;
  double usual[2]; // magnitudes, in internal units; a value outside them, other than 0, gets a warning
  bool position;   // a coordinate, for the resolver to bound and to snap to others that differ by round-off

  const char *const *choices;
  bool help_lists_choices;  // they end its help, as "a, b or c."
  const char *choices_link; // Markdown, for the reference page to give in place of a long list
  const struct Key *item;   // without a name; or, for several forms, a table of keys of one name
  bool names_are_paths;     // of a KEY_NAMED: to `--set`, a new name is all the rest of the path
  const struct Key *keys;
  const char *selector; // of a block: its KEY_CHOICE, required or with a fallback, that `only` refers to

  // Of a block: finds a map whose entries stand in for those left out, or leaves `*base` NULL.
  bool (*inherit)(Reading *reading, const Value *block, const Node **base);

  // Of a top-level block:
  bool (*verify)(Reading *reading, const Value *block); // further checks, once the rest is resolved
  const char *note; // a comment to follow the printed case, if it has the block
  bool standalone;  // the block is work enough: a case with it need ask for no other
} Key;

#define CHOICES(...) ((const char *const[]){__VA_ARGS__, NULL})

// The fields that most keys share, to keep their tables readable.
#define POSITIVE(kind) KEY_NUMBER, .dimension = DIMENSION_##kind, .range = RANGE_POSITIVE
#define NOT_NEGATIVE(kind) KEY_NUMBER, .dimension = DIMENSION_##kind, .range = RANGE_NOT_NEGATIVE
#define SIGNED(kind) KEY_NUMBER, .dimension = DIMENSION_##kind
#define POSITION KEY_NUMBER, .dimension = DIMENSION_LENGTH, .position = true
#define BLOCKS_OF(table) (&(const Key){.type = KEY_BLOCK, .keys = (table)})

const Key *key_find(const Key *keys, const char *name); // its first form, or NULL
const Key *key_next_form(const Key *form);              // NULL after the last
const Key *key_form_for(const Key *key, const Node *node);
const Key *key_of_child(const Key *form, const char *name); // NULL if the table does not say

enum { KEY_WORDS_SIZE = 512 };

// Whether it belongs to some choices of its block's selector alone.
static inline bool key_is_selected(const Key *key) {
  return key->only || key->use;
}

KeyUse key_use(const Key *key, const Key *selector, int choice);

// Whether every choice that it belongs to requires it. `selector` is NULL in a block without one.
bool key_is_required(const Key *key, const Key *selector);

// The choices that a selected key belongs to, between spaces.
const char *key_owners(const Key *key, const Key *selector, char words[KEY_WORDS_SIZE]);

const char *key_help(const Key *key, char words[KEY_WORDS_SIZE]); // "" for none

void suggestion_offer_keys(Suggestion *suggestion, const Key *keys);

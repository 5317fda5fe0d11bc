// Turns a document into a Case, and keeps what was understood on the way.
//
//   Arena arena = {0};
//   Document document;
//   Reading reading;
//   if (document_load(path, &arena, &document, error) && case_resolve(&document, &arena, &reading, error))
//     use(&reading.input);
//   arena_free(&arena);
#pragma once

#include "case/case.h"
#include "case/keys.h"

#include <jansson.h>
#include <stdint.h>

// A key's value, checked against the table and converted.
struct Value {
  const Key *key;   // the form that was written
  const Node *node; // as written; NULL for a default
  const Value *parent;
  const char *name; // the key, or the user's name in a KEY_NAMED; NULL in a list
  bool present;     // written, or filled in by default
  double number;    // in internal units; also an integer, a boolean or the index of a choice
  const char *text; // a text, a choice, or a file's absolute path
  Value *children;  // the items of a KEY_LIST or KEY_NAMED; for a block, use value_child
  int count;
};

enum { MAX_WARNINGS = 64 }; // the last then says that there are more

struct Reading {
  Case input;
  const char *warnings[MAX_WARNINGS]; // each "FILE:LINE: KEY: text"
  int warning_count;
  const Value *values; // the whole file
  Document document;
  Arena *arena;
  Error *error; // where the functions below report
};

// Everything in `reading` lives in `arena` or the document's, so a Case may be copied by value.
bool case_resolve(const Document *document, Arena *arena, Reading *reading, Error *error);

// The same for commands that run no stages: `stages`, and then `supports` too, may be left out.
bool case_resolve_without_stages(const Document *document, Arena *arena, Reading *reading, Error *error);

// The case as understood, defaults filled in. Both forms run to the same result as the original.
// NULL when memory runs out.
const char *reading_yaml(const Reading *reading, Arena *arena);
json_t *reading_json(const Reading *reading);

// Changes with any value of any block and with the contents of the files named; not with comments,
// layout or the folder that the case lies in.
bool reading_fingerprint(const Reading *reading, uint64_t *fingerprint, Error *error);

typedef struct {
  const Key *key;   // its type and dimension; of several forms, the one in use, or else the first
  double number;    // the present value or default, in internal units; NAN if none
  const char *unit; // as written, or else the usual one; "" for a plain number
  double factor;    // internal units per `unit`
} PathFacts;

// Refuses a path that is no key, or that goes through a name or list item that the case lacks. The
// message names the path and suggests the nearest, but gives no file or line.
bool reading_look_up(const Reading *reading, const char *path, PathFacts *facts, Error *error);

// ---- For the resolvers of blocks. `block` may be NULL, and then has nothing in it.

const Value *value_child(const Value *block, const char *name); // NULL if absent
bool value_written(const Value *block, const char *name);       // present, and no default
double value_number(const Value *block, const char *name);      // NAN if absent
int value_integer(const Value *block, const char *name);        // 0 if absent
bool value_boolean(const Value *block, const char *name);       // false if absent
const char *value_text(const Value *block, const char *name);   // NULL if absent
int value_choice(const Value *block, const char *name);         // -1 if absent
int value_line(const Value *value);

// The key's number, or the one given if it is absent. Only value_default puts that in the printed case.
double value_number_or(const Value *block, const char *name, double otherwise);
double value_default(const Value *block, const char *name, double fallback);

// "FILE:LINE: PATH: text", about the key `name` of `block` (which may be absent), or with NULL about
// `block` itself. `reading_refuse` returns false.
bool reading_refuse(Reading *reading, const Value *block, const char *name, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
void reading_warn(Reading *reading, const Value *block, const char *name, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

// Puts the place in front of the message that a callee left in `reading->error`. Returns false.
bool reading_locate(Reading *reading, const Value *block, const char *name);

// The index of the entry called `name` in a KEY_NAMED, such as `materials`. If there is none: -1, and a
// refusal at `reference` that suggests the nearest.
int reading_find(Reading *reading, const Value *reference, const char *block_name, const char *name);

// What was made from a file, kept for the document and all its variants. `label` holds the path and
// every option that the result depends on. Build the result in `reading_lasting_arena`.
const void *reading_recall(const Reading *reading, const char *label); // NULL if not yet kept
bool reading_keep(Reading *reading, const char *label, const void *result);
Arena *reading_lasting_arena(const Reading *reading);

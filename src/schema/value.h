// The values that the validator has checked. A `block` may be NULL, and then has nothing in it.
#pragma once

#include "schema/key.h"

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

Value *value_slot(const Value *block, const char *name); // present or not
int value_count(const Value *value);                     // of its items; 0 for NULL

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

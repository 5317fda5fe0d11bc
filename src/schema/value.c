#include "schema/value.h"

#include <assert.h>
#include <math.h>

Value *value_slot(const Value *block, const char *name) {
  if (!block)
    return NULL;
  const Key *key = key_find(block->key->keys, name);
  assert(key && "the key is not in the block's table");
  return key ? &block->children[key - block->key->keys] : NULL;
}

const Value *value_child(const Value *block, const char *name) {
  const Value *value = value_slot(block, name);
  return value && value->present ? value : NULL;
}

bool value_written(const Value *block, const char *name) {
  const Value *value = value_child(block, name);
  return value && value->node;
}

double value_number_or(const Value *block, const char *name, double otherwise) {
  const Value *value = value_child(block, name);
  return value ? value->number : otherwise;
}

double value_number(const Value *block, const char *name) {
  return value_number_or(block, name, NAN);
}

int value_integer(const Value *block, const char *name) {
  const Value *value = value_child(block, name);
  return value ? (int)value->number : 0;
}

bool value_boolean(const Value *block, const char *name) {
  return value_integer(block, name) != 0;
}

const char *value_text(const Value *block, const char *name) {
  const Value *value = value_child(block, name);
  return value ? value->text : NULL;
}

int value_choice(const Value *block, const char *name) {
  const Value *value = value_child(block, name);
  return value && value->key->type == KEY_CHOICE ? (int)value->number : -1;
}

int value_count(const Value *value) {
  return value ? value->count : 0;
}

int value_line(const Value *value) {
  while (value && !(value->node && value->node->line > 0))
    value = value->parent;
  return value ? value->node->line : 0;
}

double value_default(const Value *block, const char *name, double fallback) {
  Value *value = value_slot(block, name);
  if (!value || value->present)
    return value ? value->number : fallback;
  value->node = NULL;
  value->number = fallback;
  value->present = !isnan(fallback);
  return fallback;
}

#include "schema/key.h"

#include "base/words.h"

#include <math.h>
#include <string.h>

const Key *key_find(const Key *keys, const char *name) {
  for (const Key *key = keys; key->name; key++)
    if (key->name[0] == name[0] && strcmp(key->name, name) == 0)
      return key;
  return NULL;
}

const Key *key_next_form(const Key *form) {
  return form->name && form[1].name && strcmp(form->name, form[1].name) == 0 ? form + 1 : NULL;
}

// 0 for another shape, 1 for the same shape, 2 if the text is of the form's kind too.
static int fitness(const Key *form, const Node *node) {
  bool scalar = node->kind == NODE_SCALAR;
  switch (form->type) {
  case KEY_BLOCK:
  case KEY_NAMED:
    return node->kind == NODE_MAP;
  case KEY_LIST:
    return node->kind == NODE_LIST;
  case KEY_NUMBER:
  case KEY_INTEGER:
    return scalar + (scalar && !isnan(node->number));
  case KEY_BOOLEAN:
    return scalar + (node_boolean(node) >= 0);
  case KEY_ANY:
    return 1;
  default:
    return scalar + (scalar && isnan(node->number));
  }
}

const Key *key_form_for(const Key *key, const Node *node) {
  const Key *best = key;
  for (const Key *form = key_next_form(key); form; form = key_next_form(form))
    if (fitness(form, node) > fitness(best, node))
      best = form;
  return best;
}

const Key *key_of_child(const Key *form, const char *name) {
  if (!form)
    return NULL;
  if (form->type == KEY_BLOCK)
    return name ? key_find(form->keys, name) : NULL;
  return form->item;
}

void suggestion_offer_keys(Suggestion *suggestion, const Key *keys) {
  for (const Key *key = keys; key->name; key++)
    if (!key_next_form(key))
      suggestion_offer(suggestion, key->name);
}

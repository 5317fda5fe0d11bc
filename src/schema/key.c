#include "schema/key.h"

#include "base/words.h"

#include <math.h>
#include <stdio.h>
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

KeyUse key_use(const Key *key, const Key *selector, int choice) {
  if (key->use)
    return key->use(choice, key->name);
  if (key->only && !word_listed(selector->choices[choice], key->only))
    return USE_NONE;
  return key->required ? USE_REQUIRED : USE_OPTIONAL;
}

bool key_is_required(const Key *key, const Key *selector) {
  if (!key->use || !selector)
    return key->required;
  for (int choice = 0; selector->choices[choice]; choice++)
    if (key->use(choice, key->name) == USE_OPTIONAL)
      return false;
  return true;
}

static void append(char words[KEY_WORDS_SIZE], const char *separator, const char *word) {
  size_t length = strlen(words);
  snprintf(words + length, KEY_WORDS_SIZE - length, "%s%s", length > 0 ? separator : "", word);
}

const char *key_owners(const Key *key, const Key *selector, char words[KEY_WORDS_SIZE]) {
  if (key->only)
    return key->only;
  words[0] = '\0';
  for (int choice = 0; selector->choices[choice]; choice++)
    if (key_use(key, selector, choice) != USE_NONE)
      append(words, " ", selector->choices[choice]);
  return words;
}

const char *key_help(const Key *key, char words[KEY_WORDS_SIZE]) {
  if (!key->help_lists_choices)
    return key->help ? key->help : "";
  snprintf(words, KEY_WORDS_SIZE, "%s", key->help);
  for (int i = 0; key->choices[i]; i++)
    append(words, i == 0 ? " " : key->choices[i + 1] ? ", " : " or ", key->choices[i]);
  append(words, "", ".");
  return words;
}

void suggestion_offer_keys(Suggestion *suggestion, const Key *keys) {
  for (const Key *key = keys; key->name; key++)
    if (!key_next_form(key))
      suggestion_offer(suggestion, key->name);
}

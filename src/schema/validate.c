#include "schema/validate.h"

#include "base/text.h"
#include "base/words.h"
#include "schema/messages.h"

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// Within these, products of a few inputs neither overflow nor vanish.
static const double largest_magnitude = 1e30, smallest_magnitude = 1e-30;

static bool check_value(Reading *reading, Value *value, const Node *node);

static bool check_range(Reading *reading, const Value *value, const Node *node) {
  const Key *key = value->key;
  double number = value->number;
  const char *rule = NULL;
  if (key->range == RANGE_POSITIVE && number <= 0)
    rule = "above zero";
  else if (key->range == RANGE_NOT_NEGATIVE && number < 0)
    rule = "zero or more";
  else if (key->range == RANGE_FRACTION && (number <= 0 || number >= 1))
    rule = "a fraction above 0 and below 1, such as 0.3 or 30 %";
  if (rule)
    return reading_refuse(reading, value, NULL, "must be %s, not %.60s", rule, node->text);
  if (key->range == RANGE_BETWEEN && (number < key->least || number > key->most)) {
    char least[QUANTITY_TEXT_SIZE];
    char most[QUANTITY_TEXT_SIZE];
    return reading_refuse(reading, value, NULL, "must be from %s to %s, not %.60s",
                          quantity_format(key->least, key->dimension, least),
                          quantity_format(key->most, key->dimension, most), node->text);
  }
  if (fabs(number) > largest_magnitude || (number != 0 && fabs(number) < smallest_magnitude))
    return reading_refuse(reading, value, NULL,
                          "%.60s is beyond what can be computed with; check its exponent", node->text);
  return true;
}

static bool check_number(Reading *reading, Value *value, const Node *node) {
  const Key *key = value->key;
  if (!quantity_convert(node->text, node->number, node->unit, key->dimension, &value->number, reading->error))
    return reading_locate(reading, value, NULL);
  if (!check_range(reading, value, node))
    return false;
  double size = fabs(value->number);
  if (key->usual[1] > 0 && size != 0 && (size < key->usual[0] || size > key->usual[1])) {
    const char *unit = dimension_usual_unit(key->dimension);
    reading_warn(reading, value, NULL,
                 "%.60s is unusually %s (usual: %g to %g%s%s); check the number and its unit", node->text,
                 size < key->usual[0] ? "small" : "large", in_usual_unit(key->usual[0], key->dimension),
                 in_usual_unit(key->usual[1], key->dimension), *unit ? " " : "", unit);
  }
  return true;
}

static bool check_integer(Reading *reading, Value *value, const Node *node) {
  double most = value->key->most > 0 ? value->key->most : INT_MAX;
  value->number = node->number;
  if (node->unit[0] == ',')
    return reading_refuse(reading, value, NULL, "'%.60s' is ambiguous: " COMMA_ADVICE, node->text);
  // 1.000 is a thousand in much of the world.
  const char *point = strchr(node->text, '.');
  if (point && strcmp(point, ".000") == 0)
    return reading_refuse(reading, value, NULL,
                          "'%.60s' is ambiguous: the point may mark thousands; write digits only",
                          node->text);
  if (*node->unit || node->number != floor(node->number))
    return reading_refuse(reading, value, NULL, "must be a whole number, not '%.60s'", node->text);
  if (node->number < value->key->least || node->number > most)
    return reading_refuse(reading, value, NULL, "must be from %.0f to the limit of %.0f, not %.60s",
                          value->key->least, most, node->text);
  return true;
}

static bool check_choice(Reading *reading, Value *value, const Node *node) {
  const char *const *choices = value->key->choices;
  for (int i = 0; choices[i]; i++)
    if (same_word(node->text, choices[i])) {
      value->number = i;
      value->text = choices[i];
      return true;
    }
  Suggestion suggestion = {.wrong = node->text};
  for (int i = 0; choices[i]; i++)
    suggestion_offer(&suggestion, choices[i]);
  return reading_refuse(reading, value, NULL, "'%.60s' is not known; %s", node->text,
                        suggestion_text(&suggestion));
}

static bool check_file(Reading *reading, Value *value, const Node *node) {
  value->text = document_locate_file(&reading->document, node->text, reading->arena);
  if (!value->text)
    return fail_out_of_memory(reading->error);
  struct stat status;
  if (stat(value->text, &status) != 0 || access(value->text, R_OK) != 0)
    return reading_refuse(reading, value, NULL,
                          "cannot read %s: %s; a relative path starts from the case's folder", value->text,
                          strerror(errno));
  return S_ISREG(status.st_mode) ||
         reading_refuse(reading, value, NULL, "%s is not an ordinary file", value->text);
}

static bool check_scalar(Reading *reading, Value *value, const Node *node) {
  switch (value->key->type) {
  case KEY_NUMBER:
    return check_number(reading, value, node);
  case KEY_INTEGER:
    return check_integer(reading, value, node);
  case KEY_CHOICE:
    return check_choice(reading, value, node);
  case KEY_FILE:
    return check_file(reading, value, node);
  case KEY_BOOLEAN:
    value->number = node_boolean(node);
    return value->number >= 0 ||
           reading_refuse(reading, value, NULL, "must be true or false, not '%.60s'", node->text);
  default:
    value->text = node->text;
    return true;
  }
}

static bool check_items(Reading *reading, Value *value, const Node *node) {
  const Key *key = value->key;
  if (key->most > 0 && node->count > key->most)
    return reading_refuse(reading, value, NULL, "has %d items; the limit is %.0f", node->count, key->most);
  value->children = ARENA_NEW(reading->arena, Value, node->count);
  if (!value->children)
    return fail_out_of_memory(reading->error);
  for (int i = 0; i < node->count; i++) {
    const Node *child = &node->children[i];
    bool named = key->type == KEY_NAMED;
    if (named && node_is_null(child))
      continue;
    Value *item = &value->children[value->count++];
    *item = (Value){.key = key->item,
                    .node = value->node ? child : NULL,
                    .parent = value,
                    .name = named ? child->key : NULL};
    if ((named && !key->names_are_paths && !name_check(reading, item, child->key)) ||
        !check_value(reading, item, child))
      return false;
  }
  return value->count >= key->least ||
         reading_refuse(reading, value, NULL, "has %d items; give at least %.0f", value->count, key->least);
}

bool name_check(Reading *reading, const Value *value, const char *name) {
  size_t length = strlen(name);
  if (length == 0 || length > MAX_NAME_BYTES || text_has_controls(name, length, ""))
    return reading_refuse(reading, value, NULL, "a name is one line of 1 to %d bytes", MAX_NAME_BYTES);
  return true;
}

static bool refuse_unknown(Reading *reading, const Value *block, const Node *entry) {
  Value stray = {.key = block->key, .node = entry, .parent = block, .name = entry->key};
  if (strchr(entry->key, ':'))
    return reading_refuse(reading, &stray, NULL, "unknown key; put a space after the colon");
  if (block->parent && block->parent->key->keys && key_find(block->parent->key->keys, entry->key))
    return reading_refuse(reading, &stray, NULL, "unknown key here; it belongs one level further out");
  Suggestion suggestion = {.wrong = entry->key};
  suggestion_offer_keys(&suggestion, block->key->keys);
  return reading_refuse(reading, &stray, NULL, "unknown key; %s", suggestion_text(&suggestion));
}

static bool refuse_missing(Reading *reading, const Value *slot) {
  const Value *block = slot->parent;
  const Value *named = block->parent;
  if (named && named->key->type == KEY_NAMED && block->node && block->node->origin) {
    Suggestion suggestion = {.wrong = block->name}; // an option with a mistyped name starts a new entry
    for (int i = 0; i < named->node->count; i++)
      if (&named->node->children[i] != block->node)
        suggestion_offer(&suggestion, named->node->children[i].key);
    if (suggestion.nearest)
      return reading_refuse(reading, slot, NULL, "missing, as '%s' is new to the case; %s", block->name,
                            suggestion_text(&suggestion));
  }
  char help[KEY_WORDS_SIZE];
  return reading_refuse(reading, slot, NULL, "missing; add it. %s", key_help(slot->key, help));
}

static Node fallback_node(const char *fallback) {
  return strcmp(fallback, "{}") == 0 ? node_collection(NODE_MAP, NULL, 0) : node_scalar(fallback);
}

// `slot->node` is what the block gives for the key, if anything.
static bool check_key(Reading *reading, Value *slot, const Node *base, const Value *selector) {
  const Key *key = slot->key;
  bool given = slot->node && !node_is_null(slot->node);
  KeyUse use = selector        ? key_use(key, selector->key, (int)selector->number)
               : key->required ? USE_REQUIRED
                               : USE_OPTIONAL;
  char owners[KEY_WORDS_SIZE];
  if (selector && use == USE_NONE)
    return !given || reading_refuse(reading, slot, NULL,
                                    "does not belong to %s '%s', only to: %s; remove it, or change the %s",
                                    selector->name, selector->text, key_owners(key, selector->key, owners),
                                    selector->name);
  const Node *node = given ? slot->node : slot->node ? NULL : node_child(base, key->name);
  if (node)
    return check_value(reading, slot, node);
  if (key->fallback)
    return value_fill(reading, slot->parent, key->name, fallback_node(key->fallback));
  return use != USE_REQUIRED || refuse_missing(reading, slot);
}

static bool open_block(Reading *reading, Value *block, const Node *node) {
  const Key *keys = block->key->keys;
  while (keys[block->count].name)
    block->count++;
  block->children = ARENA_NEW(reading->arena, Value, block->count);
  if (!block->children)
    return fail_out_of_memory(reading->error);
  for (int i = 0; i < block->count; i++)
    block->children[i] = (Value){.key = &keys[i], .parent = block, .name = keys[i].name, .number = NAN};
  for (int i = 0; i < node->count; i++) {
    const Key *key = key_find(keys, node->children[i].key);
    if (!key)
      return refuse_unknown(reading, block, &node->children[i]);
    block->children[key - keys].node = &node->children[i];
  }
  return true;
}

static bool check_block(Reading *reading, Value *block, const Node *node) {
  const Key *key = block->key;
  const Node *base = NULL;
  if (!open_block(reading, block, node) || (key->inherit && !key->inherit(reading, block, &base)))
    return false;
  Value *selector = key->selector ? value_slot(block, key->selector) : NULL;
  if (selector && !check_key(reading, selector, base, NULL))
    return false;
  for (int i = 0; i < block->count; i++) {
    Value *slot = &block->children[i];
    bool later_form = i > 0 && key_next_form(&key->keys[i - 1]);
    if (!later_form && !slot->present &&
        !check_key(reading, slot, base, selector && selector->present ? selector : NULL))
      return false;
  }
  return true;
}

static bool refuse_shape(Reading *reading, const Value *value, NodeKind wanted, const Node *node) {
  static const char *const shapes[] = {[NODE_SCALAR] = "a single value",
                                       [NODE_MAP] = "a block of keys, as in {key: value}",
                                       [NODE_LIST] = "a list, with '- ' before each item"};
  if (node->kind == NODE_SCALAR)
    return reading_refuse(reading, value, NULL, "must be %s, not '%.60s'", shapes[wanted], node->text);
  return reading_refuse(reading, value, NULL, "must be %s, not a %s", shapes[wanted],
                        node->kind == NODE_MAP ? "block" : "list");
}

static bool check_value(Reading *reading, Value *value, const Node *node) {
  value->key = key_form_for(value->key, node);
  value->present = true;
  KeyType type = value->key->type;
  if (type == KEY_ANY)
    return true;
  bool items = type == KEY_LIST || type == KEY_NAMED;
  bool may_be_empty = type == KEY_TEXT && (node->quoted || value->parent == reading->values); // the title
  bool blank = node->kind == NODE_SCALAR && !*node->text && !may_be_empty;
  if (blank && items)
    return check_items(reading, value, node);
  if (blank || node_is_null(node))
    return reading_refuse(reading, value, NULL, "has no value; give one, or remove it");
  NodeKind wanted = type == KEY_LIST ? NODE_LIST : (items || type == KEY_BLOCK) ? NODE_MAP : NODE_SCALAR;
  if (node->kind != wanted)
    return refuse_shape(reading, value, wanted, node);
  if (type == KEY_BLOCK)
    return check_block(reading, value, node);
  return items ? check_items(reading, value, node) : check_scalar(reading, value, node);
}

bool value_fill(Reading *reading, const Value *block, const char *name, Node node) {
  Value *slot = value_slot(block, name);
  if (slot->present)
    return true;
  slot->node = NULL;
  return check_value(reading, slot, &node);
}

bool validate_document(const Document *document, Arena *arena, Reading *reading, Error *error) {
  *reading = (Reading){.document = *document, .arena = arena, .error = error};
  Value *root = ARENA_NEW(reading->arena, Value, 1);
  Node *node = ARENA_NEW(reading->arena, Node, 1);
  if (!root || !node)
    return fail_out_of_memory(reading->error);
  const Key *root_key = reading->document.format;
  *node = reading->document.root;
  *root = (Value){.key = root_key, .node = node};
  reading->values = root;
  // First of all, as another version may have other keys.
  Value version = {.key = root_key, .node = node_child(node, "lamella"), .parent = root, .name = "lamella"};
  if (version.node && version.node->number > 1)
    return reading_refuse(reading, &version, NULL,
                          "this lamella reads version 1 of the format, not %.60s; use a newer release",
                          version.node->text);
  return check_value(reading, root, node);
}

bool verify_blocks(Reading *reading) {
  for (int i = 0; i < reading->values->count; i++) {
    const Value *block = &reading->values->children[i];
    if (block->present && block->key->verify && !block->key->verify(reading, block))
      return false;
  }
  return true;
}

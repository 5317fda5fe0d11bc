#include "schema/understood.h"

#include "base/text.h"
#include "base/words.h"
#include "schema/yaml_write.h"

#include <math.h>
#include <string.h>

static bool scalar_node(const Value *value, Arena *arena, Node *node) {
  char number[QUANTITY_TEXT_SIZE];
  const char *text = value->text;
  if (value->key->type == KEY_FILE && value->node && !text_is_utf8(text, strlen(text)))
    text = value->node->text; // YAML can hold no other
  if (text) {
    *node = node_word(text);
    return true;
  }
  if (value->key->type == KEY_BOOLEAN)
    text = value->number != 0 ? "true" : "false";
  else if (value->key->type == KEY_INTEGER)
    text = text_format(arena, "%.0f", value->number);
  else
    text = arena_copy_text(arena, quantity_format(value->number, value->key->dimension, number));
  if (text)
    *node = node_scalar(text);
  return text != NULL;
}

static bool node_of(const Value *value, Arena *arena, Node *node) {
  KeyType type = value->key->type;
  if (type == KEY_ANY || !value->present) {
    *node = value->node ? *value->node : node_scalar("null");
    return true;
  }
  if (type != KEY_BLOCK && type != KEY_LIST && type != KEY_NAMED)
    return scalar_node(value, arena, node);
  Node *children = ARENA_NEW(arena, Node, value->count);
  int count = 0;
  for (int i = 0; children && i < value->count; i++) {
    const Value *child = &value->children[i];
    bool hides_preset = child->node && value->key->inherit; // a null, which must stay
    if (!child->present && !hides_preset)
      continue;
    if (!node_of(child, arena, &children[count]))
      return false;
    children[count++].key = child->name;
  }
  *node = node_collection(type == KEY_LIST ? NODE_LIST : NODE_MAP, children, count);
  return children != NULL;
}

const char *reading_yaml(const Reading *reading, Arena *arena) {
  Node root;
  const char *yaml = node_of(reading->values, arena, &root) ? yaml_write(&root, arena) : NULL;
  for (int i = 0; yaml && i < reading->values->count; i++) {
    const Value *block = &reading->values->children[i];
    if (block->present && block->key->note)
      yaml = text_format(arena, "%s# %s\n", yaml, block->key->note);
  }
  return yaml;
}

static json_t *scalar_json(const Node *node) {
  if (node_is_null(node))
    return json_null();
  if (!node->quoted && (same_word(node->text, "true") || same_word(node->text, "false")))
    return json_boolean(node_boolean(node));
  if (node->quoted || isnan(node->number) || *node->unit)
    return json_string(node->text);
  bool whole = node->number == floor(node->number) && fabs(node->number) <= 0x1p53;
  return whole ? json_integer((json_int_t)node->number) : json_real(node->number);
}

static json_t *node_json(const Node *node) {
  if (node->kind == NODE_SCALAR)
    return scalar_json(node);
  bool map = node->kind == NODE_MAP;
  json_t *json = map ? json_object() : json_array();
  for (int i = 0; json && i < node->count; i++) {
    json_t *child = node_json(&node->children[i]);
    if ((map ? json_object_set_new(json, node->children[i].key, child)
             : json_array_append_new(json, child)) != 0) {
      json_decref(json);
      return NULL;
    }
  }
  return json;
}

json_t *reading_json(const Reading *reading) {
  Arena arena = {0};
  Node root;
  json_t *json = node_of(reading->values, &arena, &root) ? node_json(&root) : NULL;
  arena_free(&arena);
  return json;
}

#include "schema/node.h"

#include "base/array.h"
#include "base/number.h"
#include "base/text.h"
#include "base/words.h"

#include <math.h>
#include <string.h>

Node node_scalar(const char *text) {
  Node node = {.kind = NODE_SCALAR, .text = text};
  node.unit = quantity_split(text, &node.number);
  if (!node.unit) {
    node.number = NAN;
    node.unit = "";
  }
  return node;
}

Node node_word(const char *text) {
  Node node = node_scalar(text);
  node.quoted = !is_letter(text[0]) || node_is_null(&node) || node_boolean(&node) >= 0;
  return node;
}

const Node *node_child(const Node *map, const char *key) {
  for (int i = 0; map && map->kind == NODE_MAP && i < map->count; i++)
    if (strcmp(map->children[i].key, key) == 0)
      return &map->children[i];
  return NULL;
}

bool node_is_null(const Node *node) {
  return node->kind == NODE_SCALAR && !node->quoted &&
         (same_word(node->text, "null") || same_word(node->text, "~"));
}

int node_boolean(const Node *node) {
  static const char *const words[] = {"false", "true", "no", "yes", "off", "on"};
  for (size_t i = 0; node->kind == NODE_SCALAR && i < COUNT_OF(words); i++)
    if (same_word(node->text, words[i]))
      return (int)(i % 2);
  return -1;
}

Node node_collection(NodeKind kind, const Node *children, int count) {
  return (Node){.kind = kind, .text = "", .number = NAN, .unit = "", .children = children, .count = count};
}

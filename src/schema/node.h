// The tree of maps, lists and scalars that YAML is read into.
#pragma once

#include <stdbool.h>

typedef enum { NODE_SCALAR, NODE_MAP, NODE_LIST } NodeKind;

// Never changed once built, so documents can share nodes.
typedef struct Node {
  NodeKind kind;
  int line;           // 0 if not from the file
  const char *origin; // for messages: the option or column that set it; NULL if from the file
  const char *key;    // in its map, or NULL
  const char *text;   // of a scalar; "" if left blank
  double number;      // that the text starts with, or NAN
  const char *unit;   // the rest of the text after that number
  const struct Node *children;
  int count;
  bool quoted;
} Node;

Node node_scalar(const char *text); // keeps the pointer
Node node_word(const char *text);   // quoted if YAML would take it for anything but text
Node node_collection(NodeKind kind, const Node *children, int count);

const Node *node_child(const Node *map, const char *key); // NULL if absent
bool node_is_null(const Node *node);
int node_boolean(const Node *node); // -1 if it is none

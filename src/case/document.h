// A case file as written: a tree of text, before any key or unit is judged.
//
// A path joins keys with dots. List items go by their index from 0, or by their `name`:
// `stages.bending.loads.0.force`, or `stages[0].loads[0].force`.
#pragma once

#include "base/arena.h"
#include "base/error.h"

enum {
  MAX_CASE_BYTES = 4 * 1024 * 1024,
  MAX_NESTING = 32,
  MAX_NODES = 500000, // with every alias expanded
  MAX_ALIASES = 10000,
};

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

typedef struct {
  Node root;
  const char *path; // as the user gave it; files that the case names are relative to its folder
  const char *text; // the original, as UTF-8, without any later changes
  Arena *arena;     // takes the changes
  struct FileCache *files;
  bool code_page_assumed;
} Document;

// The arena must stay where it is for as long as the document and its variants are in use.
bool document_load(const char *path, Arena *arena, Document *document, Error *error);
bool document_parse(const void *bytes, size_t size, const char *path, Arena *arena, Document *document,
                    Error *error);

// A copy in constant time, whose changes go to `arena` and leave `base` as it is.
Document document_variant(const Document *base, Arena *arena);

// `--set`: "PATH=VALUE", the value being YAML. The value `null` removes the key.
bool document_assign(Document *document, const char *assignment, Error *error);

// These parse no YAML. Missing maps on the way are made, and a path that is no key of a case is refused.
// `origin` names the source in messages, such as "cases.csv:12", and must outlive the document; with
// NULL a node keeps its own line.
bool document_set_node(Document *document, const char *path, const Node *node, const char *origin,
                       Error *error);
bool document_set_text(Document *document, const char *path, const char *text, const char *origin,
                       Error *error);
bool document_set_number(Document *document, const char *path, double number, const char *unit,
                         const char *origin, Error *error);

// A path that is absent is no fault. Remove `study` before making its variants: each one resolved
// would check that block again, and print it.
bool document_remove(Document *document, const char *path, Error *error);

// The document as a case file that runs from any folder. NULL when memory runs out.
const char *document_print(const Document *document, Arena *arena);

const Node *node_child(const Node *map, const char *key); // NULL if absent

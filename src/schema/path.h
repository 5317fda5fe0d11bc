// Setting and looking up values by path.
//
// A path joins keys with dots. List items go by their index from 0, or by their `name`:
// `stages.bending.loads.0.force`, or `stages[0].loads[0].force`.
#pragma once

#include "schema/reading.h"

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

// A path that is absent is no fault. Remove a block that describes variants before making them:
// each one resolved would check that block again, and print it.
bool document_remove(Document *document, const char *path, Error *error);

typedef struct {
  const Key *key;   // its type and dimension; of several forms, the one in use, or else the first
  double number;    // the present value or default, in internal units; NAN if none
  const char *unit; // as written, or else the usual one; "" for a plain number
  double factor;    // internal units per `unit`
} PathFacts;

// Refuses a path that is no key, or that goes through a name or list item that the case lacks. The
// message names the path and suggests the nearest, but gives no file or line.
bool reading_look_up(const Reading *reading, const char *path, PathFacts *facts, Error *error);

#include "schema/path.h"

#include "base/number.h"
#include "base/text.h"
#include "base/words.h"
#include "schema/messages.h"
#include "schema/yaml_read.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_PATH_LENGTH = 400 };

// One step down: from `parent` to its child. A parent that the document lacks has NULL for `children`.
typedef struct {
  Node parent;
  const Key *key; // of the child; NULL where the table leaves the content free
  int index;      // parent.count for a new child
  bool invented;  // a name or list item that the document lacks
  const char *name;
  size_t name_length;
} Step;

typedef struct {
  char path[MAX_PATH_LENGTH + 1]; // with [0] as .0
  Step steps[MAX_NESTING];
  int count;
} Route;

// strchr also finds the zero that ends the path.
static bool starts_path(const char *path, const char *name) {
  return starts_with(path, name) && strchr(".", path[strlen(name)]);
}

static const char *label_of(const Node *parent, int index) {
  const Node *child = &parent->children[index];
  if (parent->kind == NODE_MAP)
    return child->key;
  const Node *name = node_child(child, "name");
  return name && *name->text ? name->text : NULL;
}

// Names may hold dots, so the longest that starts the path wins.
static bool match_label(Step *step) {
  size_t longest = 0;
  for (int i = 0; i < step->parent.count; i++) {
    const char *label = label_of(&step->parent, i);
    if (label && strlen(label) > longest && starts_path(step->name, label)) {
      step->name_length = longest = strlen(label);
      step->index = i;
    }
  }
  return longest > 0;
}

static const char *suggest_label(const Node *parent, Suggestion *suggestion) {
  for (int i = 0; i < parent->count; i++)
    if (label_of(parent, i) && !node_is_null(&parent->children[i]))
      suggestion_offer(suggestion, label_of(parent, i));
  return suggestion->count > 0 || parent->kind == NODE_MAP ? suggestion_text(suggestion)
                                                           : "items count from 0";
}

static bool refuse_missing(const Step *step, Error *error) {
  char name[MAX_PATH_LENGTH + 1];
  (void)snprintf(name, sizeof name, "%.*s", (int)step->name_length, step->name);
  Suggestion suggestion = {.wrong = name};
  if (step->parent.kind == NODE_MAP)
    return fail(error, ERROR_INPUT, "there is no '%s'; %s", name, suggest_label(&step->parent, &suggestion));
  return fail(error, ERROR_INPUT, "no '%s' among the %d in '%s'; %s", name, step->parent.count,
              step->parent.key ? step->parent.key : "the list", suggest_label(&step->parent, &suggestion));
}

static bool step_into_list(Step *step, Error *error) {
  if (match_label(step))
    return true;
  bool numeric = strspn(step->name, "0123456789") == step->name_length;
  long index = numeric ? strtol(step->name, NULL, 10) : -1;
  if (index < 0 || index > step->parent.count)
    return refuse_missing(step, error);
  step->index = (int)index;
  step->invented = index == step->parent.count;
  return true;
}

static bool step_into_block(const Key *form, Step *step, Error *error) {
  char name[MAX_PATH_LENGTH + 1];
  (void)snprintf(name, sizeof name, "%.*s", (int)step->name_length, step->name);
  step->key = key_find(form->keys, name);
  if (!step->key) {
    Suggestion suggestion = {.wrong = name};
    suggestion_offer_keys(&suggestion, form->keys);
    return fail(error, ERROR_INPUT, "unknown key '%s'; %s", name, suggestion_text(&suggestion));
  }
  const Node *child = node_child(&step->parent, name);
  if (child)
    step->index = (int)(child - step->parent.children);
  return true;
}

static const Key *form_with_parts(const Key *key) {
  while (key && !key->keys && !key->item && key->type != KEY_ANY)
    key = key_next_form(key);
  return key;
}

static bool take_step(const Key *key, const Node *node, const char *rest, Step *step, Error *error) {
  bool absent = !node || node_is_null(node) || (node->kind == NODE_SCALAR && !*node->text);
  const Key *form = !key ? NULL : absent ? form_with_parts(key) : key_form_for(key, node);
  NodeKind kind = form && form->type == KEY_LIST ? NODE_LIST : NODE_MAP;
  *step = (Step){.parent = absent ? node_collection(kind, NULL, 0) : *node, .name = rest};
  step->name_length = strcspn(rest, ".");
  step->index = step->parent.count;
  if (step->name_length == 0)
    return fail(error, ERROR_INPUT, "a key is missing from the path; write it like beam.section.width");
  bool free_form = !key || (form && form->type == KEY_ANY);
  if (step->parent.kind == NODE_SCALAR ||
      (!free_form && (!form || form != form_with_parts(form) || kind != step->parent.kind)))
    return fail(error, ERROR_INPUT, "what comes before '%s' has no such part; set it as a whole", rest);
  if (!free_form && form->type == KEY_BLOCK)
    return step_into_block(form, step, error);
  step->key = free_form ? NULL : form->item;
  if (step->parent.kind == NODE_LIST)
    return step_into_list(step, error);
  bool listed = match_label(step);
  step->invented = !listed || node_is_null(&step->parent.children[step->index]);
  if (!listed && form && form->names_are_paths)
    step->name_length = strlen(rest);
  return true;
}

static void dot_indices(const char *path, char *dotted) {
  while (*path) {
    size_t digits = *path == '[' ? strspn(path + 1, "0123456789") : 0;
    if (digits > 0 && path[digits + 1] == ']') {
      *dotted++ = '.';
      dotted = mempcpy(dotted, path + 1, digits);
      path += digits + 2;
    } else {
      *dotted++ = *path++;
    }
  }
  *dotted = 0;
}

static bool find_route(const Document *document, const char *path, Route *route, Error *error) {
  *route = (Route){.count = 1};
  if (strlen(path) > MAX_PATH_LENGTH)
    return fail(error, ERROR_INPUT, "the path is longer than %d characters", MAX_PATH_LENGTH);
  dot_indices(path, route->path);
  const Key *key = document->format;
  const Node *node = &document->root;
  const char *rest = route->path;
  for (int depth = 0; depth < MAX_NESTING; depth++, rest++) {
    Step *step = &route->steps[depth];
    route->count = depth + 1;
    if (!take_step(key, node, rest, step, error))
      return false;
    key = step->key;
    node = step->index < step->parent.count ? &step->parent.children[step->index] : NULL;
    rest += step->name_length;
    if (!*rest)
      return true;
  }
  return fail(error, ERROR_INPUT, "the path is deeper than %d levels", MAX_NESTING);
}

// A copy of the step's parent with `child` in its place, or with that place removed.
static bool replace_child(const Step *step, const Node *child, Arena *arena, Node *parent) {
  const Node *old = step->parent.children;
  int count = step->parent.count;
  Node *children = ARENA_NEW(arena, Node, count + 1);
  if (!children)
    return false;
  int kept = 0;
  for (int i = 0; i < count || i == step->index; i++)
    if (i != step->index || child)
      children[kept++] = i == step->index ? *child : old[i];
  if (child && step->parent.kind == NODE_LIST)
    children[step->index].key = NULL;
  else if (child && step->index < count)
    children[step->index].key = old[step->index].key;
  else if (child && !(children[count].key = text_format(arena, "%.*s", (int)step->name_length, step->name)))
    return false;
  *parent = step->parent;
  parent->children = children;
  parent->count = kept;
  return true;
}

// Copies only the maps and lists along the route.
static bool rebuild(Document *document, const Route *route, const Node *leaf, Error *error) {
  const char *origin = leaf ? leaf->origin : NULL;
  Node rebuilt;
  for (int i = route->count - 1; i >= 0; i--) {
    const Step *step = &route->steps[i];
    if (!replace_child(step, leaf, document->arena, &rebuilt))
      return fail_out_of_memory(error);
    if (i > 0 && !step->parent.children)
      rebuilt.origin = origin;
    leaf = &rebuilt;
  }
  if (route->count > 0)
    document->root = rebuilt;
  return true;
}

static bool name_source(const Document *document, const char *path, const char *origin, int line,
                        Error *error) {
  Error keyed;
  fail(&keyed, ERROR_INPUT, "%.400s: %s", path, error->message);
  return fail_at(error, document->path, origin, line, keyed.message);
}

static const Step *first_invented(const Route *route) {
  for (int i = 0; i < route->count; i++)
    if (route->steps[i].invented)
      return &route->steps[i];
  return NULL;
}

bool document_set_node(Document *document, const char *path, const Node *node, const char *origin,
                       Error *error) {
  Route route;
  Node leaf = *node;
  if (origin)
    leaf.origin = origin;
  bool removal = node_is_null(node);
  if (!find_route(document, path, &route, error) ||
      (removal && first_invented(&route) && !refuse_missing(first_invented(&route), error)))
    return name_source(document, path, leaf.origin, node->line, error);
  const Node *parent = &route.steps[route.count - 1].parent;
  if (removal && !parent->children)
    return true; // making the block on the way would switch on what it stands for, such as `peel`
  // In a map the null itself stays, to hide what a preset would give.
  return rebuild(document, &route, removal && parent->kind == NODE_LIST ? NULL : &leaf, error);
}

static char *trimmed_copy(const char *text, size_t length, Arena *arena) {
  while (length > 0 && strchr(" \t\n", text[length - 1]))
    length--;
  size_t skipped = length > 0 ? strspn(text, " \t\n") : 0;
  return text_format(arena, "%.*s", (int)(length - skipped), text + skipped);
}

bool document_set_text(Document *document, const char *path, const char *text, const char *origin,
                       Error *error) {
  const char *copy = trimmed_copy(text, strlen(text), document->arena);
  if (!copy)
    return fail_out_of_memory(error);
  if (!text_is_utf8(copy, strlen(copy)) || text_has_controls(copy, strlen(copy), "\n\t")) {
    fail(error, ERROR_INPUT, "the value is not plain text");
    return name_source(document, path, origin, 0, error);
  }
  Node node = node_scalar(copy);
  return document_set_node(document, path, &node, origin, error);
}

bool document_set_number(Document *document, const char *path, double number, const char *unit,
                         const char *origin, Error *error) {
  char digits[NUMBER_TEXT_SIZE];
  bool plain = !unit || !*unit;
  const char *text = text_format(document->arena, "%s%s%s", number_format(number, digits), plain ? "" : " ",
                                 plain ? "" : unit);
  if (!text)
    return fail_out_of_memory(error);
  Node node = node_scalar(text);
  return document_set_node(document, path, &node, origin, error);
}

bool document_remove(Document *document, const char *path, Error *error) {
  Route route;
  if (!find_route(document, path, &route, error))
    return name_source(document, path, "removing", 0, error);
  const Step *last = &route.steps[route.count - 1];
  return last->index == last->parent.count || rebuild(document, &route, NULL, error);
}

bool document_assign(Document *document, const char *assignment, Error *error) {
  Arena *arena = document->arena;
  Text text;
  if (!text_decode(assignment, strlen(assignment), "--set", arena, &text, error))
    return false;
  char *origin = text_format(arena, "--set \"%.200s\"", text.bytes);
  if (!origin)
    return fail_out_of_memory(error);
  text_repair_utf8(origin);
  const char *equals = strchr(text.bytes, '=');
  if (!equals || text_has_controls(text.bytes, (size_t)(equals - text.bytes), "\t"))
    return fail(error, ERROR_INPUT, "%s: write PATH=VALUE, such as --set \"beam.length=3 m\"", origin);
  const char *path = trimmed_copy(text.bytes, (size_t)(equals - text.bytes), arena);
  const char *value = trimmed_copy(equals + 1, strlen(equals + 1), arena);
  if (!path || !value)
    return fail_out_of_memory(error);
  // Anything else is taken as it stands, so that a title may hold a colon or a #.
  if (!*value || !strchr("{[\"'", *value))
    return document_set_text(document, path, value, origin, error);
  Node node;
  return yaml_read(value, document->path, origin, arena, &node, error) &&
         document_set_node(document, path, &node, origin, error);
}

static const Value *value_at(const Value *parent, const Step *step) {
  for (int i = 0; parent && i < parent->count; i++) {
    const Value *child = &parent->children[i];
    bool named =
        child->name && strlen(child->name) == step->name_length && starts_with(step->name, child->name);
    if (child->present && (step->parent.kind == NODE_LIST ? i == step->index : named))
      return child;
  }
  return NULL;
}

static bool look_up(const Reading *reading, const char *path, PathFacts *facts, Error *error) {
  Route route;
  if (!find_route(&reading->document, path, &route, error))
    return false;
  if (first_invented(&route))
    return refuse_missing(first_invented(&route), error);
  const Value *value = reading->values;
  const Key *key = NULL;
  for (int i = 0; i < route.count; i++) {
    value = value_at(value, &route.steps[i]);
    key = value ? value->key : route.steps[i].key;
  }
  if (!key)
    return fail(error, ERROR_INPUT, "this is no value of the model");
  bool numeric = value && (key->type == KEY_NUMBER || key->type == KEY_INTEGER);
  *facts = (PathFacts){.key = key, .number = numeric ? value->number : NAN};
  facts->unit = numeric && value->node ? value->node->unit : dimension_usual_unit(key->dimension);
  return unit_factor(facts->unit, key->dimension, &facts->factor, error);
}

bool reading_look_up(const Reading *reading, const char *path, PathFacts *facts, Error *error) {
  if (look_up(reading, path, facts, error))
    return true;
  Error cause = *error;
  return fail(error, cause.kind, "%.400s: %s", path, cause.message);
}

#include "schema/yaml_read.h"

#include "base/text.h"
#include "base/words.h"
#include "schema/messages.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <yaml.h>

enum { BYTES_PER_NODE = 32 }; // so that a long text, repeated by aliases, counts for its size

typedef struct Anchor {
  const char *name;
  Node node;
  long weight;
  int height;
  const struct Anchor *older;
} Anchor;

typedef struct {
  yaml_parser_t parser;
  yaml_event_t event;
  const char *text, *path, *origin;
  Arena *arena;
  Error *error;
  Node *pending; // the children of every map and list still open
  int pending_count, pending_capacity;
  const Anchor *anchors;
  int alias_count, deepest;
  long weight;
} Parse;

__attribute__((format(printf, 3, 4))) static bool refuse(Parse *parse, int line, const char *format, ...) {
  char text[ERROR_MESSAGE_SIZE];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  return fail_at(parse->error, parse->path, parse->origin, line, text);
}

static int current_line(const Parse *parse) {
  return (int)parse->event.start_mark.line + 1;
}

static int line_at(const char *text, size_t offset) {
  int line = 1;
  for (size_t i = 0; i < offset && text[i]; i++)
    line += text[i] == '\n';
  return line;
}

static const char *line_start(const char *text, size_t line_index) {
  for (size_t i = 0; i < line_index && strchr(text, '\n'); i++)
    text = strchr(text, '\n') + 1;
  return text;
}

static bool refuse_syntax(Parse *parse) {
  const yaml_parser_t *parser = &parse->parser;
  if (parser->error == YAML_MEMORY_ERROR)
    return fail_out_of_memory(parse->error);
  if (parser->error == YAML_READER_ERROR)
    return refuse(parse, line_at(parse->text, parser->problem_offset), "%s; save the case as plain text",
                  parser->problem);
  int line = (int)parser->problem_mark.line + 1;
  const char *start = line_start(parse->text, parser->problem_mark.line);
  if (starts_with(start, "```"))
    return refuse(parse, line,
                  "the ``` of a Markdown page is no part of a case; remove this line and its twin");
  if (start[strspn(start, " -")] == '\t')
    return refuse(parse, line, "a tab indents this line, and YAML gives tabs no width; indent with spaces");
  const char *advice = "check the indentation, the brackets, and that a space follows each colon; "
                       "put quotes around text that holds ': '";
  if (parser->context)
    return refuse(parse, line, "not valid YAML: %s (%s from line %d); %s", parser->problem, parser->context,
                  (int)parser->context_mark.line + 1, advice);
  return refuse(parse, line, "not valid YAML: %s; %s", parser->problem, advice);
}

static bool advance(Parse *parse) {
  yaml_event_delete(&parse->event);
  return yaml_parser_parse(&parse->parser, &parse->event) || refuse_syntax(parse);
}

static bool push(Parse *parse, Node node) {
  if (!parse->pending || parse->pending_count == parse->pending_capacity) {
    int capacity = 2 * parse->pending_capacity + 64;
    Node *larger = realloc(parse->pending, (size_t)capacity * sizeof *larger);
    if (!larger)
      return fail_out_of_memory(parse->error);
    parse->pending = larger;
    parse->pending_capacity = capacity;
  }
  parse->pending[parse->pending_count++] = node;
  return true;
}

static bool count_in(Parse *parse, long weight, int depth) {
  parse->weight += weight;
  if (depth > parse->deepest)
    parse->deepest = depth;
  if (depth > MAX_NESTING)
    return refuse(parse, current_line(parse), "nested deeper than the limit of %d levels", MAX_NESTING);
  if (parse->weight > MAX_NODES)
    return refuse(parse, current_line(parse), "more than the limit of %d values, with aliases expanded",
                  MAX_NODES);
  return true;
}

static bool read_scalar(Parse *parse, Node *node) {
  const char *written = (const char *)parse->event.data.scalar.value;
  size_t length = parse->event.data.scalar.length;
  if (text_has_controls(written, length, "\n\t"))
    return refuse(
        parse, current_line(parse),
        "a control character in text; inside double quotes a backslash starts one, so use single quotes");
  const char *text = arena_copy_text(parse->arena, written);
  if (!text)
    return fail_out_of_memory(parse->error);
  *node = node_scalar(text);
  node->quoted = parse->event.data.scalar.style != YAML_PLAIN_SCALAR_STYLE;
  return count_in(parse, (long)(length / BYTES_PER_NODE), 0);
}

static const Node *pending_entry(const Parse *parse, int first, const char *key) {
  Node open = {.kind = NODE_MAP, .count = parse->pending_count - first};
  open.children = open.count > 0 ? parse->pending + first : NULL;
  return node_child(&open, key);
}

// In {E: 13,4 GPa} YAML sees the entry "E: 13" and then a key without a value.
static bool splits_a_number(const Node *before, const Node *entry) {
  if (entry->kind != NODE_SCALAR || *entry->text || !is_digit(entry->key[0]))
    return false;
  return before->kind == NODE_SCALAR && *before->text && is_digit(before->text[strlen(before->text) - 1]);
}

static bool add_entry(Parse *parse, int first, Node entry) {
  const Node *before = parse->pending_count > first ? &parse->pending[parse->pending_count - 1] : NULL;
  if (before && splits_a_number(before, &entry))
    return refuse(parse, entry.line, "%.60s: '%.30s,%.30s' is ambiguous: " COMMA_ADVICE, before->key,
                  before->text, entry.key);
  const Node *twin = pending_entry(parse, first, entry.key);
  if (twin)
    return refuse(parse, entry.line, "%.60s: repeated key, first given on line %d; keep one of the two",
                  entry.key, twin->line);
  if (parse->pending_count - first >= MAX_MAP_ENTRIES)
    return refuse(parse, entry.line, "more than the limit of %d keys in one block", MAX_MAP_ENTRIES);
  return push(parse, entry);
}

// `<<: *other` lends the entries that this map does not give itself.
static bool merge(Parse *parse, int first, const Node *lent) {
  const Node *maps = lent->kind == NODE_LIST ? lent->children : lent;
  for (int i = 0; i < (lent->kind == NODE_LIST ? lent->count : 1); i++) {
    if (maps[i].kind != NODE_MAP)
      return refuse(parse, lent->line, "<<: merges only blocks of keys, as in '<<: *name'");
    for (int j = 0; j < maps[i].count; j++)
      if (!pending_entry(parse, first, maps[i].children[j].key) &&
          !add_entry(parse, first, maps[i].children[j]))
        return false;
  }
  return true;
}

static bool read_node(Parse *parse, int depth, Node *node);

static bool read_entries(Parse *parse, int depth, int first) {
  Node lent = {.kind = NODE_LIST};
  while (parse->event.type != YAML_MAPPING_END_EVENT) {
    Node key = {0};
    Node entry = {0};
    if (!read_node(parse, depth, &key))
      return false;
    if (key.kind != NODE_SCALAR)
      return refuse(parse, key.line, "a key must be a word, not a list or a block");
    if (!read_node(parse, depth, &entry))
      return false;
    entry.key = key.text;
    entry.line = key.line;
    if (!key.quoted && strcmp(key.text, "<<") == 0 && !lent.key)
      lent = entry;
    else if (!add_entry(parse, first, entry))
      return false;
  }
  return merge(parse, first, &lent);
}

static bool read_items(Parse *parse, int depth) {
  while (parse->event.type != YAML_SEQUENCE_END_EVENT) {
    Node item = {0};
    if (!read_node(parse, depth, &item) || !push(parse, item))
      return false;
  }
  return true;
}

static bool read_collection(Parse *parse, int depth, Node *node) {
  bool map = parse->event.type == YAML_MAPPING_START_EVENT;
  int first = parse->pending_count;
  if (!advance(parse) || !(map ? read_entries(parse, depth + 1, first) : read_items(parse, depth + 1)))
    return false;
  int count = parse->pending_count - first;
  Node *children = ARENA_NEW(parse->arena, Node, count);
  if (!children)
    return fail_out_of_memory(parse->error);
  for (int i = 0; i < count; i++)
    children[i] = parse->pending[first + i];
  parse->pending_count = first;
  *node = node_collection(map ? NODE_MAP : NODE_LIST, children, count);
  return true;
}

static bool count_alias(Parse *parse) {
  return ++parse->alias_count <= MAX_ALIASES ||
         refuse(parse, current_line(parse), "more than the limit of %d anchors and aliases", MAX_ALIASES);
}

static bool read_alias(Parse *parse, int depth, Node *node) {
  const char *name = (const char *)parse->event.data.alias.anchor;
  const Anchor *anchor = parse->anchors;
  while (anchor && strcmp(anchor->name, name) != 0)
    anchor = anchor->older;
  if (!anchor)
    return refuse(parse, current_line(parse), "the alias *%.60s has no complete anchor &%.60s above it", name,
                  name);
  *node = anchor->node;
  return count_alias(parse) && count_in(parse, anchor->weight, depth + anchor->height);
}

// Refuses a tag, and gives a new anchor if the node has one.
static bool read_properties(Parse *parse, Anchor **anchor) {
  const yaml_event_t *event = &parse->event;
  bool scalar = event->type == YAML_SCALAR_EVENT; // maps and lists start alike
  const char *name = (const char *)(scalar ? event->data.scalar.anchor : event->data.mapping_start.anchor);
  const char *tag = (const char *)(scalar ? event->data.scalar.tag : event->data.mapping_start.tag);
  if (tag && !(starts_with(tag, "tag:yaml.org,2002:") &&
               word_listed(strrchr(tag, ':') + 1, "str int float bool map seq")))
    return refuse(parse, current_line(parse),
                  "a case has no YAML tags; put quotes around text that starts with !");
  if (!name)
    return true;
  *anchor = ARENA_NEW(parse->arena, Anchor, 1);
  if (!*anchor || !((*anchor)->name = arena_copy_text(parse->arena, name)))
    return fail_out_of_memory(parse->error);
  return count_alias(parse);
}

// Reads the node that starts at the current event, and moves past it.
static bool read_node(Parse *parse, int depth, Node *node) {
  int line = current_line(parse);
  long weight_before = parse->weight;
  int deepest_before = parse->deepest;
  Anchor *anchor = NULL;
  parse->deepest = depth;
  bool done;
  if (parse->event.type == YAML_ALIAS_EVENT)
    done = read_alias(parse, depth, node);
  else
    done = count_in(parse, 1, depth) && read_properties(parse, &anchor) &&
           (parse->event.type == YAML_SCALAR_EVENT ? read_scalar(parse, node)
                                                   : read_collection(parse, depth, node));
  if (!done)
    return false;
  node->line = parse->origin ? 0 : line;
  if (anchor) {
    *anchor =
        (Anchor){anchor->name, *node, parse->weight - weight_before, parse->deepest - depth, parse->anchors};
    parse->anchors = anchor;
  }
  return count_in(parse, 0, deepest_before) && advance(parse);
}

static bool read_stream(Parse *parse, Node *root) {
  *root = node_scalar("");
  bool found = false;
  while (advance(parse)) {
    if (parse->event.type == YAML_STREAM_END_EVENT)
      return true;
    if (parse->event.type != YAML_DOCUMENT_START_EVENT)
      continue;
    int line = current_line(parse);
    Node node = node_scalar("");
    if (!advance(parse) || !read_node(parse, 0, &node))
      return false;
    if (node.kind == NODE_SCALAR && !*node.text)
      continue;
    if (found)
      return refuse(parse, line, "a second YAML document starts here; a file holds one case");
    *root = node;
    found = true;
  }
  return false;
}

// libyaml refuses a tab even on a line that holds nothing else, or only a comment.
static void untab_empty_lines(char *text) {
  while (*text) {
    size_t indent = strspn(text, " \t");
    if (strchr("#\n", text[indent]))
      memset(text, ' ', indent);
    text += strcspn(text, "\n");
    text += *text == '\n';
  }
}

bool yaml_read(const char *text, const char *path, const char *origin, Arena *arena, Node *root,
               Error *error) {
  Parse parse = {.text = text, .path = path, .origin = origin, .arena = arena, .error = error};
  // libyaml compares each tag directive with all the others before it gives any event.
  const char *directive = strstr(text, "\n%TAG");
  if (directive)
    return refuse(&parse, line_at(text, (size_t)(directive - text) + 1),
                  "a case has no YAML tags; remove %%TAG");
  char *copy = strdup(text);
  if (!copy || !yaml_parser_initialize(&parse.parser)) {
    free(copy);
    return fail_out_of_memory(error);
  }
  untab_empty_lines(copy);
  yaml_parser_set_input_string(&parse.parser, (const unsigned char *)copy, strlen(copy));
  bool done = read_stream(&parse, root);
  yaml_event_delete(&parse.event);
  yaml_parser_delete(&parse.parser);
  free(parse.pending);
  free(copy);
  return done;
}

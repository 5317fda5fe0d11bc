#include "schema/yaml_write.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <yaml.h>

enum { LONGEST_FLOW = 90 };

static bool emit_scalar(yaml_emitter_t *emitter, const Node *node) {
  yaml_event_t event;
  yaml_scalar_style_t style = node->quoted ? YAML_SINGLE_QUOTED_SCALAR_STYLE : YAML_PLAIN_SCALAR_STYLE;
  if (strchr(node->text, '\n'))
    style = YAML_DOUBLE_QUOTED_SCALAR_STYLE;
  return yaml_scalar_event_initialize(&event, NULL, NULL, (yaml_char_t *)node->text, -1, 1, 1, style) &&
         yaml_emitter_emit(emitter, &event);
}

static bool fits_one_line(const Node *node) {
  size_t length = 0;
  for (int i = 0; i < node->count; i++) {
    const Node *child = &node->children[i];
    if (child->kind != NODE_SCALAR)
      return false;
    length += strlen(child->text) + 2 + (node->kind == NODE_MAP ? strlen(child->key) + 2 : 0);
  }
  return length <= LONGEST_FLOW;
}

static bool emit_node(yaml_emitter_t *emitter, const Node *node) {
  if (node->kind == NODE_SCALAR)
    return emit_scalar(emitter, node);
  yaml_event_t event;
  bool map = node->kind == NODE_MAP;
  bool flow = fits_one_line(node);
  if (map)
    yaml_mapping_start_event_initialize(&event, NULL, NULL, 1,
                                        flow ? YAML_FLOW_MAPPING_STYLE : YAML_BLOCK_MAPPING_STYLE);
  else
    yaml_sequence_start_event_initialize(&event, NULL, NULL, 1,
                                         flow ? YAML_FLOW_SEQUENCE_STYLE : YAML_BLOCK_SEQUENCE_STYLE);
  if (!yaml_emitter_emit(emitter, &event))
    return false;
  for (int i = 0; i < node->count; i++) {
    Node key = node_word(map ? node->children[i].key : "");
    if ((map && !emit_scalar(emitter, &key)) || !emit_node(emitter, &node->children[i]))
      return false;
  }
  if (map)
    yaml_mapping_end_event_initialize(&event);
  else
    yaml_sequence_end_event_initialize(&event);
  return yaml_emitter_emit(emitter, &event);
}

static bool emit_document(FILE *file, const Node *root) {
  yaml_emitter_t emitter;
  yaml_event_t event;
  if (!yaml_emitter_initialize(&emitter))
    return false;
  yaml_emitter_set_output_file(&emitter, file);
  yaml_emitter_set_unicode(&emitter, 1);
  yaml_emitter_set_width(&emitter, -1);
  bool done = yaml_stream_start_event_initialize(&event, YAML_UTF8_ENCODING) &&
              yaml_emitter_emit(&emitter, &event) &&
              yaml_document_start_event_initialize(&event, NULL, NULL, NULL, 1) &&
              yaml_emitter_emit(&emitter, &event) && emit_node(&emitter, root) &&
              yaml_document_end_event_initialize(&event, 1) && yaml_emitter_emit(&emitter, &event);
  yaml_emitter_delete(&emitter);
  return done;
}

const char *yaml_write(const Node *root, Arena *arena) {
  char *written = NULL;
  size_t size = 0;
  FILE *file = open_memstream(&written, &size);
  if (!file)
    return NULL;
  bool done = emit_document(file, root);
  const char *text = fclose(file) == 0 && done ? arena_copy_text(arena, written) : NULL;
  free(written);
  return text;
}

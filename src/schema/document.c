#include "schema/document.h"

#include "base/text.h"
#include "schema/yaml_read.h"
#include "schema/yaml_write.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct Kept {
  const char *label;
  const void *result;
  const struct Kept *older;
} Kept;

struct FileCache {
  Arena *arena;
  const char *folder; // of the case; absolute
  const Kept *newest;
};

static const char *folder_of(const char *path, Arena *arena) {
  const char *slash = strrchr(path, '/');
  const char *written = slash ? text_format(arena, "%.*s/", (int)(slash - path), path) : ".";
  char *absolute = written ? realpath(written, NULL) : NULL;
  const char *folder = absolute ? arena_copy_text(arena, absolute) : written;
  free(absolute);
  return folder;
}

static bool from_text(Text text, const char *path, const Key *format, Arena *arena, Document *document,
                      Error *error) {
  *document = (Document){.format = format,
                         .path = arena_copy_text(arena, path),
                         .text = text.bytes,
                         .arena = arena,
                         .code_page_assumed = text.code_page_assumed};
  document->files = ARENA_NEW(arena, struct FileCache, 1);
  const char *folder = folder_of(path, arena);
  if (!document->path || !document->files || !folder)
    return fail_out_of_memory(error);
  *document->files = (struct FileCache){.arena = arena, .folder = folder};
  if (!yaml_read(text.bytes, path, NULL, arena, &document->root, error))
    return false;
  if (document->root.kind == NODE_MAP)
    return true;
  bool empty = document->root.kind == NODE_SCALAR && !*document->root.text;
  return fail(error, ERROR_INPUT,
              "%s:1: %s; a case starts with 'lamella: 1', and `lamella example` lists some", path,
              empty ? "the file is empty" : "this is not a case file");
}

bool document_load(const char *path, const Key *format, Arena *arena, Document *document, Error *error) {
  Text text;
  return text_read(path, MAX_CASE_BYTES, arena, &text, error) &&
         from_text(text, path, format, arena, document, error);
}

bool document_parse(const void *bytes, size_t size, const char *path, const Key *format, Arena *arena,
                    Document *document, Error *error) {
  if (size > MAX_CASE_BYTES)
    return fail(error, ERROR_INPUT, "%s: the case is larger than the limit of %d MiB", path,
                MAX_CASE_BYTES >> 20);
  Text text;
  return text_decode(bytes, size, path, arena, &text, error) &&
         from_text(text, path, format, arena, document, error);
}

Document document_variant(const Document *base, Arena *arena) {
  Document variant = *base;
  variant.arena = arena;
  return variant;
}

const char *document_locate_file(const Document *document, const char *written, Arena *arena) {
  bool absolute = written[0] == '/';
  char *path =
      text_format(arena, "%s%s%s", absolute ? "" : document->files->folder, absolute ? "" : "/", written);
  if (path && strchr(written, '\\') && access(path, F_OK) != 0) // typed on Windows
    for (char *at = path + strlen(path) - strlen(written); *at; at++)
      if (*at == '\\')
        *at = '/';
  return path;
}

// Replaces `node` by a copy in which files have absolute paths.
static bool anchor_files(const Document *document, const Key *key, Node *node, Arena *arena) {
  if (!key)
    return true;
  const Key *form = key_form_for(key, node);
  if (node->kind == NODE_SCALAR) {
    if (form->type != KEY_FILE || !*node->text || node_is_null(node))
      return true;
    const char *path = document_locate_file(document, node->text, arena);
    if (path && text_is_utf8(path, strlen(path))) // YAML can hold no other
      node->text = path;
    return path != NULL;
  }
  Node *children = ARENA_NEW(arena, Node, node->count);
  for (int i = 0; children && i < node->count; i++) {
    children[i] = node->children[i];
    if (!anchor_files(document, key_of_child(form, children[i].key), &children[i], arena))
      return false;
  }
  node->children = children;
  return children != NULL;
}

const char *document_print(const Document *document, Arena *arena) {
  Node root = document->root;
  return anchor_files(document, document->format, &root, arena) ? yaml_write(&root, arena) : NULL;
}

const void *document_recall(const Document *document, const char *label) {
  for (const Kept *kept = document->files->newest; kept; kept = kept->older)
    if (strcmp(kept->label, label) == 0)
      return kept->result;
  return NULL;
}

bool document_keep(const Document *document, const char *label, const void *result, Error *error) {
  struct FileCache *files = document->files;
  Kept *kept = ARENA_NEW(files->arena, Kept, 1);
  const char *copy = arena_copy_text(files->arena, label);
  if (!kept || !copy)
    return fail_out_of_memory(error);
  *kept = (Kept){copy, result, files->newest};
  files->newest = kept;
  return true;
}

Arena *document_lasting_arena(const Document *document) {
  return document->files->arena;
}

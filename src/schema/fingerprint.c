#include "schema/fingerprint.h"

#include "base/number.h"
#include "base/text.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
  uint64_t state;
  const Document *document;
  Arena arena;
  Error *error;
} Hash;

// FNV-1a: it has to notice an edit, not to withstand a forgery.
static void mix(Hash *hash, const void *bytes, size_t size) {
  for (size_t i = 0; i < size; i++)
    hash->state = (hash->state ^ ((const unsigned char *)bytes)[i]) * 0x100000001B3U;
}

static void mix_text(Hash *hash, const char *text) {
  mix(hash, text ? text : "", text ? strlen(text) + 1 : 1);
}

static bool mix_file(Hash *hash, const char *path) {
  FILE *file = fopen(path, "rb");
  if (!file)
    return fail(hash->error, ERROR_INPUT, "%s: cannot open the file: %s", path, strerror(errno));
  char piece[16384];
  for (size_t size; (size = fread(piece, 1, sizeof piece, file)) > 0;)
    mix(hash, piece, size);
  bool whole = !ferror(file);
  fclose(file);
  return whole || fail(hash->error, ERROR_SYSTEM, "%s: cannot read the file", path);
}

// What the table leaves free may name files too, as a list of values to try does.
static bool mix_node(Hash *hash, const Node *node) {
  mix_text(hash, node->key);
  mix_text(hash, node->text);
  mix(hash, &node->count, sizeof node->count);
  for (int i = 0; i < node->count; i++)
    if (!mix_node(hash, &node->children[i]))
      return false;
  const char *extension = strrchr(node->text, '.');
  if (!extension || !is_letter(extension[1]))
    return true;
  const char *path = document_locate_file(hash->document, node->text, &hash->arena);
  struct stat status;
  if (!path)
    return fail_out_of_memory(hash->error);
  return stat(path, &status) != 0 || !S_ISREG(status.st_mode) || mix_file(hash, path);
}

static bool mix_value(Hash *hash, const Value *value) {
  if (!value->present)
    return true;
  mix_text(hash, value->name);
  if (value->key->type == KEY_FILE)
    return mix_file(hash, value->text);
  if (value->key->type == KEY_ANY)
    return !value->node || mix_node(hash, value->node);
  char number[NUMBER_TEXT_SIZE];
  mix_text(hash, value->text ? value->text : value->children ? "{" : number_format(value->number, number));
  for (int i = 0; value->children && i < value->count; i++)
    if (!mix_value(hash, &value->children[i]))
      return false;
  mix_text(hash, "}");
  return true;
}

bool reading_fingerprint(const Reading *reading, uint64_t *fingerprint, Error *error) {
  Hash hash = {.state = 0xCBF29CE484222325U, .document = &reading->document, .error = error};
  bool done = mix_value(&hash, reading->values);
  arena_free(&hash.arena);
  *fingerprint = hash.state;
  return done;
}

// The case as understood: as YAML, as JSON and as a fingerprint.
#include "base/text.h"
#include "case/internal.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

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

static void describe_material(FILE *notes, const CaseMaterial *material) {
  const Material *properties = &material->properties;
  if (material->source)
    fprintf(notes, "# %s: preset from %s\n", material->name, material->source);
  if (material->strength_factor == 1 && material->size_factor == 1)
    return;
  bool steel = properties->law == LAW_STEEL;
  fprintf(notes, "# %s: %s strengths are those above times %.4g", material->name, basis_name(material->basis),
          material->strength_factor);
  if (material->size_factor != 1)
    fprintf(notes, ", and in tension times %.4g for size", material->size_factor);
  fprintf(notes, ": %.4g MPa %s\n", steel ? properties->yield_strength : properties->tensile_strength,
          steel ? "at yield" : "in tension");
}

// What follows from the case but is no key of it.
static const char *with_notes(const char *yaml, const Reading *reading, Arena *arena) {
  const Case *input = &reading->input;
  char *text = NULL;
  size_t size = 0;
  FILE *notes = open_memstream(&text, &size);
  if (!notes)
    return NULL;
  locale_t before = uselocale(plain_locale());
  fputs(yaml, notes);
  if (value_child(reading->values, "study"))
    fputs("# Defaults filled in above no longer follow what a study varies: run it from the original.\n",
          notes);
  for (int i = 0; i < input->material_count; i++)
    describe_material(notes, &input->materials[i]);
  uselocale(before);
  const char *copy = fclose(notes) == 0 ? arena_copy_text(arena, text) : NULL;
  free(text);
  return copy;
}

const char *reading_yaml(const Reading *reading, Arena *arena) {
  Node root;
  const char *yaml = node_of(reading->values, arena, &root) ? yaml_write(&root, arena) : NULL;
  return yaml ? with_notes(yaml, reading, arena) : NULL;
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

// What the table leaves free may name files too, as a study's list of records does.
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

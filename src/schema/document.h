// A case file as written: a tree of text, before any key or unit is judged.
#pragma once

#include "base/arena.h"
#include "base/error.h"
#include "schema/key.h"

enum { MAX_CASE_BYTES = 4 * 1024 * 1024 };

typedef struct {
  Node root;
  const Key *format; // the block that the whole file must be
  const char *path;  // as the user gave it; files that the case names are relative to its folder
  const char *text;  // the original, as UTF-8, without any later changes
  Arena *arena;      // takes the changes
  struct FileCache *files;
  bool code_page_assumed;
} Document;

// The arena must stay where it is for as long as the document and its variants are in use.
bool document_load(const char *path, const Key *format, Arena *arena, Document *document, Error *error);
bool document_parse(const void *bytes, size_t size, const char *path, const Key *format, Arena *arena,
                    Document *document, Error *error);

// A copy in constant time, whose changes go to `arena` and leave `base` as it is.
Document document_variant(const Document *base, Arena *arena);

// The document as a case file that runs from any folder. NULL when memory runs out.
const char *document_print(const Document *document, Arena *arena);

// The absolute path of a file that the document names. NULL when memory runs out.
const char *document_locate_file(const Document *document, const char *written, Arena *arena);

// What was made from a file, kept for the document and all its variants. `label` holds the path and
// every option that the result depends on. Build the result in `document_lasting_arena`.
const void *document_recall(const Document *document, const char *label); // NULL if not yet kept
bool document_keep(const Document *document, const char *label, const void *result, Error *error);
Arena *document_lasting_arena(const Document *document);

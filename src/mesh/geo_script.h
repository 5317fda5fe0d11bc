// A .geo file is a program, and Gmsh's language can run commands and read and write files. Gmsh is
// therefore never shown the user's text, but a copy made only of listed words, numbers and punctuation.
// Every other word, and every quoted name, is replaced by "v" and its index.
#pragma once

#include "base/arena.h"
#include "base/error.h"

typedef struct {
  char *text; // line for line with the original
  size_t size;
  const char **names;
  int name_count;
} GeoScript;

bool geo_script_rewrite(const char *source, const char *path, Arena *arena, GeoScript *script, Error *error);

// Copies `text`, which comes from Gmsh, with the user's names put back.
void geo_script_restore_names(const GeoScript *script, const char *text, char *restored, size_t size);

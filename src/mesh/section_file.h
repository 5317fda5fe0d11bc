// A user's cross-section, meshed or read by Gmsh.
#pragma once

#include "base/arena.h"
#include "base/error.h"

typedef struct {
  double across[3], height[3]; // mm; heights from the lowest point of the section
  int region;
} Triangle;

typedef struct SectionMesh {
  Triangle *triangles;
  int triangle_count;
  const char **region_names;
  int region_count;
  double width, depth;
} SectionMesh;

// `unit` is mm per unit of the file. The file's x runs across the section and its y up.
bool section_file_read(const char *path, double unit, Arena *arena, SectionMesh *mesh, Error *error);

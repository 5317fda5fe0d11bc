// The Gmsh C API, loaded on first use: its 90 shared libraries take longer to load than most runs.
#pragma once

#include "base/error.h"

#include <gmshc.h>

// clang-format off
#define GMSH_FUNCTIONS(X) \
  X(Initialize) X(Finalize) X(Free) X(Merge) X(OptionSetNumber) X(LoggerGetLastError) X(ModelAdd) \
  X(ModelRemove) X(ModelGetEntities) X(ModelGetBoundingBox) X(ModelGetPhysicalGroupsForEntity) \
  X(ModelGetPhysicalName) X(ModelGeoAddPoint) X(ModelGeoAddLine) X(ModelGeoSynchronize) \
  X(ModelMeshSetSizeCallback) X(ModelMeshClear) X(ModelMeshGenerate) X(ModelMeshGetNodes) \
  X(ModelMeshGetNodesByElementType) X(ModelMeshGetElementTypes) X(ModelMeshGetElementProperties) \
  X(ModelMeshGetBasisFunctions) X(ModelMeshRemoveConstraints)
// clang-format on

typedef struct {
#define GMSH_MEMBER(name) __typeof__(gmsh##name) *(name);
  GMSH_FUNCTIONS(GMSH_MEMBER)
#undef GMSH_MEMBER
} Gmsh;

typedef struct {
  const char *name;
  double value;
} GmshOption;

// Gmsh is one global state. Hold the lock while using it, or anything cached from it.
void gmsh_library_lock(void);
void gmsh_library_unlock(void);

// NULL when Gmsh is not installed.
const Gmsh *gmsh_library_load(Error *error);

// The list ends with a NULL name.
bool gmsh_library_set(const Gmsh *gmsh, const GmshOption *options);

#include "mesh/triangulation.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

// A curved element is cut into this many parts along each edge.
enum { CUTS = 8, LATTICE_POINTS = (CUTS + 1) * (CUTS + 1) };

typedef struct {
  const Gmsh *gmsh;
  const SectionSource *source;
  Triangulation *result;
  int surface, region;
  double lowest_z, highest_z;
} Reader;

typedef struct {
  int node_count, corner_count;
  double *shapes; // [lattice point][node]
} ElementType;

static void restore_names(const Reader *reader, const char *text, char *restored, size_t size) {
  geo_script_restore_names(reader->source->script ? reader->source->script : &(GeoScript){0}, text, restored,
                           size);
}

// Gmsh's parse errors read "'FILE', line N: CAUSE".
static bool fail_in_gmsh(const Reader *reader) {
  char *message = NULL, cause[ERROR_MESSAGE_SIZE / 2];
  int status = 0;
  reader->gmsh->LoggerGetLastError(&message, &status);
  const char *text = status == 0 && *message ? message : "it gave no reason";
  const char *line = strstr(text, "', line ");
  restore_names(reader, line ? line + strlen("', line ") : text, cause, sizeof cause);
  return fail(&reader->result->error, ERROR_INPUT, line ? "%s:%s" : "%s: Gmsh cannot use this file: %s",
              reader->source->path, strstr(cause, "/proc/self") ? "it is damaged or cut short" : cause);
}

// The copy in memory has no neighbours, so Gmsh finds no option file to run beside it.
static bool load(const Reader *reader) {
  int descriptor = memfd_create("section", 0), status = 0;
  FILE *copy = descriptor < 0 ? NULL : fdopen(descriptor, "w");
  if (!copy || fwrite(reader->source->bytes, 1, reader->source->size, copy) != reader->source->size ||
      fflush(copy) != 0)
    return fail_out_of_memory(&reader->result->error);
  char path[32];
  (void)snprintf(path, sizeof path, "/proc/self/fd/%d", descriptor);
  reader->gmsh->ModelAdd("section", &status);
  reader->gmsh->Merge(path, &status);
  return status == 0 || fail_in_gmsh(reader);
}

// Triangles are sliced exactly into layers, so only the outline matters and the script's sizes are not used.
static bool generate(const Reader *reader) {
  const Gmsh *gmsh = reader->gmsh;
  double low[3], high[3];
  int status = 0;
  gmsh->ModelGetBoundingBox(-1, -1, low, low + 1, low + 2, high, high + 1, high + 2, &status);
  if (status != 0)
    return fail_in_gmsh(reader);
  const GmshOption options[] = {{"Mesh.MeshSizeFromPoints", 0},
                                {"Mesh.MeshSizeFromCurvature", 32},
                                {"Mesh.MeshSizeExtendFromBoundary", 1},
                                {"Mesh.MeshSizeFactor", 1},
                                {"Mesh.MeshSizeMin", 0},
                                {"Mesh.MeshSizeMax", hypot(high[0] - low[0], high[1] - low[1]) / 16},
                                {"Mesh.SmoothRatio", 1.8},
                                {"Mesh.LcIntegrationPrecision", 1e-3},
                                {"Mesh.RecombineAll", 0},
                                {"Mesh.ElementOrder", 3},
                                {NULL, 0}};
  gmsh->ModelMeshClear(NULL, 0, &status);
  if (status == 0)
    gmsh->ModelMeshRemoveConstraints(NULL, 0, &status); // `Transfinite` would overrule the options
  if (status != 0 || !gmsh_library_set(gmsh, options))
    return fail_in_gmsh(reader);
  gmsh->ModelMeshGenerate(2, &status);
  return status == 0 || fail_in_gmsh(reader);
}

// Returns twice the signed area.
static double add_triangle(const Reader *reader, const double *a, const double *b, const double *c) {
  Triangulation *result = reader->result;
  double area = (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);
  if (area != 0 && result->triangle_count < MOST_TRIANGLES)
    result->triangles[result->triangle_count++] =
        (Triangle){{a[0], b[0], c[0]}, {a[1], b[1], c[1]}, reader->region};
  return area;
}

// Gmsh lists an element's corners, then the nodes inside each edge in turn.
static bool has_straight_edges(const ElementType *type, int nodes_per_edge, const double *nodes) {
  for (int edge = 0; edge < type->corner_count; edge++) {
    const double *start = nodes + 3 * edge, *end = nodes + 3 * ((edge + 1) % type->corner_count);
    double dx = end[0] - start[0], dy = end[1] - start[1];
    for (int i = 0; i < nodes_per_edge; i++) {
      const double *node = nodes + 3 * (type->corner_count + edge * nodes_per_edge + i);
      if (fabs((node[0] - start[0]) * dy - (node[1] - start[1]) * dx) > 1e-7 * (dx * dx + dy * dy))
        return false;
    }
  }
  return true;
}

static void add_straight_element(const Reader *reader, const ElementType *type, const double *nodes) {
  double first = add_triangle(reader, nodes, nodes + 3, nodes + 6);
  if (type->corner_count == 4 && first * add_triangle(reader, nodes, nodes + 6, nodes + 9) < 0) {
    reader->result->triangle_count -= 2; // a re-entrant corner: take the other diagonal
    add_triangle(reader, nodes + 3, nodes + 6, nodes + 9);
    add_triangle(reader, nodes + 3, nodes + 9, nodes);
  }
}

static void add_curved_element(const Reader *reader, const ElementType *type, const double *nodes) {
  double points[CUTS + 1][CUTS + 1][2] = {0};
  const double *shape = type->shapes;
  for (int point = 0; point < LATTICE_POINTS; point++)
    for (int node = 0; node < type->node_count; node++, shape++)
      for (int axis = 0; axis < 2; axis++)
        points[point / (CUTS + 1)][point % (CUTS + 1)][axis] += *shape * nodes[3 * node + axis];
  for (int i = 0; i < CUTS; i++)
    for (int j = 0; j < CUTS; j++) {
      if (type->corner_count == 4 || i + j < CUTS)
        add_triangle(reader, points[i][j], points[i + 1][j], points[i][j + 1]);
      if (type->corner_count == 4 || i + j < CUTS - 1)
        add_triangle(reader, points[i + 1][j], points[i + 1][j + 1], points[i][j + 1]);
    }
}

// Triangles span 0 to 1 in their own coordinates, quadrangles -1 to 1.
static int sample_shapes(const Gmsh *gmsh, int code, ElementType *type) {
  double lattice[LATTICE_POINTS][3] = {0}, start = type->corner_count == 4 ? -1 : 0;
  for (int i = 0; i <= CUTS; i++)
    for (int j = 0; j <= CUTS; j++) {
      lattice[i * (CUTS + 1) + j][0] = start + (1 - start) * i / CUTS;
      lattice[i * (CUTS + 1) + j][1] = start + (1 - start) * j / CUTS;
    }
  int components = 0, orientations = 0, status = 0;
  size_t size = 0;
  gmsh->ModelMeshGetBasisFunctions(code, lattice[0], 3 * LATTICE_POINTS, "Lagrange", &components,
                                   &type->shapes, &size, &orientations, NULL, 0, &status);
  return status;
}

static bool add_elements(Reader *reader, int code) {
  ElementType type = {0};
  char *name = NULL;
  double *local = NULL, *nodes = NULL;
  size_t *tags = NULL, count = 0, unused = 0;
  int dimension = 0, order = 0, status = 0;
  reader->gmsh->ModelMeshGetElementProperties(code, &name, &dimension, &order, &type.node_count, &local,
                                              &unused, &type.corner_count, &status);
  if (status != 0 || type.corner_count < 3 || sample_shapes(reader->gmsh, code, &type) != 0)
    return fail_in_gmsh(reader);
  reader->gmsh->ModelMeshGetNodesByElementType(code, &tags, &count, &nodes, &unused, &local, &unused,
                                               reader->surface, false, &status);
  if (status != 0)
    return fail_in_gmsh(reader);
  for (size_t i = 0; i < count; i++) {
    reader->lowest_z = fmin(reader->lowest_z, nodes[3 * i + 2]);
    reader->highest_z = fmax(reader->highest_z, nodes[3 * i + 2]);
  }
  for (size_t i = 0; i < count; i += (size_t)type.node_count)
    if (has_straight_edges(&type, order - 1, nodes + 3 * i))
      add_straight_element(reader, &type, nodes + 3 * i);
    else
      add_curved_element(reader, &type, nodes + 3 * i);
  return true;
}

// A physical surface without a name goes by its number.
static bool find_region(Reader *reader, int group) {
  Triangulation *result = reader->result;
  char *given = NULL, name[REGION_NAME_SIZE];
  int status = 0;
  reader->gmsh->ModelGetPhysicalName(2, group, &given, &status);
  if (status == 0 && *given)
    restore_names(reader, given, name, sizeof name);
  else
    (void)snprintf(name, sizeof name, "%d", group);
  for (reader->region = 0; reader->region < result->region_count; reader->region++)
    if (strcmp(result->region_names[reader->region], name) == 0)
      return true;
  if (result->region_count == MOST_REGIONS)
    return fail(&result->error, ERROR_INPUT, "%s: more than %d physical surfaces; join those of one material",
                reader->source->path, MOST_REGIONS);
  memcpy(result->region_names[result->region_count++], name, strlen(name));
  return true;
}

static bool add_surface(Reader *reader) {
  int *codes = NULL, *groups = NULL, status[2] = {0};
  size_t code_count = 0, group_count = 0;
  reader->gmsh->ModelMeshGetElementTypes(&codes, &code_count, 2, reader->surface, &status[0]);
  reader->gmsh->ModelGetPhysicalGroupsForEntity(2, reader->surface, &groups, &group_count, &status[1]);
  if (status[0] != 0 || status[1] != 0)
    return fail_in_gmsh(reader);
  if (code_count == 0 && group_count == 0)
    return true; // Gmsh saves no elements for a surface that its author left out
  const char *fault = code_count == 0    ? "has no elements; mesh it in two dimensions"
                      : group_count == 0 ? "is in no physical surface; put it in one, as in Physical "
                                           "Surface(\"timber\") = {1}; or delete it"
                      : group_count > 1
                          ? "is in several physical surfaces; keep one, which names its material"
                          : NULL;
  if (fault)
    return fail(&reader->result->error, ERROR_INPUT, "%s: surface %d %s", reader->source->path,
                reader->surface, fault);
  bool added = find_region(reader, groups[0]);
  for (size_t i = 0; added && i < code_count; i++)
    added = add_elements(reader, codes[i]);
  return added;
}

static bool check_whole(const Reader *reader) {
  const Triangulation *result = reader->result;
  double size = 0;
  for (int i = 0; i < result->triangle_count; i++)
    size = fmax(size, fabs(result->triangles[i].height[0] - result->triangles[0].height[1]));
  const char *fault =
      reader->highest_z - reader->lowest_z > 1e-6 * size
          ? "the section is not in the x-y plane; draw it with x across, y up and z = 0"
      : result->triangle_count == 0 ? "it has no surface; a section needs at least one Physical Surface"
      : result->triangle_count == MOST_TRIANGLES ? "it needs 500000 triangles or more; use a coarser mesh"
                                                 : NULL;
  return !fault || fail(&reader->result->error, ERROR_INPUT, "%s: %s", reader->source->path, fault);
}

bool triangulate(const Gmsh *gmsh, const SectionSource *source, Triangulation *result) {
  Reader reader = {gmsh, source, result, .lowest_z = INFINITY, .highest_z = -INFINITY};
  if (!load(&reader))
    return false;
  int *entities = NULL, status = 0; // pairs of dimension and tag
  size_t size = 0;
  gmsh->ModelGetEntities(&entities, &size, 2, &status);
  if (status != 0)
    return fail_in_gmsh(&reader);
  if (source->script && size > 0 && !generate(&reader))
    return false;
  for (size_t i = 1; i < size; i += 2) {
    reader.surface = entities[i];
    if (!add_surface(&reader))
      return false;
  }
  return check_whole(&reader);
}

// Each gap between stations is meshed alone, scaled to unit length, rounded, and turned to a standard
// direction. Equal or mirrored gaps thus put the same question to Gmsh, whatever their units.
#include "mesh/axis.h"

#include "base/array.h"
#include "mesh/gmsh_library.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CACHED_GAPS = 64, MOST_CACHED_NODES = 4096, MOST_ELEMENTS = 200000, KEPT_BITS = 26 };

// In fractions of the gap's length. Its bounds lie within it, in rising order.
typedef struct {
  double growth, largest;
  SizeBound *bounds;
  int bound_count;
} Gap;

// The nodes inside a gap, as rising fractions of its length.
typedef struct {
  double *fractions;
  int count;
} Division;

typedef struct {
  Gap gap;
  Division division;
  unsigned long last_use;
} CachedGap;

static CachedGap cache[CACHED_GAPS];
static unsigned long cache_uses;

static double round_position(double fraction) {
  return ldexp(round(ldexp(fmin(fmax(fraction, 0), 1), KEPT_BITS)), -KEPT_BITS) + 0.0;
}

static double round_size(double size) {
  int exponent = 0;
  double mantissa = frexp(size, &exponent);
  return ldexp(round(ldexp(mantissa, KEPT_BITS)), exponent - KEPT_BITS);
}

static int compare_numbers(const void *left, const void *right) {
  double a = *(const double *)left, b = *(const double *)right;
  return (a > b) - (a < b);
}

static int compare_bounds(const void *left, const void *right) {
  const SizeBound *a = left, *b = right;
  int order = compare_numbers(&a->from, &b->from);
  order = order ? order : compare_numbers(&a->to, &b->to);
  return order ? order : compare_numbers(&a->size, &b->size);
}

// Of two gaps with equally many bounds.
static int compare_gaps(const Gap *a, const Gap *b) {
  int order = compare_numbers(&a->growth, &b->growth);
  order = order ? order : compare_numbers(&a->largest, &b->largest);
  for (int i = 0; i < a->bound_count && !order; i++)
    order = compare_bounds(&a->bounds[i], &b->bounds[i]);
  return order;
}

// The gap as seen walking from `start` to `end`, either way along the beam.
static Gap describe_gap(const AxisRequest *request, double start, double end, SizeBound *storage) {
  double length = fabs(end - start);
  Gap gap = {round_size(request->growth), round_size(fmin(request->largest / length, 1)), storage, 0};
  int count = 0;
  for (int i = 0; i < request->bound_count; i++) {
    const SizeBound *bound = &request->bounds[i];
    double a = (bound->from - start) / (end - start), b = (bound->to - start) / (end - start);
    double from = fmin(a, b), to = fmax(a, b), distance = fmax(0, fmax(from - 1, -to));
    SizeBound scaled = {round_position(from), round_position(to),
                        round_size(bound->size / length + request->growth * distance)};
    if (request->growth == 0 || (scaled.from == 0 && scaled.to == 1))
      gap.largest = fmin(gap.largest, scaled.size);
    storage[count++] = scaled;
  }
  for (int i = 0; i < count; i++)
    if (storage[i].size < gap.largest)
      storage[gap.bound_count++] = storage[i];
  qsort(storage, (size_t)gap.bound_count, sizeof *storage, compare_bounds);
  return gap;
}

// Gmsh gives each element a unit integral of 1/size. Outside a bound, the factor ln(1 + g)/g makes
// such an element just as long as the bound allows at its nearer end.
static double size_at(int dimension, int tag, double x, double y, double z, void *context) {
  (void)dimension, (void)tag, (void)y, (void)z;
  const Gap *gap = context;
  double size = gap->largest, factor = log1p(gap->growth) / gap->growth;
  for (int i = 0; i < gap->bound_count; i++) {
    const SizeBound *bound = &gap->bounds[i];
    double distance = fmax(bound->from - x, x - bound->to);
    size = fmin(size, distance < 0 ? bound->size : factor * (bound->size + gap->growth * distance));
  }
  return size;
}

static bool mesh_unit_line(const Gmsh *gmsh, Gap *gap, Arena *arena, Division *division) {
  static const GmshOption options[] = {{"Mesh.MeshSizeFromPoints", 0},
                                       {"Mesh.SmoothRatio", 1e9},
                                       {"Mesh.LcIntegrationPrecision", 1e-6},
                                       {NULL, 0}};
  int status[8] = {0};
  size_t *tags = NULL, count = 0, unused = 0;
  double *coordinates = NULL, *parameters = NULL;
  gmsh->ModelAdd("axis", &status[0]);
  bool done = gmsh_library_set(gmsh, options);
  gmsh->ModelGeoAddPoint(0, 0, 0, 0, 1, &status[1]);
  gmsh->ModelGeoAddPoint(1, 0, 0, 0, 2, &status[2]);
  gmsh->ModelGeoAddLine(1, 2, 1, &status[3]);
  gmsh->ModelGeoSynchronize(&status[4]);
  gmsh->ModelMeshSetSizeCallback(size_at, gap, &status[5]);
  gmsh->ModelMeshGenerate(1, &status[6]);
  gmsh->ModelMeshGetNodes(&tags, &count, &coordinates, &unused, &parameters, &unused, 1, 1, false, false,
                          &status[7]);
  for (size_t i = 0; i < COUNT_OF(status); i++)
    done = done && status[i] == 0;

  *division = (Division){ARENA_NEW(arena, double, count), (int)count};
  done = done && division->fractions;
  for (size_t i = 0; done && i < count; i++)
    division->fractions[i] = coordinates[3 * i];
  if (done)
    qsort(division->fractions, count, sizeof(double), compare_numbers);
  gmsh->Free(tags);
  gmsh->Free(coordinates);
  gmsh->Free(parameters);
  gmsh->ModelRemove(&status[0]);
  return done;
}

static void *duplicate(const void *source, size_t size) {
  void *copy = malloc(size + 1);
  return copy ? memcpy(copy, source, size) : NULL;
}

static void remember(const Gap *gap, const Division *division) {
  if (division->count > MOST_CACHED_NODES)
    return;
  CachedGap *oldest = cache;
  for (int i = 1; i < CACHED_GAPS; i++)
    if (cache[i].last_use < oldest->last_use)
      oldest = &cache[i];
  free(oldest->gap.bounds);
  free(oldest->division.fractions);
  *oldest = (CachedGap){*gap, *division, ++cache_uses};
  oldest->gap.bounds = duplicate(gap->bounds, (size_t)gap->bound_count * sizeof(SizeBound));
  oldest->division.fractions = duplicate(division->fractions, (size_t)division->count * sizeof(double));
}

static bool recall(const Gap *gap, Arena *arena, Division *division) {
  for (CachedGap *entry = cache; entry < cache + CACHED_GAPS; entry++) {
    if (!entry->gap.bounds || !entry->division.fractions || entry->gap.bound_count != gap->bound_count ||
        compare_gaps(&entry->gap, gap) != 0)
      continue;
    *division = (Division){ARENA_NEW(arena, double, entry->division.count), entry->division.count};
    if (!division->fractions)
      return false;
    memcpy(division->fractions, entry->division.fractions, (size_t)division->count * sizeof(double));
    entry->last_use = ++cache_uses;
    return true;
  }
  return false;
}

static bool grade(Gap *gap, Arena *arena, Division *division, Error *error) {
  if (recall(gap, arena, division))
    return true;
  const Gmsh *gmsh = gmsh_library_load(error);
  if (!gmsh)
    return false;
  if (!mesh_unit_line(gmsh, gap, arena, division))
    return fail(error, ERROR_SYSTEM, "Gmsh could not grade the beam's axis; set mesh.elements");
  remember(gap, division);
  return true;
}

static bool divide_evenly(double size, Arena *arena, Division *division, Error *error) {
  int elements = (int)ceil((1 - 1e-7) / size); // the margin covers round_size
  *division = (Division){ARENA_NEW(arena, double, elements), elements - 1};
  if (!division->fractions)
    return fail_out_of_memory(error);
  for (int i = 1; i < elements; i++)
    division->fractions[i - 1] = (double)i / elements;
  return true;
}

// Moves each node towards its mirror image: by half to make the gap symmetric, or wholly to turn it.
static void blend_with_mirror(Division *division, double weight) {
  for (int i = 0, j = division->count - 1; i <= j; i++, j--) {
    double left = division->fractions[i], right = division->fractions[j];
    division->fractions[i] = (1 - weight) * left + weight * (1 - right);
    division->fractions[j] = (1 - weight) * right + weight * (1 - left);
  }
}

static bool too_many_elements(Error *error) {
  return fail(error, ERROR_INPUT,
              "the automatic mesh would need more than %d elements; lower mesh.refinement, check the "
              "bond's units, or set mesh.elements",
              MOST_ELEMENTS);
}

static bool divide_gap(const AxisRequest *request, int index, Arena *arena, Division *division,
                       Error *error) {
  SizeBound *storage = ARENA_NEW(arena, SizeBound, 2 * request->bound_count);
  if (!storage)
    return fail_out_of_memory(error);
  double start = request->stations[index], end = request->stations[index + 1];
  Gap forward = describe_gap(request, start, end, storage);
  Gap backward = describe_gap(request, end, start, storage + request->bound_count);

  double least_elements = 1 / forward.largest;
  for (const SizeBound *bound = forward.bounds; bound < forward.bounds + forward.bound_count; bound++)
    least_elements = fmax(least_elements, (bound->to - bound->from + 1e-3) / bound->size);
  if (least_elements > MOST_ELEMENTS)
    return too_many_elements(error);
  if (forward.bound_count == 0)
    return divide_evenly(forward.largest, arena, division, error);

  int order = forward.bound_count == backward.bound_count ? compare_gaps(&forward, &backward)
                                                          : forward.bound_count - backward.bound_count;
  gmsh_library_lock();
  bool graded = grade(order > 0 ? &backward : &forward, arena, division, error);
  gmsh_library_unlock();
  if (graded && order >= 0)
    blend_with_mirror(division, order > 0 ? 1 : 0.5);
  return graded;
}

static bool is_valid(const AxisRequest *request) {
  bool valid = request->station_count >= 2 && request->largest > 0 && request->growth >= 0;
  for (int i = 1; i < request->station_count; i++)
    valid = valid && request->stations[i] > request->stations[i - 1] && isfinite(request->stations[i]);
  for (int i = 0; i < request->bound_count; i++)
    valid = valid && request->bounds[i].size > 0 && request->bounds[i].from <= request->bounds[i].to;
  return valid;
}

static bool place_nodes(const AxisRequest *request, Arena *scratch, Arena *arena, double **nodes,
                        int *node_count, Error *error) {
  int gaps = request->station_count - 1, count = request->station_count;
  Division *divisions = ARENA_NEW(scratch, Division, gaps);
  if (!divisions)
    return fail_out_of_memory(error);
  for (int i = 0; i < gaps; i++) {
    if (!divide_gap(request, i, scratch, &divisions[i], error))
      return false;
    count += divisions[i].count;
    if (count > MOST_ELEMENTS)
      return too_many_elements(error);
  }
  double *node = *nodes = ARENA_NEW(arena, double, count);
  if (!node)
    return fail_out_of_memory(error);
  for (int i = 0; i < gaps; i++) {
    double start = request->stations[i], length = request->stations[i + 1] - start;
    *node++ = start;
    for (int j = 0; j < divisions[i].count; j++)
      *node++ = start + length * divisions[i].fractions[j];
  }
  *node = request->stations[gaps];
  *node_count = count;
  return true;
}

bool axis_mesh(const AxisRequest *request, Arena *arena, double **nodes, int *node_count, Error *error) {
  if (!is_valid(request))
    return fail(error, ERROR_SYSTEM, "the beam's axis needs rising stations and positive element sizes");
  Arena scratch = {0};
  bool placed = place_nodes(request, &scratch, arena, nodes, node_count, error);
  arena_free(&scratch);
  return placed;
}

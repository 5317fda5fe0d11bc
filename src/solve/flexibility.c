#include "solve/flexibility.h"

#include "base/arena.h"
#include "base/vectors.h"

#include <lapacke.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct FlexibilityMatrix {
  int size;
  UnitResponse *respond;
  void *context;
  Arena arena;
  double **columns; // NULL until needed
  double *folded;   // the stiffness added at each coordinate
  double *scratch;

  const StiffnessChange *changes;
  int change_count;
  int *active, *place; // the coordinates whose movement D acts on, and the place of each among them, or -1
  int active_count;
  double *factors;
  int *pivots;
  bool factorised;
};

FlexibilityMatrix *flexibility_create(int size, UnitResponse *respond, void *context) {
  FlexibilityMatrix *f = calloc(1, sizeof *f);
  if (!f)
    return NULL;
  *f = (FlexibilityMatrix){.size = size, .respond = respond, .context = context, .factorised = true};
  f->columns = ARENA_NEW(&f->arena, double *, size);
  f->folded = ARENA_NEW(&f->arena, double, size);
  f->scratch = ARENA_NEW(&f->arena, double, size);
  f->active = ARENA_NEW(&f->arena, int, size);
  f->place = ARENA_NEW(&f->arena, int, size);
  f->pivots = ARENA_NEW(&f->arena, int, size);
  if (f->columns && f->folded && f->scratch && f->active && f->place && f->pivots)
    return f;
  flexibility_destroy(f);
  return NULL;
}

void flexibility_destroy(FlexibilityMatrix *flexibility) {
  if (!flexibility)
    return;
  arena_free(&flexibility->arena);
  free(flexibility->factors);
  free(flexibility);
}

// With F0 the structure as it was made and K what has been folded in, F = F0 - F K F0. The column of F0 is
// left in `scratch`.
static bool find_column(FlexibilityMatrix *f, int coordinate, double *column) {
  double *original = f->scratch;
  if (!f->respond(f->context, coordinate, original))
    return false;
  memcpy(column, original, (size_t)f->size * sizeof *column);
  for (int i = 0; i < f->size; i++)
    if (f->folded[i] != 0)
      vector_add(f->size, column, -f->folded[i] * original[i], f->columns[i]);
  return true;
}

static const double *column_of(FlexibilityMatrix *f, int coordinate) {
  if (f->columns[coordinate])
    return f->columns[coordinate];
  double *column = ARENA_NEW(&f->arena, double, f->size);
  if (!column || !find_column(f, coordinate, column))
    return NULL;
  // Symmetry gives these with less round-off.
  for (int i = 0; i < f->size; i++)
    if (f->columns[i])
      column[i] = f->columns[i][coordinate];
  return f->columns[coordinate] = column;
}

bool flexibility_fold(FlexibilityMatrix *flexibility, int coordinate, double stiffness) {
  FlexibilityMatrix *f = flexibility;
  const double *column = column_of(f, coordinate);
  if (!column || !(1 + stiffness * column[coordinate] > 0))
    return false;
  double *before = memcpy(f->scratch, column, (size_t)f->size * sizeof *column);
  double share = stiffness / (1 + stiffness * before[coordinate]);
  for (int i = 0; i < f->size; i++)
    if (f->columns[i])
      vector_add(f->size, f->columns[i], -share * before[i], before);
  f->folded[coordinate] += stiffness;
  return true;
}

bool flexibility_renew(FlexibilityMatrix *flexibility, int coordinate) {
  FlexibilityMatrix *f = flexibility;
  double *column = f->columns[coordinate] ? f->columns[coordinate] : ARENA_NEW(&f->arena, double, f->size);
  const double *original = f->scratch;
  if (!column || !find_column(f, coordinate, column))
    return false;
  column[coordinate] = original[coordinate];
  for (int i = 0; i < f->size; i++) {
    column[coordinate] -= f->folded[i] * original[i] * column[i];
    if (f->columns[i])
      f->columns[i][coordinate] = column[i];
  }
  f->columns[coordinate] = column;
  return true;
}

bool flexibility_factorise(FlexibilityMatrix *flexibility, const StiffnessChange *changes, int count) {
  FlexibilityMatrix *f = flexibility;
  f->changes = changes;
  f->change_count = count;
  f->factorised = false;
  int n = 0;
  for (int i = 0; i < f->size; i++)
    f->place[i] = -1;
  for (const StiffnessChange *change = changes; change < changes + count; change++) {
    if (!column_of(f, change->row) || !column_of(f, change->column))
      return false;
    if (f->place[change->column] < 0) {
      f->place[change->column] = n;
      f->active[n++] = change->column;
    }
  }
  f->active_count = n;
  free(f->factors);
  f->factors = calloc((size_t)n * n + 1, sizeof *f->factors);
  if (!f->factors)
    return false;
  for (int i = 0; i < n; i++)
    f->factors[(size_t)i * n + i] = 1;
  for (const StiffnessChange *change = changes; change < changes + count; change++) {
    double *target = f->factors + (size_t)f->place[change->column] * n;
    for (int i = 0; i < n; i++)
      target[i] += f->columns[change->row][f->active[i]] * change->stiffness;
  }
  f->factorised = n == 0 || LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, n, n, f->factors, n, f->pivots) == 0;
  return f->factorised;
}

// The forces are netted before they are multiplied by F, so that the movements are those of `net` however
// much cancels.
bool flexibility_solve(FlexibilityMatrix *flexibility, const double *forces, double *net, double *movements) {
  FlexibilityMatrix *f = flexibility;
  int n = f->active_count;
  for (int i = 0; f->factorised && i < f->size; i++)
    if (forces[i] != 0 && !column_of(f, i))
      return false;
  if (!f->factorised)
    return false;
  double *moved = f->scratch;
  for (int i = 0; i < n; i++)
    moved[i] = vector_dot(f->size, f->columns[f->active[i]], forces);
  if (n > 0 && LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', n, 1, f->factors, n, f->pivots, moved, n) != 0)
    return false;
  memcpy(net, forces, (size_t)f->size * sizeof *net);
  for (const StiffnessChange *change = f->changes; change < f->changes + f->change_count; change++)
    net[change->row] -= change->stiffness * moved[f->place[change->column]];
  memset(movements, 0, (size_t)f->size * sizeof *movements);
  for (int i = 0; i < f->size; i++)
    if (net[i] != 0)
      vector_add(f->size, movements, net[i], f->columns[i]);
  for (int i = 0; i < f->size; i++)
    net[i] -= f->folded[i] * movements[i];
  return isfinite(vector_dot(f->size, movements, movements));
}

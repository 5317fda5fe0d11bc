// L D L^T, which skips the zeros at the edge of the band. LAPACK's dpbsv, on the reference BLAS that Debian
// installs by default, takes several times as long, and on a threaded BLAS its sums need not repeat.
#include "solve/banded.h"

#include "materials/dispatch.h"

static inline void subtract(double *restrict from, double factor, const double *restrict values, int count) {
  for (int i = 0; i < count; i++)
    from[i] -= factor * values[i];
}

// Of a column, from its diagonal to its last entry that is not zero.
static inline int column_length(const Banded *matrix, int column) {
  const double *values = banded_at(matrix, column, column);
  int length = matrix->size - column < matrix->width ? matrix->size - column : matrix->width;
  while (length > 1 && values[length - 1] == 0)
    length--;
  return length;
}

HOT bool banded_solve(Banded *matrix, double *vectors, int count) {
  const double *last = vectors + count * matrix->size;
  for (int column = 0; column < matrix->size; column++) {
    const double *values = banded_at(matrix, column, column);
    if (!(values[0] > 0))
      return false;
    int length = column_length(matrix, column);
    double inverse = 1 / values[0];
    for (int i = 1; i < length; i++)
      subtract(banded_at(matrix, column + i, column + i), values[i] * inverse, values + i, length - i);
    for (double *vector = vectors; vector < last; vector += matrix->size)
      subtract(vector + column + 1, vector[column] * inverse, values + 1, length - 1);
  }
  for (int column = matrix->size - 1; column >= 0; column--) {
    const double *values = banded_at(matrix, column, column);
    int length = column_length(matrix, column);
    for (double *vector = vectors; vector < last; vector += matrix->size) {
      double sum = vector[column];
      for (int i = 1; i < length; i++)
        sum -= values[i] * vector[column + i];
      vector[column] = sum / values[0];
    }
  }
  return true;
}

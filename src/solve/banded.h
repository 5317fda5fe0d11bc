// A small symmetric positive definite system, stored as a band.
#pragma once

#include <stdbool.h>

typedef struct {
  int size, width; // the width counts the diagonal and what lies below it
  double *values;  // size x width
} Banded;

// `row` is not less than `column`.
static inline double *banded_at(const Banded *matrix, int row, int column) {
  return matrix->values + column * matrix->width + row - column;
}

// Overwrites the matrix, and each of `count` vectors, which lie one after another, with its solution.
// False if the matrix is not positive definite.
bool banded_solve(Banded *matrix, double *vectors, int count);

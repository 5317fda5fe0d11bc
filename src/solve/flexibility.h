// A large linear structure, condensed to the few coordinates at which springs may change their stiffness
// (docs/solid.md, "How it is solved").
//
// A column of its flexibility F costs one solve of the structure, and is found when first needed. A lasting
// change of a spring is folded into F. The passing changes D of one iteration go by Woodbury's identity:
// (I + F D) z = F r, which is dense but only as large as D.
#pragma once

#include <stdbool.h>

// Fills the movement of every coordinate of the structure as it was made, under a unit force at one.
typedef bool UnitResponse(void *context, int coordinate, double *movements);

// An entry of D.
typedef struct {
  int row, column;
  double stiffness;
} StiffnessChange;

typedef struct FlexibilityMatrix FlexibilityMatrix;

// NULL if memory runs out. `flexibility_destroy` accepts NULL.
FlexibilityMatrix *flexibility_create(int size, UnitResponse *respond, void *context);
void flexibility_destroy(FlexibilityMatrix *flexibility);

// These return false if the structure would be singular, or a column cannot be had.

// Adds a lasting stiffness, which may be negative, at one coordinate.
bool flexibility_fold(FlexibilityMatrix *flexibility, int coordinate, double stiffness);

// Takes up a new meaning of one coordinate, at which nothing is folded in.
bool flexibility_renew(FlexibilityMatrix *flexibility, int coordinate);

// Replaces the passing changes. `changes` must last until the next call.
bool flexibility_factorise(FlexibilityMatrix *flexibility, const StiffnessChange *changes, int count);

// `net` is what is left of the forces for the structure as it was made, after all changes have taken theirs.
bool flexibility_solve(FlexibilityMatrix *flexibility, const double *forces, double *net, double *movements);

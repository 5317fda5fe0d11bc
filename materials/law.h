// Fibre laws. A law maps (committed history, strain) to (stress, tangent, trial history).
#pragma once

#include "materials/material.h"
#include "materials/parameters.h"
#include "materials/tangent.h"

#include <stdbool.h>

enum { FIBRE_LANES = 8, LAW_CONSTANTS = 8 };

// A material made ready for the fibre loop.
typedef struct {
  const Law *law;
  double E;
  double elastic_compression, elastic_tension; // strains (both positive) up to which it is linear
  double rupture_strain;                       // in tension; INFINITY for none
  double softening_modulus;                    // strength lost per unit of crushing strain
  double constants[LAW_CONSTANTS];             // the law's own
} FibreLaw;

typedef struct {
  TangentKind tangent;
  bool softening_held; // someone else, a hinge zone, advances `hardening`
} FibreMode;

typedef struct {
  double strain;
  double plastic, hardening; // history: the plastic strain, and the law's own hardening variable
  double intact;             // the fraction of the fibre that still carries tension
} FibreInput;

typedef struct {
  double stress, tangent, plastic, hardening;
  double stored, dissipated; // per unit volume; the latter since the committed history
} FibreResult;

typedef struct {
  double *plastic, *hardening;
} FibreHistory;

// Fibres with strain `strain - y * curvature`. Arrays are padded to a multiple of FIBRE_LANES.
typedef struct {
  int count;
  const double *y, *area, *intact;
  FibreHistory committed, trial;
  double strain, curvature;
  FibreMode mode;
} FibreBatch;

// Derivatives of (force, moment) by (strain, curvature).
typedef struct {
  double axial, coupling, bending;
} Stiffness;

typedef struct {
  double force, moment; // tension and sagging positive
  Stiffness stiffness;
  double stored, dissipated; // per unit length
} Resultants;

typedef enum { VECTOR_PORTABLE, VECTOR_AVX2, VECTOR_AVX512, VECTOR_UNIT_COUNT } VectorUnit;

typedef void FibreLoop(const FibreLaw *law, const FibreBatch *batch, Resultants *sum);

struct Law {
  LawParameters parameters;
  // May be NULL. `written` has the strengths as the case gives them, before any design or size factor.
  Objection (*check)(const Material *material, const Material *written);

  void (*prepare)(const Material *material, bool dynamic, FibreLaw *law); // may be NULL
  FibreResult (*fibre)(const FibreLaw *law, FibreMode mode, FibreInput input);
  FibreLoop *loops[VECTOR_UNIT_COUNT];

  // Traits: all that the rest of lamella knows of a law.
  bool has_strength; // false for a law that is linear without limit
  bool has_grain;    // as wood: it crushes, splits in shear, and has knots that reinforcement can bridge
  bool has_matrix;   // as a composite: its fibres and the matrix between them fail apart
  bool ductile;      // it yields, and ruptures at a total strain; a brittle law ruptures at a stress
};

static inline const Law *material_law(const Material *material) {
  return material->law;
}

// `dynamic` applies the dynamic increase factors.
FibreLaw fibre_law_prepare(const Material *material, bool dynamic);

// The widest that this processor has; all narrower ones work too.
VectorUnit best_vector_unit(void);

// One material's fibres at one section: a lamination, a region, or a reinforcement.
// y is measured up from the beam's axis; a fibre's strain is `strain - y * curvature`.
#pragma once

#include "materials/dispatch.h"
#include "materials/law.h"

typedef struct {
  double area, first, second;
} AreaMoments;

// Horizontal strips, lowest first. Arrays are padded with empty fibres up to `padded`.
typedef struct {
  int count, padded;
  double *y, *area, *bottom, *top;
  int lowest, highest; // the outermost strips that have area
  double total_area, first_moment, second_moment;
  AreaMoments *below; // of the first 0, FIBRE_LANES, ... `padded` fibres
} Fibres;

// How a state is linearised. `residual_stiffness` is the fraction of the elastic stiffness added to an
// inelastic tangent, never to a force, so that a section with no strength left can still be inverted.
typedef struct {
  TangentKind kind;
  double residual_stiffness;
  VectorUnit unit;
  double drag; // the share of its elastic stiffness with which a weakened part resists a time step (eq. D5)
} Linearisation;

// How many fibres from each end of the arrays may have a history. Those between are elastic, and are
// summed in closed form.
typedef struct {
  int below, above;
} InelasticRange;

typedef struct {
  const Fibres *fibres;
  const FibreLaw *law;
  double free_strain, free_curvature; // what it would take up without stress
  double strain, curvature;           // trial, less the free ones
  double committed_strain, committed_curvature;
  Resultants response;
  double drag_work; // per unit length, since the last commit
  InelasticRange inelastic, trial_inelastic;
  bool weakened; // set from outside if a fibre may be broken or softened; none is then taken as elastic
  bool softening_held;
  double bridging_factor; // on its tensile strength when fully bridged
  const double *intact;   // per fibre
  FibreHistory committed, trial;

  double creep_strain, creep_curvature;     // of the free ones, what creep has added
  double pending_strain, pending_curvature; // and what is being phased in
} Part;

static inline const Law *part_law(const Part *part) {
  return part->law->law;
}

static inline double fibres_centroid(const Fibres *fibres) {
  return fibres->first_moment / fibres->total_area;
}

static inline void resultants_add(Resultants *sum, const Resultants *term) {
  sum->force += term->force;
  sum->moment += term->moment;
  sum->stiffness.axial += term->stiffness.axial;
  sum->stiffness.coupling += term->stiffness.coupling;
  sum->stiffness.bending += term->stiffness.bending;
  sum->stored += term->stored;
  sum->dissipated += term->dissipated;
}

static inline Stiffness part_elastic_stiffness(const Part *part) {
  const Fibres *f = part->fibres;
  double E = part->law->E;
  return (Stiffness){E * f->total_area, -E * f->first_moment, E * f->second_moment};
}

// At constant axial force.
static inline double centroidal_bending_stiffness(Stiffness stiffness) {
  return stiffness.bending - stiffness.coupling * stiffness.coupling / stiffness.axial;
}

// Whether every fibre has been elastic up to the last commit.
static inline bool part_is_virgin(const Part *part) {
  return !part->weakened && part->inelastic.below + part->inelastic.above == 0;
}

static inline void part_respond_elastic(Part *part, Stiffness elastic) {
  double force = elastic.axial * part->strain + elastic.coupling * part->curvature;
  double moment = elastic.coupling * part->strain + elastic.bending * part->curvature;
  part->response =
      (Resultants){force, moment, elastic, 0.5 * (force * part->strain + moment * part->curvature), 0};
}

void part_respond_inelastic(Part *part, Linearisation how);
void part_commit_history(Part *part);

static inline void part_respond(Part *part, double strain, double curvature, Linearisation how) {
  const Fibres *f = part->fibres;
  part->strain = strain -= part->free_strain;
  part->curvature = curvature -= part->free_curvature;
  double low = strain - f->y[0] * curvature, high = strain - f->y[f->count - 1] * curvature;
  if (part_is_virgin(part) && lesser(low, high) > -part->law->elastic_compression &&
      greater(low, high) < part->law->elastic_tension) {
    part->trial_inelastic = (InelasticRange){0, 0};
    part_respond_elastic(part, part_elastic_stiffness(part));
  } else {
    part_respond_inelastic(part, how);
  }
}

static inline void part_commit(Part *part) {
  part->committed_strain = part->strain;
  part->committed_curvature = part->curvature;
  if (part->trial_inelastic.below + part->trial_inelastic.above > 0)
    part_commit_history(part);
}

// The trial state of one fibre.
FibreResult part_fibre(const Part *part, int fibre);

typedef struct {
  double ratio; // demand over capacity
  double y;
  int fibre;
} Utilisation;

// Of its two faces, the one nearer to leaving the elastic range for the first time.
static inline Utilisation part_yield_utilisation(const Part *part) {
  const Fibres *f = part->fibres;
  Utilisation faces[2] = {{.y = f->bottom[f->lowest], .fibre = f->lowest},
                          {.y = f->top[f->highest], .fibre = f->highest}};
  for (int i = 0; i < 2; i++) {
    double strain = part->strain - faces[i].y * part->curvature;
    faces[i].ratio = strain / (strain > 0 ? part->law->elastic_tension : -part->law->elastic_compression);
  }
  return faces[0].ratio >= faces[1].ratio ? faces[0] : faces[1];
}

#include "elements/quad.h"

#include "materials/dispatch.h"

#include <string.h>

const int QUAD_STATION[QUAD_NODES] = {0, 2, 2, 0, 1, 2, 1, 0, 1};
const int QUAD_LEVEL[QUAD_NODES] = {0, 0, 2, 2, 0, 1, 2, 1, 1};

// A Gauss point in one direction, with the three shape functions and their slopes there.
typedef struct {
  double weight, shape[3], slope[3];
} Abscissa;

#define ABSCISSA(s, weight)                                                                                  \
  {                                                                                                          \
    weight, {(s) * ((s)-1) / 2, 1 - (s) * (s), (s) * ((s) + 1) / 2}, {                                       \
      (s) - 0.5, -2 * (s), (s) + 0.5                                                                         \
    }                                                                                                        \
  }
#define OF_THREE 0.77459666924148338 // sqrt(3/5)
#define OF_TWO 0.57735026918962576   // sqrt(1/3)
static const Abscissa FULL[3] = {ABSCISSA(-OF_THREE, 5.0 / 9), ABSCISSA(0.0, 8.0 / 9),
                                 ABSCISSA(OF_THREE, 5.0 / 9)};
static const Abscissa REDUCED[2] = {ABSCISSA(-OF_TWO, 1), ABSCISSA(OF_TWO, 1)};

PlaneModuli plane_moduli(double E, double E_across, double G, double poisson) {
  double share = 1 - poisson * poisson * E_across / E;
  return (PlaneModuli){E / share, poisson * E_across / share, E_across / share, G};
}

typedef struct {
  double by_x[QUAD_NODES], by_y[QUAD_NODES], volume;
} Gradients;

static inline Gradients gradients_at(const Quad *quad, const Abscissa *s, const Abscissa *t) {
  double by_s[QUAD_NODES], by_t[QUAD_NODES], xs = 0, xt = 0, ys = 0, yt = 0;
  for (int n = 0; n < QUAD_NODES; n++) {
    by_s[n] = s->slope[QUAD_STATION[n]] * t->shape[QUAD_LEVEL[n]];
    by_t[n] = s->shape[QUAD_STATION[n]] * t->slope[QUAD_LEVEL[n]];
    // From the first node, or a thin element far along the beam would lose its digits.
    double x = quad->x[n] - quad->x[0], y = quad->y[n] - quad->y[0];
    xs += by_s[n] * x;
    xt += by_t[n] * x;
    ys += by_s[n] * y;
    yt += by_t[n] * y;
  }
  double area = xs * yt - xt * ys, inverse = 1 / area;
  Gradients g;
  g.volume = s->weight * t->weight * area * quad->width;
  for (int n = 0; n < QUAD_NODES; n++) {
    g.by_x[n] = (yt * by_s[n] - ys * by_t[n]) * inverse;
    g.by_y[n] = (xs * by_t[n] - xt * by_s[n]) * inverse;
  }
  return g;
}

static PlaneModuli over_whole_width(const Quad *quad) {
  PlaneModuli moduli = quad->moduli;
  moduli.along *= quad->net;
  moduli.coupling *= quad->net;
  return moduli;
}

HOT void quad_stiffness(const Quad *quad, double stiffness[QUAD_FREEDOMS][QUAD_FREEDOMS]) {
  const PlaneModuli d = over_whole_width(quad);
  memset(stiffness, 0, sizeof(double[QUAD_FREEDOMS][QUAD_FREEDOMS]));
  for (int point = 0; point < 9; point++) {
    const Gradients g = gradients_at(quad, &FULL[point / 3], &FULL[point % 3]);
    for (int a = 0; a < QUAD_NODES; a++) {
      double ax = g.volume * g.by_x[a], ay = g.volume * g.by_y[a];
      for (int b = 0; b < QUAD_NODES; b++) {
        stiffness[2 * a][2 * b] += d.along * ax * g.by_x[b] + d.shear * ay * g.by_y[b];
        stiffness[2 * a][2 * b + 1] += d.coupling * ax * g.by_y[b] + d.shear * ay * g.by_x[b];
        stiffness[2 * a + 1][2 * b] += d.coupling * ay * g.by_x[b] + d.shear * ax * g.by_y[b];
        stiffness[2 * a + 1][2 * b + 1] += d.across * ay * g.by_y[b] + d.shear * ax * g.by_x[b];
      }
    }
  }
}

typedef struct {
  double along, across, shear;
} Strain;

static inline Strain elastic_strain(const Quad *quad, const Gradients *g, const Abscissa *s,
                                    const double displacement[QUAD_FREEDOMS]) {
  Strain strain = {0};
  for (int n = 0; n < QUAD_NODES; n++) {
    double u = displacement[2 * n] - displacement[0], v = displacement[2 * n + 1] - displacement[1];
    strain.along += g->by_x[n] * u;
    strain.across += g->by_y[n] * v;
    strain.shear += g->by_y[n] * u + g->by_x[n] * v;
  }
  for (int station = 0; station < 3; station++) {
    strain.along -= s->shape[station] * quad->free_along[station];
    strain.across -= s->shape[station] * quad->free_across[station];
  }
  return strain;
}

static inline PlaneStress stress_of(PlaneModuli d, Strain strain) {
  return (PlaneStress){d.along * strain.along + d.coupling * strain.across,
                       d.coupling * strain.along + d.across * strain.across, d.shear * strain.shear};
}

double quad_respond(const Quad *quad, const double displacement[QUAD_FREEDOMS], double *forces) {
  const PlaneModuli d = over_whole_width(quad);
  double energy = 0;
  if (forces)
    memset(forces, 0, QUAD_FREEDOMS * sizeof *forces);
  for (int point = 0; point < 9; point++) {
    const Gradients g = gradients_at(quad, &FULL[point / 3], &FULL[point % 3]);
    const Strain strain = elastic_strain(quad, &g, &FULL[point / 3], displacement);
    const PlaneStress stress = stress_of(d, strain);
    energy += g.volume *
              (stress.along * strain.along + stress.across * strain.across + stress.shear * strain.shear);
    for (int n = 0; forces && n < QUAD_NODES; n++) {
      forces[2 * n] += g.volume * (g.by_x[n] * stress.along + g.by_y[n] * stress.shear);
      forces[2 * n + 1] += g.volume * (g.by_y[n] * stress.across + g.by_x[n] * stress.shear);
    }
  }
  return energy / 2;
}

HOT void quad_stresses(const Quad *quad, const double displacement[QUAD_FREEDOMS],
                       PlaneStress stresses[QUAD_NODES]) {
  static const double NEAR = (1 + 1 / OF_TWO) / 2, FAR = (1 - 1 / OF_TWO) / 2;
  const double share[2][3] = {{NEAR, 0.5, FAR}, {FAR, 0.5, NEAR}};
  const PlaneModuli whole = over_whole_width(quad);
  memset(stresses, 0, QUAD_NODES * sizeof *stresses);
  for (int point = 0; point < 4; point++) {
    const Gradients g = gradients_at(quad, &REDUCED[point / 2], &REDUCED[point % 2]);
    PlaneStress stress = stress_of(whole, elastic_strain(quad, &g, &REDUCED[point / 2], displacement));
    stress.along /= quad->net;
    for (int n = 0; n < QUAD_NODES; n++) {
      double weight = share[point / 2][QUAD_STATION[n]] * share[point % 2][QUAD_LEVEL[n]];
      stresses[n].along += weight * stress.along;
      stresses[n].across += weight * stress.across;
      stresses[n].shear += weight * stress.shear;
    }
  }
}

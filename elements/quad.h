// The nine-node quadrilateral in plane stress, orthotropic along x and y (docs/solid.md).
// Its nodes are in Gmsh's order: the corners anticlockwise, the middles of the sides, the centre.
#pragma once

#include "materials/criteria.h"

enum { QUAD_CORNERS = 4, QUAD_NODES = 9, QUAD_FREEDOMS = 2 * QUAD_NODES };

// Each node's place among the element's three stations along x, and its three levels.
extern const int QUAD_STATION[QUAD_NODES], QUAD_LEVEL[QUAD_NODES];

// Stress per unit strain.
typedef struct {
  double along, coupling, across, shear;
} PlaneModuli;

// `poisson` is the major ratio: the contraction across, under a stress along.
PlaneModuli plane_moduli(double E, double E_across, double G, double poisson);

typedef struct {
  double x[QUAD_NODES], y[QUAD_NODES];
  PlaneModuli moduli;
  double width;
  double net; // the share of the width that carries stress along x: the rest is a groove, filled with glue
  double free_along[3], free_across[3]; // strains that take no stress, at each station
} Quad;

// Freedoms run node by node, x before y.
void quad_stiffness(const Quad *quad, double stiffness[QUAD_FREEDOMS][QUAD_FREEDOMS]);

// Returns the stored energy. `forces`, with which the element resists, may be NULL.
double quad_respond(const Quad *quad, const double displacement[QUAD_FREEDOMS], double *forces);

// At the nodes, extrapolated from the 2 x 2 Gauss points, where they are most accurate.
void quad_stresses(const Quad *quad, const double displacement[QUAD_FREEDOMS],
                   PlaneStress stresses[QUAD_NODES]);

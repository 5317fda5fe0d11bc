// Gauss-Lobatto points on [0, 1], and the slopes of the Lagrange polynomials through them.
#pragma once

enum { LOBATTO_MOST = 10 };

typedef struct {
  int count;
  double position[LOBATTO_MOST], weight[LOBATTO_MOST];
  // [at point][of the polynomial that is 1 at this point]. Then comes that of the bubble, the polynomial of
  // one degree more that is 0 at all the points.
  double slope[LOBATTO_MOST][LOBATTO_MOST + 1];
  double legendre[LOBATTO_MOST];               // the polynomial of degree `count - 1`, at each point
  double integral[LOBATTO_MOST][LOBATTO_MOST]; // from 0 to point i, of point j's Lagrange polynomial
} Lobatto;

Lobatto lobatto_rule(int count);

// The value at `position` of each Lagrange polynomial.
void lobatto_shapes(const Lobatto *rule, double position, double shapes[]);

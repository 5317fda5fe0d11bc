#include "elements/lobatto.h"

#include <math.h>

static double legendre(int degree, double x, double *below) {
  double previous = 1, value = x;
  for (int k = 2; k <= degree; k++) {
    double next = ((2 * k - 1) * x * value - (k - 1) * previous) / k;
    previous = value;
    value = next;
  }
  *below = previous;
  return value;
}

static void integrate_shapes(Lobatto *rule) {
  for (int i = 0; i < rule->count; i++)
    for (int k = 0; k < rule->count; k++) {
      double shapes[LOBATTO_MOST];
      lobatto_shapes(rule, rule->position[i] * rule->position[k], shapes);
      for (int j = 0; j < rule->count; j++)
        rule->integral[i][j] += rule->position[i] * rule->weight[k] * shapes[j];
    }
}

Lobatto lobatto_rule(int count) {
  Lobatto rule = {.count = count};
  int degree = count - 1;
  double *value = rule.legendre;
  for (int i = 0; i < count; i++) {
    double x = -cos(M_PI * i / degree), below = 0;
    for (int iteration = 0; iteration < 8; iteration++) {
      value[i] = legendre(degree, x, &below);
      x -= (x * value[i] - below) / (count * value[i]);
    }
    rule.position[i] = (x + 1) / 2;
    rule.weight[i] = 1 / (degree * count * value[i] * value[i]);
  }
  for (int i = 0; i < count; i++)
    for (int j = 0; j < count; j++)
      if (j != i) {
        rule.slope[i][j] = value[i] / (value[j] * (rule.position[i] - rule.position[j]));
        rule.slope[i][i] -= rule.slope[i][j];
      }
  for (int i = 0; i < count; i++)
    rule.slope[i][count] = degree * value[i];
  integrate_shapes(&rule);
  return rule;
}

void lobatto_shapes(const Lobatto *rule, double position, double shapes[]) {
  for (int i = 0; i < rule->count; i++) {
    shapes[i] = 1;
    for (int j = 0; j < rule->count; j++)
      if (j != i)
        shapes[i] *= (position - rule->position[j]) / (rule->position[i] - rule->position[j]);
  }
}

#include "model/mechanism.h"

#include "model/zones.h"

// The first pin beyond `x`, or else the beam's end.
static double next_pin(const Model *model, double x) {
  double next = model->input->beam.length;
  for (const Zone *zone = model->zones; zone; zone = zone->next) {
    double middle = (zone->hinge.from + zone->hinge.to) / 2;
    next = middle > x ? fmin(next, middle) : next;
  }
  return next;
}

// How many movements the supports in (from, to] prevent. One that has yielded prevents nothing.
static int restraints(const Model *model, double from, double to) {
  int count = 0;
  for (int s = 0; s < model->input->support_count; s++) {
    int node = model->support_node[s];
    if (model->node_x[node] <= from || model->node_x[node] > to)
      continue;
    count += model->fixed[model_index(model, node, UP)] + model->fixed[model_index(model, node, ROTATION)];
    for (const NodeSpring *spring = model->springs; spring < model->springs + model->spring_count; spring++)
      count += spring->support == s && spring->index % model->block != ALONG && !spring->has_yielded;
  }
  return count;
}

// From the left, each length between pins is a rigid bar that needs two restraints. The pin at its left is
// one, if all before it is held. If the bar is one short, it leans on the next, which must then be held
// without it.
bool zones_form_mechanism(const Model *model) {
  int held_by_left = 0;
  for (double from = -1; from < model->input->beam.length;) {
    double to = next_pin(model, from);
    int count = held_by_left + restraints(model, from, to);
    if (count == 0)
      return true;
    held_by_left = count >= 2;
    from = to;
  }
  return !held_by_left;
}

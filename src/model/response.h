// The model's equations at a trial state, and the move from trial to committed.
#pragma once

#include "model/model.h"

// The System's methods of those names.
void model_respond(Model *model, TangentKind kind);
void model_commit(Model *model);

// An element's relative fields, between the model's vectors and its boundary values.
static inline void gather_fields(const Model *model, const Element *element, const double *left,
                                 double *boundary) {
  int fields = element->beam.fields;
  for (int f = 0; f < fields; f++) {
    boundary[BASIC + f] = left[element->freedom[f]];
    boundary[BASIC + fields + f] = left[model->block + element->freedom[f]];
  }
}

// Adds `scale` times the nodal forces of an element's boundary forces; `left` is its left node's block.
static inline void scatter_forces(const Model *model, const Element *element, double scale,
                                  const double *boundary, double *left) {
  int fields = element->beam.fields;
  chord_add_forces(&element->chord, scale, boundary, left, left + model->block);
  for (int f = 0; f < fields; f++) {
    left[element->freedom[f]] += scale * boundary[BASIC + f];
    left[model->block + element->freedom[f]] += scale * boundary[BASIC + fields + f];
  }
}

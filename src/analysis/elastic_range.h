// What the ductility of a shot is measured against.
#pragma once

#include <stdbool.h>

typedef struct Run Run;

// How far the monitor can move from the start of a shot before the beam leaves its elastic range.
typedef struct {
  double down, up; // NAN for no limit
} ElasticRange;

// `response` is that to a unit pressure, and `scratch` has room for two states. A beam that a shot has
// damaged keeps the range that it had before, less what later loads take of it.
bool find_elastic_range(Run *run, const double *response, double *scratch, ElasticRange *range);

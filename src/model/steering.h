// The measures of a beam by which the solver sizes and steers its steps. FailureMethods describes them.
#pragma once

#include "model/model.h"

double model_bond_advance(const Model *model, const double *increment, const double *base);
double model_elastic_limit(const Model *model, const double *response, double direction);
bool model_softening_normal(const Model *model, double *normal);
double model_largest_slip(const Model *model, const double *vector);

// 1 where a support or an anchorage first yields.
double model_connection_demand(const Model *model);

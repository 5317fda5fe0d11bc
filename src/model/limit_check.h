// How near the trial state is to each thing that can break.
#pragma once

#include "model/model.h"

// A section that keeps less of its stiffness than this while it softens has reached its peak moment.
#define PEAK_STIFFNESS 0.02

// The model must have responded since its last commit.
LimitCheck limit_check(Model *model);

// The nearest that any fibre of a reinforcement is to leaving the elastic range.
Limit limit_check_yield(const Model *model, int reinforcement);

// The same for the beam's timber alone (EVENT_CRUSHING), or for its other parts (EVENT_YIELD).
Limit limit_check_body_yield(const Model *model, EventKind kind);

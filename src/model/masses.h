// Gives the solver the masses of a model's freedoms.
#pragma once

#include "model/model.h"

// False if memory runs out.
bool masses_create(Model *model);

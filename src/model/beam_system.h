// Makes a built model a System that the solver can drive.
#pragma once

#include "model/model.h"

// PETSc must be running. Always call `model_end_solving`.
bool model_begin_solving(Model *model, Error *error);
void model_end_solving(Model *model);

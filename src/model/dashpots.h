// The part of Rayleigh's damping that comes from stiffness (theory, eq. D3).
//
// Beside each element and spring lies a dashpot. Its matrix is their tangent without any softening, so it is
// positive semi-definite, and it has nothing of what is yielding, broken or loose. It acts on an element's
// boundary values, and so leaves the stresses inside, and a rigid motion, alone.
#pragma once

#include "model/model.h"

// False if memory runs out.
bool dashpots_create(Model *model);

// Takes their matrices from the trial state. They act from then on, until a commit without viscosity.
void dashpots_renew(Model *model);

// Add the forces of the trial step to an element's boundary forces, or to the spring's own.
void dashpot_respond(Model *model, Element *element, const double *boundary, double *force);
void dashpot_respond_at_spring(Model *model, NodeSpring *spring);

void dashpots_commit(Model *model);

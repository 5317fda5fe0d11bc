// Each slipping reinforcement's bond as the solver uses it, and the lengths over which its stresses change.
#pragma once

#include "materials/adhesive.h"
#include "model/cross_section.h"

Joint joint_describe(const Case *input, int reinforcement);

// Derives the stiffnesses where the case gives an adhesive.
bool joint_bond(const CrossSection *cross, int reinforcement, Bond *bond, Error *error);

// Refuses a bond whose derived stiffness would store more than its fracture energy.
bool joint_check_energy(const Case *input, int reinforcement, const Bond *bond, Error *error);

// Decay lengths of a plate or bar on springs of the given stiffness. `thinning` scales its thickness.
double joint_shear_length(const CrossSection *cross, int reinforcement, double stiffness, double thinning);
double joint_peel_length(const CrossSection *cross, int reinforcement, double stiffness, double thinning);

// Whether, in any stage, an axial load acts on the reinforcement itself at its left or its right end.
bool joint_is_pulled_at(const Case *input, int reinforcement, bool right);

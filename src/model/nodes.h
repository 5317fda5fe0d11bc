// Where the nodes go: at every place that the case names, and graded from the bonds' own lengths.
#pragma once

#include "model/cross_section.h"

// `bonds` has one entry per reinforcement, read only for those that slip.
bool place_nodes(const CrossSection *cross, const Bond *bonds, double **nodes, int *node_count, Error *error);

// The longest element at a reinforcement's end that gives its stresses there within 1%.
double end_element_size(const CrossSection *cross, int reinforcement, const Bond *bond);

// The longest in which a debonding front moves smoothly; INFINITY for a bond that cannot fail.
double front_element_size(const CrossSection *cross, int reinforcement, const Bond *bond);

// The same for the stresses of a bond that cannot fail, beside a crack in the timber.
double crack_element_size(const CrossSection *cross, int reinforcement, const Bond *bond);

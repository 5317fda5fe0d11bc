#include "materials/registry.h"

#include <stddef.h>

#define NAME(name) #name,
#define FIBRE_TABLE(name) &name##_law,
#define BOND_TABLE(name) &name##_bond,

const char *const fibre_law_names[] = {FIBRE_LAWS(NAME) NULL};
const Law *const fibre_laws[] = {FIBRE_LAWS(FIBRE_TABLE)};

const char *const bond_law_names[] = {BOND_LAWS(NAME) NULL};
const BondLaw *const bond_laws[] = {BOND_LAWS(BOND_TABLE)};

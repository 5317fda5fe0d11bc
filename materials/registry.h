// Every law that a case can name. The entry NAME stands for the table `NAME_law` or `NAME_bond`, and is what
// a case writes after `law:`.
#pragma once

#include "materials/bond_law.h"
#include "materials/law.h"

// clang-format off
#define FIBRE_LAWS(LAW) \
  LAW(timber) \
  LAW(steel) \
  LAW(frp) \
  LAW(elastic)

#define BOND_LAWS(LAW) \
  LAW(elastic) \
  LAW(bilinear) \
  LAW(exponential)
// clang-format on

#define DECLARE_FIBRE_LAW(name) extern const Law name##_law;
#define DECLARE_BOND_LAW(name) extern const BondLaw name##_bond;
FIBRE_LAWS(DECLARE_FIBRE_LAW)
BOND_LAWS(DECLARE_BOND_LAW)

// In the order above. The names end with NULL.
extern const char *const fibre_law_names[], *const bond_law_names[];
extern const Law *const fibre_laws[];
extern const BondLaw *const bond_laws[];

// What moves with the beam and adds no stiffness: point masses and cladding.
#include "case/resolve.h"

const Key mass_keys[] = {
    {"at", POSITION, .help = "Where a `mass` is, from the left end."},
    {"mass", NOT_NEGATIVE(MASS), .usual = {1e-3, 20}, .help = "A point mass."},
    {"mass_per_length", NOT_NEGATIVE(MASS_PER_LENGTH), .usual = {1e-7, 5e-3},
     .help = "In place of `mass`: cladding, spread along the beam."},
    {"from", POSITION, .otherwise = "the left end", .help = "Where a `mass_per_length` starts."},
    {"to", POSITION, .otherwise = "the right end", .help = "Where it ends."},
    {0}};

static bool point_mass_resolve(Reading *reading, const Value *block, PointMass *mass) {
  const char *forms = "a mass is {at, mass} or {mass_per_length, from, to}";
  *mass = (PointMass){value_line(block), value_number(block, "at"), value_number(block, "mass")};
  return value_require(reading, block, "mass", forms) && value_forbid(reading, block, "from", forms) &&
         value_forbid(reading, block, "to", forms) && value_require(reading, block, "at", forms);
}

static bool cladding_resolve(Reading *reading, const Value *block, Cladding *cladding) {
  const char *reason =
      "a `mass_per_length` runs between `from` and `to`, and a point mass is an item of its own";
  cladding->mass_per_length = value_number(block, "mass_per_length");
  return value_forbid(reading, block, "mass", reason) && value_forbid(reading, block, "at", reason) &&
         stretch_resolve(reading, block, &cladding->from, &cladding->to);
}

bool masses_resolve(Reading *reading) {
  const Value *list = value_child(reading->values, "masses");
  Case *input = case_of(reading);
  input->masses = ARENA_NEW(reading->arena, PointMass, value_count(list));
  input->cladding = ARENA_NEW(reading->arena, Cladding, value_count(list));
  if (!input->masses || !input->cladding)
    return fail_out_of_memory(reading->error);
  for (int i = 0; i < value_count(list); i++) {
    const Value *block = &list->children[i];
    if (!(value_child(block, "mass_per_length")
              ? cladding_resolve(reading, block, &input->cladding[input->cladding_count++])
              : point_mass_resolve(reading, block, &input->masses[input->mass_count++])))
      return false;
  }
  return true;
}

// --verify: a second run with elements and steps of half the size, and what it changes in the summary.
// Nothing here depends on the kind of model, only on the case and on the keys of a run's summary.
#pragma once

#include "base/arena.h"
#include "base/error.h"
#include "case/case.h"

#include <jansson.h>

// `summary` is that of the first run, whose time steps are halved whether given or chosen.
bool verification_case(const Case *input, const json_t *summary, Arena *arena, Case *finer, Error *error);

// Gives each stage of `summary` its `verification`, and adds to its `warnings`. `finer` is the summary of
// the second run, finished or not; it is NULL if that was not made.
void verification_add(json_t *summary, const json_t *finer);

// A line on standard output, for a stage that has a `verification`.
void verification_describe(const json_t *stage);

// The JSON summary of a run (docs/commands.md).
#pragma once

#include "analysis/analysis.h"
#include "analysis/sdof.h"

#include <jansson.h>

// `sdof` has an entry for each stage, empty where there is none. `message` says why the run did not
// complete, or is NULL. NULL when memory runs out.
json_t *run_summary(const Case *input, const char *status, const char *message, json_t *warnings,
                    const Outcome *outcome, const Sdof *sdof);

// The pulse of a dynamic stage as it was read; null for another stage.
json_t *pulse_summary(const Stage *stage);

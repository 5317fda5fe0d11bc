// Runs the stages of a case as a plane-stress solid (docs/solid.md).
#pragma once

#include "analysis/analysis.h"

// As `analysis_run`. `input` must suit the solid (case/solid_scope.h). The layout and the frames that the
// observer sees have their `solid`, and no fibres.
bool solid_analysis_run(const Case *input, const Observer *observer, Outcome *outcome, Error *error);

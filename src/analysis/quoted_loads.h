// The loads without which a stage's peak is misread: that of its first failure, and those of earlier stages.
#pragma once

#include "analysis/run.h"

// When the stage has ended and its failure is named.
void quoted_loads_note(Run *run);

// The command line of an analysis that runs the stages of one case.
#pragma once

#include "commands/common/case_run.h"
#include "commands/common/command.h"

bool run_from_command_line(const Options *options, ModelKind model, Error *error);

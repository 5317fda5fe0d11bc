#include "commands/common/run_command.h"

static bool run(const Options *options, Error *error) {
  return run_from_command_line(options, MODEL_BEAM, error);
}

const Command command_run = {
    .name = "run",
    .operand = "CASE",
    .purpose = "run the stages of a case",
    .options = OPTIONS_OF_AN_ANALYSIS | OPTION_VERIFY | OPTION_PETSC,
    .run = run,
};

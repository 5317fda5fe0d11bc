#include "commands/common/run_command.h"

static bool run(const Options *options, Error *error) {
  return run_from_command_line(options, MODEL_SOLID, error);
}

const Command command_solid = {
    .name = "solid",
    .operand = "CASE",
    .purpose = "run its static stages as a plane-stress solid",
    .options = OPTIONS_OF_AN_ANALYSIS | OPTION_VERIFY | OPTION_PETSC,
    .run = run,
};

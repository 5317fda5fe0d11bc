// A command is a folder src/commands/NAME/ whose command.c defines `const Command command_NAME`, and a line
// in src/cli/commands.def.
#pragma once

#include "base/error.h"
#include "schema/key.h"

enum {
  OPTION_OUTPUT = 1 << 0,
  OPTION_FORCE = 1 << 1,
  OPTION_RESUME = 1 << 2,
  OPTION_JSON = 1 << 3,
  OPTION_CSV = 1 << 4,
  OPTION_SET = 1 << 5,
  OPTION_QUIET = 1 << 6,
  OPTION_REPORT = 1 << 7, // acted on after the command returns
  OPTION_VERIFY = 1 << 8,
  OPTION_PETSC = 1 << 9, // what follows `--`
  OPTIONS_OF_AN_ANALYSIS =
      OPTION_OUTPUT | OPTION_FORCE | OPTION_JSON | OPTION_CSV | OPTION_SET | OPTION_QUIET | OPTION_REPORT,
};

enum { MAX_OWN_OPTIONS = 4 };

typedef struct {
  const char *name;  // "--csv"
  const char *value; // "FILE", or NULL for a switch
  const char *help;
} Option;

typedef struct {
  const Key *format; // of case files
  const char *operand;
  const char *output; // with OPTION_OUTPUT: -o, or the operand's name with .h5 in the current folder
  const char *csv;    // or NULL
  const char *const *settings;
  int setting_count;
  bool force, resume, json, quiet, report, verify;
  const char *own[MAX_OWN_OPTIONS]; // by place in `Command.own`: the value, "" for a switch, or NULL
} Options;

typedef struct {
  const char *name;
  const char *operand; // "CASE"; in brackets if it may be left out
  const char *purpose;
  unsigned options; // any other is refused
  Option own[MAX_OWN_OPTIONS];
  bool every_rank; // otherwise, under mpirun, only the first rank runs it

  // Call `runtime_start` before using PETSc or MPI. The error's kind is the exit status. Only the first
  // rank's message is printed.
  bool (*run)(const Options *options, Error *error);

  // In place of `run`: a command of the Python package, which reads its own arguments.
  bool in_python;
} Command;

#include "api/full_format.h"
#include "base/ranks.h"
#include "base/runtime.h"
#include "cli/options.h"
#include "cli/python.h"
#include "commands/common/case_input.h"

#include <errno.h>
#include <hdf5.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#define COMMAND(name) extern const Command command_##name;
#include "cli/commands.def"
#undef COMMAND

static const Command *const commands[] = {
#define COMMAND(name) &command_##name,
#include "cli/commands.def"
#undef COMMAND
    NULL};

static void print_help(void) {
  puts("Usage: lamella COMMAND [ARGUMENT] [OPTION...]\n"
       "Nonlinear analysis of reinforced timber beams.\n\nCommands:");
  for (const Command *const *command = commands; *command; command++) {
    char usage[64];
    snprintf(usage, sizeof usage, "%s %s", (*command)->name, (*command)->operand);
    printf("  %-20s%s\n", usage, (*command)->purpose);
  }
  puts("\nOptions (lamella COMMAND --help shows which apply):");
  print_shared_options(~0U);
  puts("\nExit status: 0 the analysis reached an end, 2 bad input, 3 the solver gave up, 1 anything else.\n\n"
       "To start: lamella example nsm-15m-static > beam.yaml && lamella run beam.yaml --report");
}

static const Command *find_command(const char *name, Error *error) {
  char names[256] = "";
  for (const Command *const *command = commands; *command; command++) {
    if (strcmp((*command)->name, name) == 0)
      return *command;
    size_t used = strlen(names);
    snprintf(names + used, sizeof names - used, "%s%s", used ? ", " : "", (*command)->name);
  }
  fail(error, ERROR_INPUT, "%s%s; the commands are %s (see lamella --help)",
       *name ? "unknown command " : "no command given", name, names);
  return NULL;
}

static bool asks_for_help(const char *word) {
  return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static void warn_of_unused(const char *name) {
  fprintf(stderr, "warning: PETSc did not use the option -%s; is it spelled right?\n", name);
}

// Results are published by rename, so a new one has a new number. 0 for no file.
static ino_t inode_of(const char *path) {
  struct stat status;
  return stat(path, &status) == 0 ? status.st_ino : 0;
}

// What was saved before the solver gave up is reported too, but never an earlier run's result.
static bool run_and_report(const Command *command, const Options *options, Error *error) {
  ino_t earlier = inode_of(options->output);
  if (command->run(options, error))
    return python_report(options, error);
  Error report_error;
  if (error->kind == ERROR_SOLVER && inode_of(options->output) != earlier &&
      !python_report(options, &report_error))
    print_warning(report_error.message);
  return false;
}

// Under mpirun every rank must join MPI, even one with nothing to do.
static bool execute(const Command *command, const Options *options, Error *error) {
  if (runtime_is_launched() && !runtime_start(error))
    return false;
  bool leads = ranks_own() == 0;
  if (!leads && !command->every_rank)
    return true;
  if (!command->every_rank && ranks_count() > 1 && !options->quiet)
    fprintf(stderr, "note: %s uses one of the %d ranks\n", command->name, ranks_count());
  bool succeeded =
      leads && options->report ? run_and_report(command, options, error) : command->run(options, error);
  if (leads && succeeded)
    runtime_unused_options(warn_of_unused);
  return succeeded;
}

// `words` are those after the command's name.
static bool run_command(const Command *command, int count, char **words, Arena *arena, Error *error) {
  int own_count = 0;
  for (; own_count < count && strcmp(words[own_count], "--") != 0; own_count++) {
    if (asks_for_help(words[own_count])) {
      print_command_help(command);
      return true;
    }
  }
  Options options;
  if (!options_parse(command, own_count, words, arena, &options, error))
    return false;
  options.format = full_format();
  int petsc_count = own_count < count ? count - own_count - 1 : 0;
  if (petsc_count > 0 && !(command->options & OPTION_PETSC))
    return fail(error, ERROR_INPUT, "%s does not use PETSc, so nothing may follow --", command->name);
  if (petsc_count > 0 && words[own_count + 1][0] != '-')
    return fail(error, ERROR_INPUT, "what follows -- goes to PETSc, and \"%s\" is no option",
                words[own_count + 1]);
  return runtime_set_options(petsc_count, words + count - petsc_count, options.json, error) &&
         execute(command, &options, error);
}

static bool dispatch(int count, char **words, Arena *arena, Error *error) {
  const char *first = count > 1 ? words[1] : "";
  if (asks_for_help(first) || strcmp(first, "help") == 0) {
    print_help();
    return true;
  }
  if (strcmp(first, "--version") == 0) {
    puts("lamella " LAMELLA_VERSION);
    return true;
  }
  const Command *command = find_command(first, error);
  if (!command)
    return false;
  if (command->in_python)
    return python_take_over(count - 1, words + 1, error);
  return run_command(command, count - 2, words + 2, arena, error);
}

int main(int count, char **words) {
  signal(SIGXFSZ, SIG_IGN); // a limit on file size is then an error like a full disk
  H5dont_atexit();          // HDF5 crashes there if a write has failed, and every file is closed by then
  Arena arena = {0};
  Error error = {0};
  bool succeeded = dispatch(count, words, &arena, &error);
  if ((fflush(stdout) != 0 || ferror(stdout)) && succeeded)
    succeeded = fail(&error, ERROR_SYSTEM, "cannot write to standard output: %s", strerror(errno));
  if (!succeeded && ranks_own() == 0)
    fprintf(stderr, "error: %s\n", error.message);
  runtime_stop();
  arena_free(&arena);
  return succeeded ? 0 : (int)error.kind;
}

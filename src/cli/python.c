#include "cli/python.h"

#include "base/array.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

// From the command's own folder: in the build tree, and once installed.
static const char *const package_folders[] = {"python", LAMELLA_PYTHON_FOLDER};

// The system's has Debian's modules; the one on PATH may be a virtual environment with pip's.
static const char *const interpreters[] = {"/usr/bin/python3", "python3"};

enum { PROBE_READY = 0, PROBE_NO_MODULES = 11 };
static const char probe[] =
    "import sys\n"
    "from importlib.util import find_spec\n"
    "if not (find_spec('lamella') and find_spec('lamella').origin): sys.exit(10)\n"
    "if not all(map(find_spec, ['h5py', 'numpy', 'pandas', 'matplotlib'])): sys.exit(11)\n";

typedef enum { SHOW_OUTPUT, OUTPUT_TO_STDERR, HIDE_ALL } Redirection;

// Returns the exit status, or -1.
static int run_program(const char *const *words, Redirection redirection) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  if (redirection == HIDE_ALL)
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  if (redirection != SHOW_OUTPUT)
    posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
  fflush(stdout);
  pid_t child = 0;
  int status = 0;
  bool ended = posix_spawnp(&child, words[0], &actions, NULL, (char *const *)words, environ) == 0 &&
               waitpid(child, &status, 0) == child && WIFEXITED(status);
  posix_spawn_file_actions_destroy(&actions);
  return ended ? WEXITSTATUS(status) : -1;
}

static void put_first_on_python_path(const char *folder) {
  const char *others = getenv("PYTHONPATH");
  char *path = NULL;
  if (asprintf(&path, "%s%s%s", folder, others && *others ? ":" : "", others ? others : "") >= 0) {
    setenv("PYTHONPATH", path, true);
    free(path);
  }
}

static void offer_own_package(void) {
  char command[PATH_MAX];
  if (!realpath("/proc/self/exe", command))
    return;
  int folder_length = (int)(strrchr(command, '/') - command);
  for (size_t index = 0; index < COUNT_OF(package_folders); index++) {
    char folder[2 * PATH_MAX], entry[3 * PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s/%s", folder_length, command, package_folders[index]);
    snprintf(entry, sizeof entry, "%s/lamella/__main__.py", folder);
    if (access(entry, R_OK) == 0) {
      put_first_on_python_path(folder);
      return;
    }
  }
}

static const char *find_python(Error *error) {
  setenv("PYTHONSAFEPATH", "1", true); // a lamella.py in the user's folder is not the package
  offer_own_package();
  bool has_package = false;
  for (size_t index = 0; index < COUNT_OF(interpreters); index++) {
    int status = run_program((const char *[]){interpreters[index], "-B", "-c", probe, NULL}, HIDE_ALL);
    if (status == PROBE_READY)
      return interpreters[index];
    has_package |= status == PROBE_NO_MODULES;
  }
  fail(error, ERROR_SYSTEM,
       "%s. On Debian: apt install python3-h5py python3-numpy python3-pandas python3-matplotlib%s",
       has_package ? "the report tool needs some Python modules"
                   : "the report tool, a Python package, is not installed",
       has_package ? ""
                   : ", then cmake --install build. Or, in a virtual environment: pip install ./post, from "
                     "lamella's source folder");
  return NULL;
}

bool python_take_over(int count, char *const *words, Error *error) {
  const char *python = find_python(error);
  if (!python)
    return false;
  const char *start[] = {python, "-B", "-m", "lamella"};
  size_t start_count = COUNT_OF(start);
  char **all = calloc(start_count + count + 1, sizeof *all);
  if (!all)
    return fail_out_of_memory(error);
  memcpy(all, start, sizeof start);
  memcpy(all + start_count, words, count * sizeof *all);
  execvp(python, all);
  fail(error, ERROR_SYSTEM, "cannot start %s: %s", python, strerror(errno));
  free(all);
  return false;
}

bool python_report(const Options *options, Error *error) {
  const char *python = find_python(error);
  if (!python)
    return false;
  char path[PATH_MAX];
  snprintf(path, sizeof path, "%s%s", options->output[0] == '-' ? "./" : "", options->output);
  const char *words[9] = {python, "-B", "-m", "lamella", "report", path};
  int count = 6;
  if (options->force || options->resume)
    words[count++] = "--force";
  if (options->quiet)
    words[count] = "--quiet";
  if (run_program(words, options->json ? OUTPUT_TO_STDERR : SHOW_OUTPUT) != 0)
    return fail(error, ERROR_SYSTEM, "the report was not written; the result is in %s", options->output);
  return true;
}

const Command command_report = {
    .name = "report", .operand = "FILE.h5", .purpose = "write a result as one HTML page", .in_python = true};

const Command command_export = {.name = "export",
                                .operand = "FILE.h5",
                                .purpose = "write a result as CSV and ParaView files",
                                .in_python = true};

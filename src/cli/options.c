#include "cli/options.h"

#include "base/array.h"

#include <stdio.h>
#include <string.h>

// In the order of the OPTION_ bits.
static const Option shared[] = {
    {"-o", "FILE.h5", "the result (default: the case's name with .h5, in this folder)"},
    {"--force", NULL, "replace existing files"},
    {"--resume", NULL, "go on from where an earlier run stopped"},
    {"--json", NULL, "print the summary as JSON, and nothing else"},
    {"--csv", "FILE", "also write the history or table as CSV"},
    {"--set", "PATH=VALUE", "change a value of the case; repeatable"},
    {"--quiet", NULL, "no progress and no summary in words; warnings still show"},
    {"--report", NULL, "also write the HTML report, beside the result"},
    {"--verify", NULL, "also run with elements and steps of half the size, and compare"},
    {"--", "OPTION...", "pass what follows to PETSc"},
};
enum { SHARED_COUNT = COUNT_OF(shared), OPTION_SLOTS = SHARED_COUNT + MAX_OWN_OPTIONS };

static void print_option(const Option *option) {
  char usage[64];
  snprintf(usage, sizeof usage, "%s %s", option->name, option->value ? option->value : "");
  printf("  %-20s%s\n", usage, option->help);
}

void print_shared_options(unsigned wanted) {
  for (int slot = 0; slot < SHARED_COUNT; slot++)
    if (wanted & 1U << slot)
      print_option(&shared[slot]);
}

void print_command_help(const Command *command) {
  bool has_options = command->options || command->own[0].name;
  printf("Usage: lamella %s %s%s\n  %s\n", command->name, command->operand, has_options ? " [OPTION...]" : "",
         command->purpose);
  if (has_options)
    puts("\nOptions:");
  for (int index = 0; index < MAX_OWN_OPTIONS && command->own[index].name; index++)
    print_option(&command->own[index]);
  print_shared_options(command->options);
}

// The shared options come first, then the command's own.
static const Option *option_in(const Command *command, int slot) {
  return slot < SHARED_COUNT ? &shared[slot] : &command->own[slot - SHARED_COUNT];
}

// Returns -1 for an option that the command does not take.
static int find_slot(const Command *command, const char *word, Error *error) {
  int length = (int)strcspn(word, "=");
  for (int slot = OPTION_SLOTS - 1; slot >= 0; slot--) {
    const char *name = option_in(command, slot)->name;
    if (!name || strncmp(name, word, length) != 0 || name[length])
      continue;
    if (slot >= SHARED_COUNT || command->options & 1U << slot)
      return slot;
    fail(error, ERROR_INPUT, "%s does not apply to %s; see lamella %s --help", name, command->name,
         command->name);
    return -1;
  }
  bool for_petsc = word[1] != '-' && strchr(word, '_') && command->options & OPTION_PETSC;
  fail(error, ERROR_INPUT, "unknown option %.*s; %ssee lamella %s --help", length, word,
       for_petsc ? "options for PETSc go after --; " : "", command->name);
  return -1;
}

// Takes the value from "--name=value" or from the next word; "" for a switch, and NULL on a fault.
static const char *take_value(const Option *option, int count, char *const *words, int *place, Error *error) {
  const char *equals = strchr(words[*place], '=');
  if (!option->value) {
    if (equals)
      fail(error, ERROR_INPUT, "%s takes no value", option->name);
    return equals ? NULL : "";
  }
  const char *value = "";
  if (equals)
    value = equals + 1;
  else if (*place + 1 < count && words[*place + 1][0] != '-')
    value = words[++*place];
  if (!*value)
    fail(error, ERROR_INPUT, "%s needs a value: %s %s", option->name, option->name, option->value);
  return *value ? value : NULL;
}

static const char *default_output(const char *operand, Arena *arena) {
  const char *slash = strrchr(operand, '/');
  const char *name = slash ? slash + 1 : operand;
  const char *dot = strrchr(name, '.');
  size_t length = dot && dot != name ? (size_t)(dot - name) : strlen(name);
  char *path = ARENA_NEW(arena, char, length + sizeof ".h5");
  if (path)
    snprintf(path, length + sizeof ".h5", "%.*s.h5", (int)length, name);
  return path;
}

static const char *given(const char *const *values, unsigned option) {
  return values[__builtin_ctz(option)];
}

static bool fill(const Command *command, const char *const *values, Arena *arena, Options *options,
                 Error *error) {
  if (!options->operand && command->operand[0] != '[')
    return fail(error, ERROR_INPUT, "%s is missing: lamella %s %s", command->operand, command->name,
                command->operand);
  options->output = given(values, OPTION_OUTPUT);
  options->csv = given(values, OPTION_CSV);
  options->force = given(values, OPTION_FORCE);
  options->resume = given(values, OPTION_RESUME);
  options->json = given(values, OPTION_JSON);
  options->quiet = given(values, OPTION_QUIET);
  options->report = given(values, OPTION_REPORT);
  options->verify = given(values, OPTION_VERIFY);
  memcpy(options->own, values + SHARED_COUNT, sizeof options->own);
  if (options->output || !options->operand || !(command->options & OPTION_OUTPUT))
    return true;
  options->output = default_output(options->operand, arena);
  return options->output || fail_out_of_memory(error);
}

bool options_parse(const Command *command, int count, char *const *words, Arena *arena, Options *options,
                   Error *error) {
  const char **settings = ARENA_NEW(arena, const char *, count + 1);
  if (!settings)
    return fail_out_of_memory(error);
  *options = (Options){.settings = settings};
  const char *values[OPTION_SLOTS] = {NULL};
  for (int place = 0; place < count; place++) {
    if (words[place][0] != '-') {
      if (options->operand)
        return fail(error, ERROR_INPUT,
                    "%s takes one %s, but got \"%s\" and \"%s\"; put quotes round a value with spaces",
                    command->name, command->operand, options->operand, words[place]);
      options->operand = words[place];
      continue;
    }
    int slot = find_slot(command, words[place], error);
    const char *value = slot < 0 ? NULL : take_value(option_in(command, slot), count, words, &place, error);
    if (!value)
      return false;
    if (1U << slot == OPTION_SET)
      settings[options->setting_count++] = value;
    else if (values[slot] && strcmp(values[slot], value) != 0)
      return fail(error, ERROR_INPUT, "%s is given twice; keep one", option_in(command, slot)->name);
    values[slot] = value;
  }
  return fill(command, values, arena, options, error);
}

#include "commands/common/command.h"
#include "commands/example/examples.h"

#include <stdio.h>
#include <string.h>

// The length of a case's name; 0 for a file that a case reads.
static int name_length(const Example *example) {
  const char *dot = strrchr(example->file, '.');
  return dot && strcmp(dot, ".yaml") == 0 ? (int)(dot - example->file) : 0;
}

static void list_cases(void) {
  static const char title_key[] = "\ntitle: ";
  for (const Example *example = examples; example->file; example++) {
    if (name_length(example) == 0)
      continue;
    const char *title = strstr(example->text, title_key);
    title = title ? title + strlen(title_key) : "";
    int length = (int)strcspn(title, "\n");
    int quotes = length > 1 && (*title == '"' || *title == '\'');
    printf("%-26.*s %.*s\n", name_length(example), example->file, length - 2 * quotes, title + quotes);
  }
}

static bool is_named(const Example *example, const char *name) {
  size_t length = name_length(example);
  return strcmp(example->file, name) == 0 ||
         (length > 0 && strlen(name) == length && strncmp(example->file, name, length) == 0);
}

static void print_example(const Example *example) {
  fputs(example->text, stdout);
  for (const Example *other = examples; other->file; other++)
    if (name_length(example) > 0 && name_length(other) == 0 && strstr(example->text, other->file))
      fprintf(stderr, "note: this case reads another file; get it with: lamella example %s > %s\n",
              other->file, other->file);
}

static bool run(const Options *options, Error *error) {
  if (!options->operand) {
    list_cases();
    return true;
  }
  for (const Example *example = examples; example->file; example++) {
    if (is_named(example, options->operand)) {
      print_example(example);
      return true;
    }
  }
  return fail(error, ERROR_INPUT, "there is no example \"%s\"; lamella example lists them", options->operand);
}

const Command command_example = {
    .name = "example",
    .operand = "[NAME]",
    .purpose = "list the shipped cases, or print one to start from",
    .run = run,
};

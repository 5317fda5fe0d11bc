// libFuzzer target for the case reader. An input is a case, then any number of lines "#@PATH=VALUE" for
// --set. Whatever is accepted must be sound, and must print as cases that read back the same.
#include "api/full_format.h"
#include "case/notes.h"
#include "case/reading.h"
#include "schema/path.h"
#include "schema/understood.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void expect(bool holds, const char *what) {
  if (holds)
    return;
  fprintf(stderr, "%s\n", what);
  abort();
}

// Such inputs are passed over, so that the fuzzer opens no files.
static bool names_a_file(const Node *node) {
  bool found =
      node->key && (strstr(node->key, "file") || strstr(node->key, "table") || strstr(node->key, "tests"));
  for (int i = 0; i < node->count && !found; i++)
    found = names_a_file(&node->children[i]);
  return found;
}

static void check_geometry(const Case *input) {
  expect(input->beam.hinge_length > 0 && input->monitor >= 0 && input->monitor <= input->beam.length, "beam");
  for (int i = 0; i < input->reinforcement_count; i++) {
    const Reinforcement *piece = &input->reinforcements[i];
    expect(piece->area > 0 && piece->perimeter > 0 && isfinite(piece->height + piece->cut.width), "size");
    expect(piece->from >= 0 && piece->from < piece->to && piece->to <= input->beam.length, "stretch");
  }
}

static void check_printed(const char *text, const Reading *original, Arena *arena) {
  Document document;
  Reading reading;
  Error error = {.message = "nothing was printed"};
  expect(text && document_parse(text, strlen(text), "fuzz.yaml", full_format(), arena, &document, &error) &&
             case_resolve(&document, arena, &reading, &error),
         error.message);
  json_t *before = reading_json(original);
  json_t *after = reading_json(&reading);
  expect(before && json_equal(before, after), "the printed case reads back as another");
  json_decref(before);
  json_decref(after);
}

static bool read_input(char *bytes, size_t size, Arena *arena, Reading *reading, Error *error) {
  char *options = memmem(bytes, size, "\n#@", 3);
  Document document;
  if (!document_parse(bytes, options ? (size_t)(options - bytes) : size, "fuzz.yaml", full_format(), arena,
                      &document, error))
    return false;
  for (char *line; (line = strsep(&options, "\n"));)
    if (strncmp(line, "#@", 2) == 0 && !document_assign(&document, line + 2, error))
      return false;
  if (names_a_file(&document.root))
    return fail(error, ERROR_INPUT, "passed over");
  return case_resolve(&document, arena, reading, error);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Arena arena = {0};
  Reading reading = {0};
  Error error = {0};
  char *bytes = ARENA_NEW(&arena, char, size + 1);
  if (read_input(memcpy(bytes, data, size), size, &arena, &reading, &error)) {
    check_geometry(case_of(&reading));
    check_printed(case_yaml(&reading, &arena), &reading, &arena);
    check_printed(document_print(&reading.document, &arena), &reading, &arena);
  } else {
    json_t *message = json_string(error.message);
    expect(error.kind == ERROR_INPUT && *error.message && message, "refused without a readable reason");
    json_decref(message);
  }
  arena_free(&arena);
  return 0;
}

// Reading a shipped case with changes, for the tests of the reader.
#pragma once

#include "api/full_format.h"
#include "case/reading.h"
#include "schema/fingerprint.h"
#include "schema/path.h"
#include "within.h"

#include <stdlib.h>
#include <string.h>

#define NSM "cases/nsm-15m-static.yaml"
#define BLAST "cases/nsm-15m-blast.yaml"
#define PLATE "cases/plate-end-stresses.yaml"
#define SET(...) ((const char *const[]){__VA_ARGS__, NULL})

static Arena arena;
static Document document;
static Reading reading;
static Error error;

static inline int free_case(void **state) {
  (void)state;
  arena_free(&arena);
  return 0;
}

static inline bool try_case(const char *path, const char *const *assignments) {
  bool done = document_load(path, full_format(), &arena, &document, &error);
  for (; done && assignments && *assignments; assignments++)
    done = document_assign(&document, *assignments, &error);
  return done && case_resolve(&document, &arena, &reading, &error);
}

static inline bool try_text(const char *text) {
  return document_parse(text, strlen(text), "typed.yaml", full_format(), &arena, &document, &error) &&
         case_resolve(&document, &arena, &reading, &error);
}

static inline const Case *accept_case(const char *path, const char *const *assignments) {
  if (!try_case(path, assignments))
    fail_msg("%s", error.message);
  return case_of(&reading);
}

static inline void assert_holds(const char *text, const char *part) {
  if (!strstr(text, part))
    fail_msg("'%s' is not in: %s", part, text);
}

static inline void assert_refused(bool accepted, const char *part) {
  if (accepted)
    fail_msg("accepted, where the message should be: %s", part);
  assert_int_equal(error.kind, ERROR_INPUT);
  assert_holds(error.message, part);
}

static inline uint64_t fingerprint(void) {
  uint64_t value = 0;
  assert_true(reading_fingerprint(&reading, &value, &error));
  return value;
}

// The schema and the reference page must match the table of keys. With --update this rewrites them.
#include "api/full_format.h"
#include "base/text.h"
#include "case/reference_page.h"
#include "case_fixture.h"
#include "schema/json_schema.h"

static bool updating;

// What follows `marker` in the file is generated; without a marker, all of it.
static void check_current(const char *path, const char *marker, bool (*write)(FILE *, const Key *)) {
  Text old;
  assert_true(text_read(path, MAX_CASE_BYTES, &arena, &old, &error));
  const char *generated = strstr(old.bytes, marker);
  assert_non_null(generated);
  char *current = NULL;
  size_t size = 0;
  FILE *file = updating ? fopen(path, "w") : open_memstream(&current, &size);
  assert_non_null(file);
  fwrite(old.bytes, 1, (size_t)(generated - old.bytes) + strlen(marker), file);
  assert_true(write(file, full_format()));
  assert_int_equal(fclose(file), 0);
  bool same = updating || (current && strcmp(current, old.bytes) == 0);
  free(current);
  if (!same)
    fail_msg("%s is out of date: run build/test_key_documents --update in the project's folder", path);
}

static void schema_is_current(void **state) {
  (void)state;
  check_current("docs/case.schema.json", "", json_schema_write);
}

static void reference_is_current(void **state) {
  (void)state;
  check_current("docs/case-reference.md", "--update`. -->\n", reference_page_write);
}

static void check_table(const Key *form) {
  if (form->item)
    check_table(form->item);
  for (const Key *key = form->keys; key && key->name; key++) {
    if (!key->help || strchr(key->help, '|') || (key->required && key->fallback) ||
        (key_is_selected(key) && !form->selector))
      fail_msg("the key '%s' needs help without a |, no default if required, and a selector for `only`",
               key->name);
    check_table(key);
  }
}

static void every_key_is_well_declared(void **state) {
  (void)state;
  check_table(full_format());
}

int main(int count, char **arguments) {
  updating = count > 1 && strcmp(arguments[1], "--update") == 0;
  const struct CMUnitTest tests[] = {cmocka_unit_test(schema_is_current),
                                     cmocka_unit_test(reference_is_current),
                                     cmocka_unit_test(every_key_is_well_declared)};
  return cmocka_run_group_tests(tests, NULL, free_case);
}

#include "results/csv.h"
#include "results/series.h"
#include "within.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static char folder[] = "/tmp/lamella-test-XXXXXX";

static int enter_folder(void **state) {
  (void)state;
  return mkdtemp(folder) ? chdir(folder) : -1;
}

// Fails if a test has left anything behind.
static int leave_folder(void **state) {
  (void)state;
  return rmdir(folder);
}

static void assert_content_and_remove(const char *path, const char *expected) {
  char text[256] = "";
  FILE *stream = fopen(path, "r");
  assert_non_null(stream);
  assert_true(fread(text, 1, sizeof text - 1, stream) > 0);
  fclose(stream);
  assert_string_equal(text, expected);
  unlink(path);
}

static void write_cell(const char *path, const char *text) {
  Csv csv;
  Error error;
  assert_true(csv_open(&csv, path, true, &error));
  csv_text(&csv, text);
  assert_true(csv_close(&csv, &error));
}

static void text_stays_text(void **state) {
  (void)state;
  static const char *const cells[][2] = {
      {"plain", "plain"}, {"=1+1", "'=1+1"},  {" +1", "' +1"},        {"@A1", "'@A1"},
      {"-A1", "'-A1"},    {"a,b", "\"a,b\""}, {"a\"b", "\"a\"\"b\""}, {"a;=1", "\"a;'=1\""},
  };
  for (size_t index = 0; index < COUNT(cells); index++) {
    write_cell("a.csv", cells[index][0]);
    assert_content_and_remove("a.csv", cells[index][1]);
  }
}

static void numbers_are_short_and_exact(void **state) {
  (void)state;
  Csv csv;
  Error error;
  assert_true(csv_open(&csv, "a.csv", false, &error));
  const double numbers[] = {0.1, 0.1 + 0.2, -2.5e-20, NAN, -0.0, 200};
  for (size_t index = 0; index < COUNT(numbers); index++)
    csv_number(&csv, numbers[index]);
  csv_end_row(&csv);
  assert_true(csv_close(&csv, &error));
  assert_content_and_remove("a.csv", "0.1,0.30000000000000004,-2.5e-20,,0,200\n");
}

static void an_output_has_one_writer_before_and_after_publishing(void **state) {
  (void)state;
  Output first, second;
  Error error;
  assert_true(output_claim(&first, "a.h5", false, &error));
  assert_false(output_claim(&second, "a.h5", true, &error));
  assert_true(output_publish(&first, &error));
  assert_false(output_claim(&second, "./a.h5", true, &error));
  output_release(&first, false);
  assert_true(output_claim(&second, "a.h5", true, &error));
  output_release(&second, false);
  assert_int_equal(unlink("a.h5"), 0);
}

static void a_link_is_kept_and_a_pipe_is_no_result(void **state) {
  (void)state;
  write_cell("a.csv", "old");
  assert_int_equal(symlink("a.csv", "link.csv"), 0);
  write_cell("link.csv", "new");
  assert_content_and_remove("a.csv", "new");
  unlink("link.csv");

  Output output;
  Error error;
  assert_int_equal(mkfifo("pipe", 0600), 0);
  assert_false(output_claim(&output, "pipe", true, &error));
  unlink("pipe");
}

static void rows_read_back_across_chunks_and_early_writes(void **state) {
  (void)state;
  enum { WIDTH = 1000, ROWS = 100 };
  Output output;
  Hdf5File file;
  Series series;
  Error error;
  assert_true(output_claim(&output, "a.h5", false, &error));
  assert_true(hdf5_create(&file, &output, "run", &error));
  series_create_array(&series, &file, "/group/rows", "1", H5T_NATIVE_DOUBLE, 1, &(hsize_t){WIDTH});
  assert_in_range(series.capacity, 2, ROWS / 3);
  double row[WIDTH] = {0};
  for (int index = 0; index < ROWS; index++) {
    row[0] = row[WIDTH - 1] = index;
    series_append(&series, row);
    if (index % 41 == 0)
      series_write(&series);
  }
  series_write(&series);
  for (int index = 0; index < ROWS; index++) {
    series_read(&series, index, 1, row);
    assert_true(row[0] == index && row[WIDTH - 1] == index);
  }
  series_close(&series);
  assert_true(hdf5_close(&file, &error));
  output_release(&output, false);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(text_stays_text),
      cmocka_unit_test(numbers_are_short_and_exact),
      cmocka_unit_test(an_output_has_one_writer_before_and_after_publishing),
      cmocka_unit_test(a_link_is_kept_and_a_pipe_is_no_result),
      cmocka_unit_test(rows_read_back_across_chunks_and_early_writes),
  };
  return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}

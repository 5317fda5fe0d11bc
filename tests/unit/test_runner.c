#include "batch/runner.h"
#include "within.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { JOBS = 50 };

typedef struct {
  char folder[64], output[96];
  int calls, failing_job;
  Jobs jobs;
  Error error;
} Fixture;

// Job n gives n + 1 copies of its number.
static bool repeat_number(void *context, int job, Bytes *answer, Error *error) {
  Fixture *fixture = context;
  if (job == fixture->failing_job)
    return (fail)(error, ERROR_SYSTEM, "stopped"); // in brackets, as cmocka has a macro of this name
  fixture->calls++;
  for (int i = 0; i <= job; i++)
    assert_true(bytes_append(answer, &job, sizeof job, error));
  return true;
}

static int set_up(void **state) {
  Fixture *fixture = *state = calloc(1, sizeof *fixture);
  snprintf(fixture->folder, sizeof fixture->folder, "/tmp/lamella-runner-XXXXXX");
  assert_non_null(mkdtemp(fixture->folder));
  snprintf(fixture->output, sizeof fixture->output, "%s/out.h5", fixture->folder);
  fixture->failing_job = -1;
  fixture->jobs = (Jobs){
      .count = JOBS, .context = fixture, .run = repeat_number, .fingerprint = 7, .output = fixture->output};
  return 0;
}

// Fails if a run left anything behind but its result.
static int tear_down(void **state) {
  Fixture *fixture = *state;
  int status = unlink(fixture->output);
  status |= rmdir(fixture->folder);
  free(fixture);
  return status;
}

static void finish(Fixture *fixture, int expected_calls) {
  Runner *runner = NULL;
  Bytes answer = {0};
  Error *error = &fixture->error;
  fixture->calls = 0;
  fixture->failing_job = -1;
  assert_true(runner_run(&fixture->jobs, &runner, error));
  assert_int_equal(fixture->calls, expected_calls);
  assert_int_equal(runner_resumed(runner), JOBS - expected_calls);
  for (int job = 0; job < JOBS; job++) {
    assert_true(runner_answer(runner, job, &answer, error));
    assert_int_equal(answer.size, (size_t)(job + 1) * sizeof job);
    assert_memory_equal(answer.data + answer.size - sizeof job, &job, sizeof job);
  }
  Hdf5File file = {0};
  assert_true(hdf5_create(&file, runner_output(runner), "study", error));
  assert_true(runner_archive(runner, &file, error) && hdf5_close(&file, error));
  assert_true(runner_publish(runner, error));
  runner_free(runner);
  bytes_free(&answer);
}

static void expect_failure(Fixture *fixture, const char *words) {
  Runner *runner = NULL;
  assert_false(runner_run(&fixture->jobs, &runner, &fixture->error));
  assert_non_null(strstr(fixture->error.message, words));
  runner_free(runner);
}

static void stop_at(Fixture *fixture, int job) {
  fixture->failing_job = job;
  expect_failure(fixture, "stopped");
}

static void resume_runs_only_what_is_left(void **state) {
  Fixture *fixture = *state;
  stop_at(fixture, 20);
  expect_failure(fixture, "--resume");
  fixture->jobs.resume = true;
  finish(fixture, JOBS - 20);
  finish(fixture, 0);
}

static void a_torn_journal_loses_one_answer(void **state) {
  Fixture *fixture = *state;
  stop_at(fixture, 20);
  char pattern[128];
  snprintf(pattern, sizeof pattern, "%s.work/journal-*", fixture->output);
  glob_t found;
  assert_int_equal(glob(pattern, 0, NULL, &found), 0);
  FILE *journal = fopen(found.gl_pathv[0], "r+b");
  assert_int_equal(fseek(journal, -3, SEEK_END), 0);
  assert_int_equal(fputc('x', journal), 'x');
  assert_int_equal(fclose(journal), 0);
  globfree(&found);
  fixture->jobs.resume = true;
  finish(fixture, JOBS - 19);
}

static void expect_refusal_when_changed(Fixture *fixture) {
  fixture->jobs.fingerprint++;
  expect_failure(fixture, "cannot resume");
  fixture->jobs.fingerprint--;
}

static void changed_jobs_are_refused_and_nothing_is_lost(void **state) {
  Fixture *fixture = *state;
  fixture->jobs.resume = true;
  stop_at(fixture, 20);
  expect_refusal_when_changed(fixture);
  finish(fixture, JOBS - 20);
  expect_refusal_when_changed(fixture);
  finish(fixture, 0);
}

static void a_forced_run_can_be_resumed_over_the_old_result(void **state) {
  Fixture *fixture = *state;
  finish(fixture, JOBS);
  expect_failure(fixture, "--force");
  fixture->jobs.fingerprint++;
  fixture->jobs.force = true;
  stop_at(fixture, 5);
  fixture->jobs.force = false;
  fixture->jobs.resume = true;
  finish(fixture, JOBS - 5);
}

static void a_second_run_on_one_output_is_refused(void **state) {
  Fixture *fixture = *state;
  Runner *first = NULL;
  assert_true(runner_run(&fixture->jobs, &first, &fixture->error));
  fixture->jobs.force = true;
  expect_failure(fixture, "another run");
  runner_free(first);
  fixture->jobs.resume = true;
  finish(fixture, 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_setup_teardown(resume_runs_only_what_is_left, set_up, tear_down),
      cmocka_unit_test_setup_teardown(a_torn_journal_loses_one_answer, set_up, tear_down),
      cmocka_unit_test_setup_teardown(changed_jobs_are_refused_and_nothing_is_lost, set_up, tear_down),
      cmocka_unit_test_setup_teardown(a_forced_run_can_be_resumed_over_the_old_result, set_up, tear_down),
      cmocka_unit_test_setup_teardown(a_second_run_on_one_output_is_refused, set_up, tear_down),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "mesh/axis.h"
#include "within.h"

#include <locale.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include <dlfcn.h>

typedef struct {
  double *x;
  int count;
} Nodes;

static Arena arena;

static Nodes mesh(AxisRequest request) {
  Nodes nodes = {0};
  Error error = {0};
  if (!axis_mesh(&request, &arena, &nodes.x, &nodes.count, &error))
    fail_msg("%s", error.message);
  return nodes;
}

// A plate from 400 mm to `end` on a 3 m beam, in units of `unit` mm, seen from either end.
static Nodes plated_beam(double end, double unit, bool mirrored) {
  double left = (mirrored ? 3000 - end : 400) / unit, right = (mirrored ? 2600 : end) / unit;
  double stations[] = {0, left, 1000 / unit, 2000 / unit, right, 3000 / unit};
  SizeBound bounds[] = {{left, left, 4 / unit}, {right, right, 4 / unit}, {left, right, 90 / unit}};
  return mesh((AxisRequest){stations, 6, bounds, 3, 1.5, 250 / unit});
}

static void even_division_needs_no_gmsh(void **state) {
  (void)state;
  double stations[] = {0, 745, 1490, 2235};
  SizeBound loose = {745, 745, 200};
  Nodes nodes = mesh((AxisRequest){stations, 4, &loose, 1, 1, 2235.0 / 12});
  assert_int_equal(nodes.count, 13);
  for (int i = 0; i < 13; i++)
    assert_near(nodes.x[i], i * 2235.0 / 12, 1e-9);
  assert_null(dlopen("libgmsh.so", RTLD_LAZY | RTLD_NOLOAD));
}

static void starting_gmsh_leaves_the_process_as_it_was(void **state) {
  (void)state;
  char home[] = "/tmp/lamella-home-XXXXXX";
  assert_non_null(mkdtemp(home));
  setenv("HOME", home, 1);
  setenv("PATH", "/usr/bin", 1);
  unsetenv("PYTHONPATH");
  struct sigaction before, after;
  sigaction(SIGINT, NULL, &before);
  plated_beam(2600, 1, false);
  sigaction(SIGINT, NULL, &after);
  assert_true(before.sa_handler == after.sa_handler);
  assert_string_equal(setlocale(LC_ALL, NULL), "C");
  assert_string_equal(getenv("PATH"), "/usr/bin");
  assert_null(getenv("PYTHONPATH"));
  assert_int_equal(rmdir(home), 0);
}

static void elements_keep_their_bounds_without_waste(void **state) {
  (void)state;
  double stations[] = {0, 400, 3000};
  SizeBound bounds[] = {{400, 400, 2}, {900, 1500, 20}, {2222, 2222, 5}};
  Nodes nodes = mesh((AxisRequest){stations, 3, bounds, 3, 1, 300});
  for (int i = 1; i < nodes.count; i++) {
    double allowed = 300;
    for (int j = 0; j < 3; j++) {
      double distance = fmax(0, fmax(bounds[j].from - nodes.x[i], nodes.x[i - 1] - bounds[j].to));
      allowed = fmin(allowed, bounds[j].size + distance);
    }
    assert_true(nodes.x[i] - nodes.x[i - 1] < 1.005 * allowed);
    assert_true(nodes.x[i] - nodes.x[i - 1] > 0.6 * allowed);
  }
  assert_true(nodes.x[8] == 400); // 2 + 4 + ... + 256 is the first such sum above 400
}

static void mirrored_requests_give_mirrored_nodes(void **state) {
  (void)state;
  for (int end = 2300; end <= 2600; end += 300) {
    Nodes one = plated_beam(end, 1, false), other = plated_beam(end, 1, true);
    assert_int_equal(one.count, other.count);
    for (int i = 0; i < one.count; i++)
      assert_near(one.x[i] + other.x[one.count - 1 - i], 3000, 1e-10);
  }
}

static void units_and_earlier_requests_change_nothing(void **state) {
  (void)state;
  Nodes first = plated_beam(2450, 1, false);
  for (int i = 0; i < 100; i++) { // more than the cache holds
    Nodes metric = plated_beam(2100 + 7 * i, 1, false), inches = plated_beam(2100 + 7 * i, 25.4, false);
    assert_int_equal(metric.count, inches.count);
    for (int j = 0; j < metric.count; j++)
      assert_near(metric.x[j], 25.4 * inches.x[j], 1e-10);
  }
  plated_beam(2451, 1, false);
  Nodes again = plated_beam(2450, 1, false);
  assert_int_equal(first.count, again.count);
  assert_memory_equal(first.x, again.x, (size_t)first.count * sizeof(double));
}

static void an_absurd_size_is_refused(void **state) {
  (void)state;
  double stations[] = {0, 3000};
  SizeBound bound = {100, 2000, 1e-6};
  Nodes nodes;
  Error error = {0};
  assert_false(
      axis_mesh(&(AxisRequest){stations, 2, &bound, 1, 1, 300}, &arena, &nodes.x, &nodes.count, &error));
  assert_int_equal(error.kind, ERROR_INPUT);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(even_division_needs_no_gmsh),
      cmocka_unit_test(starting_gmsh_leaves_the_process_as_it_was),
      cmocka_unit_test(elements_keep_their_bounds_without_waste),
      cmocka_unit_test(mirrored_requests_give_mirrored_nodes),
      cmocka_unit_test(units_and_earlier_requests_change_nothing),
      cmocka_unit_test(an_absurd_size_is_refused),
  };
  int failures = cmocka_run_group_tests(tests, NULL, NULL);
  arena_free(&arena);
  return failures;
}

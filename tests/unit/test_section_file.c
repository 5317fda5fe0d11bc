#include "mesh/section_file.h"
#include "within.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define OCC "SetFactory(\"OpenCASCADE\");\n"
#define RECTANGLE OCC "Rectangle(1) = {0, 0, 0, 100, 200};\nPhysical Surface(\"timber\") = {1};\n"
#define MESH_HEAD "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n2 7 \"oak\"\n$EndPhysicalNames\n"
#define MESH_NODES                                                                                           \
  "$Nodes\n8\n1 0 0 0\n2 60 0 0\n3 60 90 0\n4 0 90 0\n5 30 0 0\n6 60 45 0\n7 30 99 0\n8 0 45 0\n$EndNodes\n"
#define QUADRANGLE MESH_HEAD MESH_NODES "$Elements\n1\n1 3 2 7 1 1 2 3 4\n$EndElements\n"

static Arena arena;
static SectionMesh mesh;
static Error error;

static void write_file(const char *name, const char *text) {
  FILE *file = fopen(name, "w");
  assert_non_null(file);
  fputs(text, file);
  fclose(file);
}

static bool read_text(const char *name, const char *text, double unit) {
  write_file(name, text);
  bool done = section_file_read(name, unit, &arena, &mesh, &error);
  unlink(name);
  return done;
}

static void accept(const char *name, const char *text, double unit) {
  if (!read_text(name, text, unit))
    fail_msg("%s", error.message);
}

static void refuse(const char *name, const char *text, const char *cause) {
  assert_false(read_text(name, text, 1));
  assert_int_equal(error.kind, ERROR_INPUT);
  if (!strstr(error.message, cause))
    fail_msg("'%s' lacks '%s'", error.message, cause);
}

// The area, and its second moment about the lowest point of the section.
static void assert_region(const char *name, double area, double second_moment, double tolerance) {
  double sums[2] = {0};
  for (const Triangle *t = mesh.triangles; t < mesh.triangles + mesh.triangle_count; t++) {
    const double *x = t->across, *y = t->height;
    double piece = fabs((x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0])) / 2;
    piece *= strcmp(mesh.region_names[t->region], name) == 0;
    sums[0] += piece;
    sums[1] += piece * (pow(y[0] + y[1], 2) + pow(y[1] + y[2], 2) + pow(y[2] + y[0], 2)) / 12;
  }
  assert_near(sums[0] / area, 1, tolerance);
  if (!isnan(second_moment))
    assert_near(sums[1] / second_moment, 1, tolerance);
}

static void a_script_is_scaled_and_moved_to_its_soffit(void **state) {
  (void)state;
  accept(
      "tee.geo",
      "\xEF\xBB\xBF// System \"in a comment\";\r\n" OCC "b = 1.e-1; h() = {2E-1, .05}; /* metres\n */\n"
      "Macro Flange\nRectangle(2) = {-b, 1 + h(0), 0, 3 * b, h[1]};\nReturn\n"
      "For i In {1:1}\nIf (i == 1)\nRectangle(i) = {0, 1, 0, b, h(0)};\nEndIf\nEndFor\nCall Flange;\n"
      "Mesh.MeshSizeMax = 1e-9;\nPhysical Surface(\"\xC3\xA2me v1\", 4) = {1};\nPhysical Surface(9) = {2};",
      1000);
  assert_near(mesh.width, 300, 1e-4);
  assert_near(mesh.depth, 250, 1e-4);
  assert_region("\xC3\xA2me v1", 100 * 200, 100 * pow(200, 3) / 3, 1e-6);
  assert_region("9", 300 * 50, 300 * (pow(250, 3) - pow(200, 3)) / 3, 1e-6);
}

static void curved_outlines_are_within_a_thousandth(void **state) {
  (void)state;
  double log_area = M_PI * (100 * 100 - 90 * 90), bar_area = M_PI * 8 * 8;
  accept("tube.geo",
         OCC "Disk(1) = {0, 0, 0, 100}; Disk(2) = {0, 0, 0, 90}; Disk(4) = {0, -50, 0, 8};\n"
             "BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};\n"
             "Physical Surface(\"log\") = {3}; Physical Surface(\"bar\") = {4};\n",
         1);
  assert_region("log", log_area, M_PI / 4 * (1e8 - pow(90, 4)) + log_area * 1e4, 1e-3);
  assert_region("bar", bar_area, M_PI / 4 * pow(8, 4) + bar_area * 2500, 1e-3);
  accept(
      "ellipse.geo",
      "Point(1) = {0, 0, 0, 500}; Point(2) = {40, 0, 0}; Point(3) = {0, 100, 0}; Point(4) = {0, -100, 0};\n"
      "Ellipse(1) = {4, 1, 3, 2}; Ellipse(2) = {2, 1, 3, 3}; Line(3) = {3, 4};\n"
      "Curve Loop(1) = {1:3}; Plane Surface(1) = {1}; Recombine Surface{1};\n"
      "Physical Surface(\"half\") = {1}; Mesh 2;\n",
      1);
  assert_region("half", M_PI * 2000, M_PI * 2000 * 1.25e4, 1e-3);
}

static void quadrangles_of_either_order_are_read(void **state) {
  (void)state;
  accept("linear.msh", QUADRANGLE, 1);
  assert_region("oak", 60 * 90, 60 * pow(90, 3) / 3, 1e-6);
  accept("linear.MSH", QUADRANGLE, 25.4);
  assert_near(mesh.depth, 90 * 25.4, 1e-3);
  accept("arched.msh", MESH_HEAD MESH_NODES "$Elements\n1\n1 16 2 7 1 1 2 3 4 5 6 7 8\n$EndElements\n", 1);
  assert_region("oak", 60 * 90 + 60 * 9 * 2.0 / 3, NAN, 1e-3);
  accept("dart.msh",
         MESH_HEAD "$Nodes\n4\n1 0 0 0\n2 10 5 0\n3 20 0 0\n4 10 20 0\n$EndNodes\n"
                   "$Elements\n1\n1 3 2 7 1 1 2 3 4\n$EndElements\n",
         1);
  assert_region("oak", 200 - 50, NAN, 1e-6);
}

static void a_script_cannot_reach_outside(void **state) {
  (void)state;
  refuse("s.geo", RECTANGLE "System \"touch made\";\n", "s.geo:4: 'System'");
  refuse("s.geo", RECTANGLE "SystemCall \"touch made\";\n", "'SystemCall'");
  refuse("s.geo", RECTANGLE "Printf(\"x\") > \"made\";\n", "'Printf'");
  refuse("s.geo", RECTANGLE "Save \"made\";\n", "'Save'");
  refuse("s.geo", RECTANGLE "Include \"other.geo\";\n", "'Include'");
  refuse("s.geo", RECTANGLE "Merge \"other.geo\";\n", "'Merge'");
  refuse("s.geo", RECTANGLE "General.LogFileName = \"made\";\n", "'General'");
  refuse("s.geo", RECTANGLE "Mesh.ScalingFactor = 1000;\n", "'ScalingFactor'");
  refuse("s.geo", RECTANGLE "System = 1; System \"touch made\";\n", "s.geo:4:");
  accept("s.geo", RECTANGLE "If (0) Physical Surface(\" EndIf System 'touch made'; \") = {1}; EndIf\n", 1);
  refuse("s.msh", "System \"touch made\";\n", "$MeshFormat");
  refuse("s.py", RECTANGLE, ".geo");
  write_file("s.msh.opt", "System \"touch made\";\n");
  accept("s.msh", QUADRANGLE "System \"touch made\";\n", 1);
  unlink("s.msh.opt");
  assert_int_not_equal(access("made", F_OK), 0);
}

static void faulty_sections_are_explained(void **state) {
  (void)state;
  refuse("f.geo", "", "no surface");
  refuse("f.geo", "b = 1;\n\nPoint(1) = {0, b b};\n", "f.geo:3: syntax error (b)");
  refuse("f.geo", "Point(1) = {0, depth, 0};\n", "f.geo:1: 'depth'");
  refuse("f.geo", "Physical Surface(\"timber) = {1};\n", "closing quote");
  refuse("f.geo", RECTANGLE "Disk(2) = {300, 0, 0, 9};\n", "surface 2 is in no physical surface");
  refuse("f.geo", RECTANGLE "Physical Surface(\"oak\") = {1};\n", "several");
  refuse("f.geo", RECTANGLE "Disk(2) = {50, 30, 0, 4}; Physical Surface(\"bar\") = {2};\n", "overlap");
  refuse("f.geo", RECTANGLE "Rotate {{0, 1, 0}, {0, 0, 0}, 1} {Surface{1};}\n", "x-y plane");
  refuse("f.msh", MESH_HEAD "$Nodes\n8\n1 0 0 0\n2 60", "cut short");
  refuse("f.msh", MESH_HEAD MESH_NODES "$Elements\n1\n1 3 2 7 1 1 2 3 44\n$EndElements\n", "f.msh");
  assert_false(section_file_read("absent.geo", 1, &arena, &mesh, &error));
  assert_non_null(strstr(error.message, "absent.geo"));
}

int main(void) {
  char folder[] = "/tmp/lamella-section-XXXXXX";
  if (!mkdtemp(folder) || chdir(folder) != 0)
    return 1;
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_script_is_scaled_and_moved_to_its_soffit),
      cmocka_unit_test(curved_outlines_are_within_a_thousandth),
      cmocka_unit_test(quadrangles_of_either_order_are_read),
      cmocka_unit_test(a_script_cannot_reach_outside),
      cmocka_unit_test(faulty_sections_are_explained),
  };
  int failures = cmocka_run_group_tests(tests, NULL, NULL);
  arena_free(&arena);
  return failures + (rmdir(folder) != 0);
}

#include "mesh/section_file.h"

#include "base/text.h"
#include "mesh/triangulation.h"

#include <errno.h>
#include <fcntl.h>
#include <locale.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MEGABYTE = 1 << 20, LARGEST_SCRIPT_MB = 1, LARGEST_MESH_MB = 64, MOST_SECONDS = 10, MOST_MB = 1024 };
enum { SCAN_LINES = 256 };
static const double HARMLESS_OVERLAP = 2e-4; // of the area: curved outlines that touch are cut differently

// A study reads its case once for each sample.
static struct {
  Arena arena;
  const char *bytes;
  size_t size;
  bool is_script;
  Triangulation *triangulation;
} latest;

static bool has_extension(const char *path, const char *extension) {
  const char *dot = strrchr(path, '.');
  return dot && strcasecmp(dot, extension) == 0;
}

static bool read_bytes(const char *path, int limit_mb, Arena *arena, Text *file, Error *error) {
  struct stat status;
  if (stat(path, &status) != 0)
    return fail(error, ERROR_INPUT, "%s: %s", path, strerror(errno));
  if (!S_ISREG(status.st_mode) || status.st_size > (off_t)limit_mb * MEGABYTE)
    return fail(error, ERROR_INPUT, "%s: it must be an ordinary file of at most %d MB", path, limit_mb);
  *file = (Text){.bytes = ARENA_NEW(arena, char, status.st_size + 1), .size = (size_t)status.st_size};
  if (!file->bytes)
    return fail_out_of_memory(error);
  FILE *stream = fopen(path, "rb");
  if (!stream)
    return fail(error, ERROR_INPUT, "%s: %s", path, strerror(errno));
  file->size = fread(file->bytes, 1, file->size, stream);
  bool failed = ferror(stream);
  (void)fclose(stream);
  return !failed || fail(error, ERROR_SYSTEM, "%s: cannot be read", path);
}

static bool is_binary_mesh(const char *bytes) {
  const char *version = strchr(bytes, '\n'), *flag = version ? strchr(version, ' ') : NULL;
  return *bytes == '$' && flag && flag[1] == '1';
}

// Gmsh goes by a file's first line, and runs as a script whatever it does not recognise.
static bool prepare_mesh(const char *path, Text file, Arena *arena, SectionSource *source, Error *error) {
  if (!is_binary_mesh(file.bytes) && !text_decode(file.bytes, file.size, path, arena, &file, error))
    return false;
  size_t blank = strspn(file.bytes, " \t\n");
  if (strncmp(file.bytes + blank, "$MeshFormat", strlen("$MeshFormat")) != 0)
    return fail(error, ERROR_INPUT, "%s:1: a .msh file starts with $MeshFormat; save it as MSH 2 or 4", path);
  if (!memmem(file.bytes, file.size, "$EndElements", strlen("$EndElements")))
    return fail(error, ERROR_INPUT, "%s: it has no elements, or is cut short; mesh and save it again", path);
  *source = (SectionSource){path, file.bytes + blank, file.size - blank, NULL};
  return true;
}

static bool prepare_script(const char *path, Text file, Arena *arena, SectionSource *source, Error *error) {
  GeoScript *script = ARENA_NEW(arena, GeoScript, 1);
  if (!script)
    return fail_out_of_memory(error);
  if (!text_decode(file.bytes, file.size, path, arena, &file, error) ||
      !geo_script_rewrite(file.bytes, path, arena, script, error))
    return false;
  *source = (SectionSource){path, script->text, script->size, script};
  return true;
}

static void lower_limit(int resource, rlim_t value) {
  struct rlimit limit;
  if (getrlimit(resource, &limit) == 0 && limit.rlim_cur > value)
    (void)setrlimit(resource, &(struct rlimit){value, value});
}

// Silent, bounded, and free of the handlers of PETSc and MPI, which would take a crash for the program's.
static void confine_child(void) {
  for (int number = 1; number < NSIG; number++)
    (void)signal(number, SIG_DFL);
  int nowhere = open("/dev/null", O_RDWR | O_CLOEXEC);
  for (int stream = 0; stream < 3 && nowhere >= 0; stream++)
    (void)dup2(nowhere, stream);
  (void)setlocale(LC_ALL, "C");
  char pages[64] = "";
  if (read(open("/proc/self/statm", O_RDONLY | O_CLOEXEC), pages, sizeof pages - 1) > 0)
    lower_limit(RLIMIT_AS, strtoul(pages, NULL, 10) * (rlim_t)getpagesize() + (rlim_t)MOST_MB * MEGABYTE);
  lower_limit(RLIMIT_CPU, MOST_SECONDS);
  lower_limit(RLIMIT_CORE, 0);
}

static bool triangulate_in_child(const SectionSource *source, Triangulation *shared, Error *error) {
  const Gmsh *gmsh = gmsh_library_load(error);
  if (!gmsh)
    return false;
  pid_t child = fork();
  if (child < 0)
    return fail(error, ERROR_SYSTEM, "cannot start a process for Gmsh: %s", strerror(errno));
  if (child == 0) {
    confine_child();
    shared->finished = triangulate(gmsh, source, shared);
    _exit(0);
  }
  while (waitpid(child, NULL, 0) < 0 && errno == EINTR)
    continue;
  if (shared->finished)
    return true;
  if (shared->error.kind != ERROR_NONE)
    return fail(error, shared->error.kind, "%s", shared->error.message);
  return fail(error, ERROR_INPUT,
              "%s: Gmsh crashed on this file, or needed more than %d s or %d MB; look for an endless loop or "
              "damage by opening it in Gmsh",
              source->path, MOST_SECONDS, MOST_MB);
}

typedef struct {
  double left, right;
} Chord;

static int compare_chords(const void *a, const void *b) {
  double first = ((const Chord *)a)->left, second = ((const Chord *)b)->left;
  return (first > second) - (first < second);
}

static Chord chord_at(const Triangle *triangle, double height) {
  Chord chord = {INFINITY, -INFINITY};
  for (int i = 0, j = 2; i < 3; j = i++) {
    double below = height - triangle->height[i], above = triangle->height[j] - height;
    if ((below > 0) == (above >= 0)) {
      double across = (triangle->across[i] * above + triangle->across[j] * below) / (below + above);
      chord = (Chord){fmin(chord.left, across), fmax(chord.right, across)};
    }
  }
  return chord;
}

// Surfaces drawn over each other would count twice.
static bool check_overlap(const char *path, const SectionMesh *mesh, Arena *scratch, Error *error) {
  Chord *chords = ARENA_NEW(scratch, Chord, mesh->triangle_count);
  if (!chords)
    return fail_out_of_memory(error);
  double total = 0, overlap = 0;
  for (int line = 0; line < SCAN_LINES; line++) {
    size_t count = 0;
    for (int i = 0; i < mesh->triangle_count; i++) {
      chords[count] = chord_at(&mesh->triangles[i], mesh->depth * (line + 0.5) / SCAN_LINES);
      count += chords[count].right > chords[count].left;
    }
    qsort(chords, count, sizeof *chords, compare_chords);
    double reached = -INFINITY;
    for (size_t i = 0; i < count; i++) {
      total += chords[i].right - chords[i].left;
      overlap += fmax(0, fmin(reached, chords[i].right) - chords[i].left);
      reached = fmax(reached, chords[i].right);
    }
  }
  return overlap <= HARMLESS_OVERLAP * total ||
         fail(error, ERROR_INPUT,
              "%s: surfaces overlap on %.2g%% of the section; cut one out of the other, as a hole in its "
              "Plane Surface or with BooleanDifference",
              path, 100 * overlap / total);
}

static bool scale_and_copy(const Triangulation *source, double unit, Arena *arena, SectionMesh *mesh) {
  *mesh = (SectionMesh){ARENA_NEW(arena, Triangle, source->triangle_count),
                        source->triangle_count,
                        ARENA_NEW(arena, const char *, source->region_count),
                        source->region_count,
                        0,
                        0};
  if (!mesh->triangles || !mesh->region_names)
    return false;
  double left = INFINITY, bottom = INFINITY;
  for (int i = 0; i < mesh->triangle_count; i++)
    for (int corner = 0; corner < 3; corner++) {
      left = fmin(left, source->triangles[i].across[corner]);
      bottom = fmin(bottom, source->triangles[i].height[corner]);
    }
  Triangle *triangle = mesh->triangles;
  for (int region = 0; region < mesh->region_count; region++) {
    mesh->region_names[region] = arena_copy_text(arena, source->region_names[region]);
    if (!mesh->region_names[region])
      return false;
    for (int i = 0; i < mesh->triangle_count; i++)
      if (source->triangles[i].region == region)
        *triangle++ = source->triangles[i];
  }
  for (triangle = mesh->triangles; triangle < mesh->triangles + mesh->triangle_count; triangle++)
    for (int corner = 0; corner < 3; corner++) {
      triangle->across[corner] = (triangle->across[corner] - left) * unit;
      triangle->height[corner] = (triangle->height[corner] - bottom) * unit;
      mesh->width = fmax(mesh->width, triangle->across[corner]);
      mesh->depth = fmax(mesh->depth, triangle->height[corner]);
    }
  return true;
}

static bool check_finite(const char *path, const Triangulation *source, Error *error) {
  double sum = 0;
  for (int i = 0; i < source->triangle_count; i++)
    for (int corner = 0; corner < 3; corner++)
      sum += source->triangles[i].across[corner] + source->triangles[i].height[corner];
  return isfinite(sum) || fail(error, ERROR_INPUT, "%s: a coordinate is not a finite number", path);
}

static bool replace_latest(const char *path, Text file, bool is_script, Arena *scratch, Error *error) {
  arena_free(&latest.arena);
  if (latest.triangulation)
    (void)munmap(latest.triangulation, sizeof(Triangulation));
  void *shared = mmap(NULL, sizeof(Triangulation), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  latest.triangulation = shared == MAP_FAILED ? NULL : shared;
  latest.bytes = NULL;
  char *copy = ARENA_NEW(&latest.arena, char, file.size + 1);
  if (!latest.triangulation || !copy)
    return fail_out_of_memory(error);

  SectionSource source = {0};
  SectionMesh mesh = {0};
  if (!(is_script ? prepare_script : prepare_mesh)(path, file, scratch, &source, error) ||
      !triangulate_in_child(&source, shared, error) || !check_finite(path, shared, error))
    return false;
  if (!scale_and_copy(shared, 1, scratch, &mesh))
    return fail_out_of_memory(error);
  if (!check_overlap(path, &mesh, scratch, error))
    return false;
  latest.bytes = memcpy(copy, file.bytes, file.size);
  latest.size = file.size;
  latest.is_script = is_script;
  return true;
}

static bool is_latest(Text file, bool is_script) {
  return latest.bytes && latest.is_script == is_script && latest.size == file.size &&
         memcmp(latest.bytes, file.bytes, file.size) == 0;
}

bool section_file_read(const char *path, double unit, Arena *arena, SectionMesh *mesh, Error *error) {
  bool is_script = has_extension(path, ".geo");
  if (!is_script && !has_extension(path, ".msh"))
    return fail(error, ERROR_INPUT, "%s: a section file is a Gmsh script (.geo) or mesh (.msh)", path);
  Arena scratch = {0};
  Text file = {0};
  bool done = read_bytes(path, is_script ? LARGEST_SCRIPT_MB : LARGEST_MESH_MB, &scratch, &file, error);
  if (done && file.bytes) {
    gmsh_library_lock();
    done = (is_latest(file, is_script) || replace_latest(path, file, is_script, &scratch, error)) &&
           (scale_and_copy(latest.triangulation, unit, arena, mesh) || fail_out_of_memory(error));
    gmsh_library_unlock();
  }
  arena_free(&scratch);
  return done;
}

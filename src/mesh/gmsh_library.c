#include "mesh/gmsh_library.h"

#include "base/arena.h"

#include <dlfcn.h>
#include <locale.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#define QUOTED(text) #text
#define LIBRARY_NAME(major, minor) "libgmsh.so." QUOTED(major) "." QUOTED(minor)

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static Gmsh functions;

void gmsh_library_lock(void) {
  (void)pthread_mutex_lock(&mutex);
}

void gmsh_library_unlock(void) {
  (void)pthread_mutex_unlock(&mutex);
}

bool gmsh_library_set(const Gmsh *gmsh, const GmshOption *options) {
  int status = 0;
  for (; options->name && status == 0; options++)
    gmsh->OptionSetNumber(options->name, options->value, &status);
  return status == 0;
}

static bool find_function(void *library, const char *name, void *member) {
  void *address = dlsym(library, name);
  memcpy(member, (const void *)&address, sizeof address);
  return address != NULL;
}

static bool find_functions(void *library, Gmsh *gmsh) {
  bool found = true;
#define GMSH_FIND(name) found &= find_function(library, "gmsh" #name, (void *)&gmsh->name);
  GMSH_FUNCTIONS(GMSH_FIND)
#undef GMSH_FIND
  return found;
}

// Gmsh's window toolkit rewrites its preference files in ~/.fltk and /etc/fltk even with no window,
// unless Fl::options_read_ says that it has read them.
static void skip_toolkit_preferences(void *library) {
  unsigned char *options_read = dlsym(library, "_ZN2Fl13options_read_E");
  if (options_read)
    *options_read = 1;
}

static const char *copy_variable(Arena *arena, const char *name) {
  const char *value = getenv(name);
  return value ? arena_copy_text(arena, value) : NULL;
}

static void restore_variable(const char *name, const char *value) {
  (void)(value ? setenv(name, value, 1) : unsetenv(name));
}

static void finish(void) {
  int status = 0;
  functions.Finalize(&status);
}

// Starting Gmsh changes the locale, two search paths and the stack limit, which are the caller's.
static bool start(const Gmsh *gmsh) {
  Arena arena = {0};
  const char *locale = arena_copy_text(&arena, setlocale(LC_ALL, NULL));
  const char *path = copy_variable(&arena, "PATH");
  const char *python_path = copy_variable(&arena, "PYTHONPATH");
  struct rlimit stack;
  bool has_stack = getrlimit(RLIMIT_STACK, &stack) == 0;

  int status = 0;
  gmsh->Initialize(0, NULL, false, &status);

  (void)setlocale(LC_ALL, locale);
  restore_variable("PATH", path);
  restore_variable("PYTHONPATH", python_path);
  if (has_stack)
    (void)setrlimit(RLIMIT_STACK, &stack);
  arena_free(&arena);

  static const GmshOption quiet[] = {{"General.Terminal", 0}, {"General.NumThreads", 1}, {NULL, 0}};
  return status == 0 && gmsh_library_set(gmsh, quiet) && atexit(finish) == 0;
}

// Otherwise each of Gmsh's symbols is first sought in PETSc's hundred libraries. AddressSanitizer forbids it.
#if defined(__SANITIZE_ADDRESS__) || defined(__clang__)
#define OWN_LIBRARIES_FIRST 0
#else
#define OWN_LIBRARIES_FIRST RTLD_DEEPBIND
#endif

const Gmsh *gmsh_library_load(Error *error) {
  static bool started;
  if (started)
    return &functions;
  void *library =
      dlopen(LIBRARY_NAME(GMSH_API_VERSION_MAJOR, GMSH_API_VERSION_MINOR), RTLD_LAZY | OWN_LIBRARIES_FIRST);
  if (!library || !find_functions(library, &functions)) {
    fail(error, ERROR_SYSTEM, "cannot load Gmsh (%s); install the package libgmsh-dev", dlerror());
    return NULL;
  }
  skip_toolkit_preferences(library);
  started = start(&functions);
  if (!started)
    fail(error, ERROR_SYSTEM, "Gmsh did not start");
  return started ? &functions : NULL;
}

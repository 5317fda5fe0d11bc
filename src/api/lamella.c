#include "lamella.h"
#include "api/full_format.h"
#include "commands/common/case_run.h"
#include "results/json.h"
#include "schema/path.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct Lamella {
  Arena arena;
  Document document;
  bool loaded;
  const char **settings;
  RunRequest request;
  json_t *summary;
  char *summary_text;
  Error error;
};

const char *lamella_version(void) {
  return LAMELLA_VERSION;
}

static LamellaStatus conclude(Lamella *lamella, bool succeeded) {
  if (succeeded)
    lamella->error = (Error){0};
  return (LamellaStatus)lamella->error.kind;
}

LamellaStatus lamella_open(const char *path, Lamella **lamella) {
  Lamella *opened = *lamella = calloc(1, sizeof *opened);
  if (!opened)
    return LAMELLA_FAILED;
  const char *kept = arena_copy_text(&opened->arena, path);
  opened->loaded = kept
                       ? document_load(kept, full_format(), &opened->arena, &opened->document, &opened->error)
                       : fail_out_of_memory(&opened->error);
  return conclude(opened, opened->loaded);
}

static bool assign(Lamella *lamella, const char *assignment) {
  const char **settings = realloc(lamella->settings, (lamella->request.setting_count + 1) * sizeof *settings);
  if (settings)
    lamella->settings = settings;
  const char *kept = arena_copy_text(&lamella->arena, assignment);
  if (!settings || !kept)
    return fail_out_of_memory(&lamella->error);
  if (!document_assign(&lamella->document, kept, &lamella->error))
    return false;
  settings[lamella->request.setting_count++] = kept;
  return true;
}

LamellaStatus lamella_set(Lamella *lamella, const char *assignment) {
  return lamella ? conclude(lamella, lamella->loaded && assign(lamella, assignment)) : LAMELLA_FAILED;
}

void lamella_watch(Lamella *lamella, LamellaProgress *progress, LamellaWarning *warning, void *context) {
  if (!lamella)
    return;
  lamella->request.progress = progress;
  lamella->request.warning = warning;
  lamella->request.context = context;
}

static void forget_summary(Lamella *lamella) {
  json_decref(lamella->summary);
  free(lamella->summary_text);
  lamella->summary = NULL;
  lamella->summary_text = NULL;
}

LamellaStatus lamella_run(Lamella *lamella, const char *output, const char *csv, unsigned flags) {
  if (!lamella || !lamella->loaded)
    return lamella ? conclude(lamella, false) : LAMELLA_FAILED;
  forget_summary(lamella);
  RunRequest request = lamella->request;
  request.document = &lamella->document;
  request.settings = lamella->settings;
  request.output = output;
  request.csv = csv;
  request.replace = flags & LAMELLA_REPLACE;
  bool succeeded = run_case(&request, &lamella->summary, &lamella->error);
  if (lamella->summary)
    lamella->summary_text = json_to_text(lamella->summary);
  return conclude(lamella, succeeded && (lamella->summary_text || fail_out_of_memory(&lamella->error)));
}

const char *lamella_summary(const Lamella *lamella) {
  return lamella ? lamella->summary_text : NULL;
}

static const json_t *find_stage(const json_t *summary, const char *name) {
  const json_t *stages = json_object_get(summary, "stages");
  for (size_t index = 0; index < json_array_size(stages); index++) {
    const json_t *stage = json_array_get(stages, index);
    if (strcmp(json_text_at(stage, "name"), name) == 0)
      return stage;
  }
  return NULL;
}

// A dot may also be part of a name, so each is tried.
static double find_number(const json_t *owner, const char *path) {
  double number = json_number_at(owner, path);
  for (const char *dot = strchr(path, '.'); owner && dot && isnan(number); dot = strchr(dot + 1, '.'))
    number = find_number(json_object_getn(owner, path, dot - path), dot + 1);
  return number;
}

double lamella_number(const Lamella *lamella, const char *stage, const char *key) {
  return lamella ? find_number(find_stage(lamella->summary, stage), key) : NAN;
}

const char *lamella_message(const Lamella *lamella) {
  return lamella ? lamella->error.message : "out of memory";
}

void lamella_close(Lamella *lamella) {
  if (!lamella)
    return;
  forget_summary(lamella);
  arena_free(&lamella->arena);
  free(lamella->settings);
  free(lamella);
}

#include "results/saved_input.h"

#include "base/files.h"
#include "case/notes.h"
#include "mesh/section_file.h"
#include "results/json.h"
#include "schema/understood.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

// A result must show its section when the file it came from is gone.
static void save_section(Hdf5File *file, const CaseSection *section, Arena *arena) {
  int count = section->mesh->triangle_count;
  double *corners = ARENA_NEW(arena, double, 6 * count);
  int *materials = ARENA_NEW(arena, int, count);
  if (!corners || !materials) {
    file->failure = ENOMEM;
    return;
  }
  for (int index = 0; index < count; index++) {
    const Triangle *triangle = &section->mesh->triangles[index];
    memcpy(corners + 6 * index, triangle->across, sizeof triangle->across);
    memcpy(corners + 6 * index + 3, triangle->height, sizeof triangle->height);
    materials[index] = section->regions[triangle->region].material;
  }
  hdf5_write_array(file, "/input/section_corners", "mm", H5T_NATIVE_DOUBLE, 3, (hsize_t[]){count, 2, 3},
                   corners);
  hdf5_write_ints(file, "/input/section_material", "1", materials, count);
}

void save_input(Hdf5File *file, const Reading *reading, const char *const *settings, int setting_count) {
  hdf5_label(file, "/", "title", case_of(reading)->title);
  hdf5_label(file, "/", "strength_basis", basis_name(case_of(reading)->basis));
  hdf5_write_text(file, "/input/given", reading->document.text);
  hdf5_label(file, "/input/given", "path", reading->document.path);
  hdf5_write_texts(file, "/input/settings", settings, setting_count);

  Arena arena = {0};
  const char *yaml = case_yaml(reading, &arena);
  json_t *tree = reading_json(reading);
  char *json = json_to_text(tree);
  if (!yaml || !json)
    file->failure = ENOMEM;
  hdf5_write_text(file, "/input/resolved", yaml);
  hdf5_write_text(file, "/input/json", json);
  if (case_of(reading)->beam.section.mesh)
    save_section(file, &case_of(reading)->beam.section, &arena);
  free(json);
  json_decref(tree);
  arena_free(&arena);
}

static bool names_file(const Value *value, const char *path) {
  if (!value->present)
    return false;
  if (value->key && value->key->type == KEY_FILE)
    return same_file(value->text, path);
  for (int index = 0; index < value->count; index++)
    if (names_file(&value->children[index], path))
      return true;
  return false;
}

static bool spares_input(const Reading *reading, const char *path, Error *error) {
  if (path && (same_file(path, reading->document.path) || names_file(reading->values, path)))
    return fail(error, ERROR_INPUT, "%s is an input of this case; choose another name for the output", path);
  return true;
}

bool check_output_names(const Reading *reading, const char *output, const char *csv, Error *error) {
  if (output && csv && same_file(output, csv))
    return fail(error, ERROR_INPUT, "the result and the CSV file are both %s; give each its own name", csv);
  return spares_input(reading, output, error) && spares_input(reading, csv, error);
}

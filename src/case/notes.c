#include "case/notes.h"

#include "base/number.h"
#include "case/reading.h"
#include "schema/understood.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void describe_material(FILE *notes, const CaseMaterial *material) {
  const Material *properties = &material->properties;
  if (material->source)
    fprintf(notes, "# %s: preset from %s\n", material->name, material->source);
  if (material->strength_factor == 1 && material->size_factor == 1)
    return;
  bool yields = !isnan(properties->yield_strength);
  fprintf(notes, "# %s: %s strengths are those above times %.4g", material->name, basis_name(material->basis),
          material->strength_factor);
  if (material->size_factor != 1)
    fprintf(notes, ", and in tension times %.4g for size", material->size_factor);
  fprintf(notes, ": %.4g MPa %s\n", yields ? properties->yield_strength : properties->tensile_strength,
          yields ? "at yield" : "in tension");
}

const char *case_yaml(const Reading *reading, Arena *arena) {
  const char *yaml = reading_yaml(reading, arena);
  const Case *input = case_of(reading);
  char *text = NULL;
  size_t size = 0;
  FILE *notes = yaml ? open_memstream(&text, &size) : NULL;
  if (!notes)
    return NULL;
  locale_t before = uselocale(plain_locale());
  fputs(yaml, notes);
  for (int i = 0; i < input->material_count; i++)
    describe_material(notes, &input->materials[i]);
  uselocale(before);
  const char *copy = fclose(notes) == 0 ? arena_copy_text(arena, text) : NULL;
  free(text);
  return copy;
}

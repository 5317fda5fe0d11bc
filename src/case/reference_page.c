#include "case/reference_page.h"

#include "case/presets.h"
#include "schema/reference.h"

#include <string.h>

static bool write_presets(FILE *file, const char *law, const char *const *columns) {
  fputs("\n| `preset` |", file);
  for (const char *const *column = columns; *column; column++)
    fprintf(file, " `%s` |", *column);
  fputs(" Source |\n|---|---|", file);
  for (const char *const *column = columns; *column; column++)
    fputs("---|", file);
  fputs("\n", file);
  Arena arena = {0};
  const char *source = "";
  int i = 0;
  for (Node values; preset_names[i] && preset_values(i, &arena, &values); i++) {
    if (strcmp(node_child(&values, "law")->text, law) != 0)
      continue;
    fprintf(file, "| `%s` |", preset_names[i]);
    for (const char *const *column = columns; *column; column++)
      fprintf(file, " %g |", node_child(&values, *column)->number);
    fprintf(file, " %s |\n", strcmp(source, preset_source(i)) == 0 ? "the same" : preset_source(i));
    source = preset_source(i);
  }
  arena_free(&arena);
  return !preset_names[i];
}

bool reference_page_write(FILE *file, const Key *format) {
  fputs("\n## Keys\nWords in brackets are the laws or stage types that a key belongs to.\n\n", file);
  reference_write(file, format);
  fputs("\n## Presets\nIn MPa and kg/m3.\n", file);
  return write_presets(file, "timber",
                       CHOICES("tensile_strength", "compressive_strength", "shear_strength",
                               "tensile_strength_across", "compressive_strength_across", "E", "E_across", "G",
                               "density")) &&
         write_presets(file, "steel",
                       CHOICES("E", "yield_strength", "ultimate_strength", "hardening_strain",
                               "ultimate_strain", "density"));
}

#include "case/presets.h"

#include "base/array.h"
#include "base/words.h"
#include "schema/messages.h"

typedef struct {
  const char *source;
  struct {
    const char *key, *text;
  } values[12];
} Preset;

#define GLULAM "EN 14080:2013; characteristic strengths, mean moduli and density"
#define SOFTWOOD "EN 338:2016; characteristic strengths, mean moduli and density"

// The fibre law breaks at the extreme fibre in bending, so its tensile strength is the class's f_m,k.
#define TIMBER(source, f_m, f_c0, f_v, f_t90, f_c90, E_0, E_90, G, density)                                  \
  {                                                                                                          \
    source, {                                                                                                \
      {"law", "timber"}, {"basis", "characteristic"}, {"tensile_strength", #f_m " MPa"},                     \
          {"compressive_strength", #f_c0 " MPa"}, {"shear_strength", #f_v " MPa"},                           \
          {"tensile_strength_across", #f_t90 " MPa"}, {"compressive_strength_across", #f_c90 " MPa"},        \
          {"E", #E_0 " MPa"}, {"E_across", #E_90 " MPa"}, {"G", #G " MPa"}, {                                \
        "density", #density " kg/m3"                                                                         \
      }                                                                                                      \
    }                                                                                                        \
  }

#define STEEL(E, f_y, f_u, ultimate_strain)                                                                  \
  {                                                                                                          \
    "L. Gharaibeh, PhD thesis, University of Ottawa, Table 3.1; means of tests; hardening strain and "       \
    "density assumed",                                                                                       \
    {                                                                                                        \
      {"law", "steel"}, {"basis", "mean"}, {"E", #E " MPa"}, {"yield_strength", #f_y " MPa"},                \
          {"ultimate_strength", #f_u " MPa"}, {"hardening_strain", "0.01"},                                  \
          {"ultimate_strain", #ultimate_strain}, {                                                           \
        "density", "7850 kg/m3"                                                                              \
      }                                                                                                      \
    }                                                                                                        \
  }

const char *const preset_names[] = {"GL20h",     "GL22h",       "GL24h", "GL26h", "GL28h",     "GL30h",
                                    "GL32h",     "GL22c",       "GL24c", "GL26c", "GL28c",     "GL30c",
                                    "GL32c",     "C16",         "C24",   "C30",   "steel-10M", "steel-15M",
                                    "steel-20M", "steel-plate", NULL};

static const Preset presets[] = {
    TIMBER(GLULAM, 20, 20, 3.5, 0.5, 2.5, 8400, 300, 650, 370),    // GL20h
    TIMBER(GLULAM, 22, 22, 3.5, 0.5, 2.5, 10500, 300, 650, 410),   // GL22h
    TIMBER(GLULAM, 24, 24, 3.5, 0.5, 2.5, 11500, 300, 650, 420),   // GL24h
    TIMBER(GLULAM, 26, 26, 3.5, 0.5, 2.5, 12100, 300, 650, 445),   // GL26h
    TIMBER(GLULAM, 28, 28, 3.5, 0.5, 2.5, 12600, 300, 650, 460),   // GL28h
    TIMBER(GLULAM, 30, 30, 3.5, 0.5, 2.5, 13600, 300, 650, 480),   // GL30h
    TIMBER(GLULAM, 32, 32, 3.5, 0.5, 2.5, 14200, 300, 650, 490),   // GL32h
    TIMBER(GLULAM, 22, 20, 3.5, 0.5, 2.5, 10400, 300, 650, 390),   // GL22c
    TIMBER(GLULAM, 24, 21.5, 3.5, 0.5, 2.5, 11000, 300, 650, 400), // GL24c
    TIMBER(GLULAM, 26, 23.5, 3.5, 0.5, 2.5, 12000, 300, 650, 420), // GL26c
    TIMBER(GLULAM, 28, 24, 3.5, 0.5, 2.5, 12500, 300, 650, 420),   // GL28c
    TIMBER(GLULAM, 30, 24.5, 3.5, 0.5, 2.5, 13000, 300, 650, 430), // GL30c
    TIMBER(GLULAM, 32, 24.5, 3.5, 0.5, 2.5, 13500, 300, 650, 440), // GL32c
    TIMBER(SOFTWOOD, 16, 17, 3.2, 0.4, 2.2, 8000, 270, 500, 370),  // C16
    TIMBER(SOFTWOOD, 24, 21, 4, 0.4, 2.5, 11000, 370, 690, 420),   // C24
    TIMBER(SOFTWOOD, 30, 24, 4, 0.4, 2.7, 12000, 400, 750, 460),   // C30
    STEEL(211019, 491, 587, 0.121),                                // 10M bar
    STEEL(186130, 403, 561, 0.144),                                // 15M bar
    STEEL(208696, 480, 573, 0.084),                                // 20M bar
    STEEL(207828, 323, 448, 0.189),                                // 6.35 x 31.75 mm plate
};

_Static_assert(COUNT_OF(presets) + 1 == COUNT_OF(preset_names), "one preset for each name");

const char *preset_source(int preset) {
  return presets[preset].source;
}

bool preset_values(int preset, Arena *arena, Node *map) {
  Node *entries = ARENA_NEW(arena, Node, COUNT_OF(presets[preset].values));
  if (!entries)
    return false;
  int count = 0;
  for (; presets[preset].values[count].key; count++) {
    entries[count] = node_scalar(presets[preset].values[count].text);
    entries[count].key = presets[preset].values[count].key;
  }
  *map = node_collection(NODE_MAP, entries, count);
  return true;
}

bool preset_inherit(Reading *reading, const Value *material, const Node **base) {
  const Node *written = node_child(material->node, "preset");
  if (!written || node_is_null(written))
    return true;
  Suggestion suggestion = {.wrong = written->text};
  for (int i = 0; preset_names[i]; i++) {
    suggestion_offer(&suggestion, preset_names[i]);
    if (!same_word(written->text, preset_names[i]))
      continue;
    Node *map = ARENA_NEW(reading->arena, Node, 1);
    *base = map;
    return (map && preset_values(i, reading->arena, map)) || fail_out_of_memory(reading->error);
  }
  return reading_refuse(reading, material, "preset", "'%.60s' is not known; choose from: %s", written->text,
                        suggestion.listed);
}

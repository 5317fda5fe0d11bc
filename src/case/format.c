#include "case/format.h"

#include "base/array.h"
#include "case/presets.h"
#include "case/resolve.h"

#include <assert.h>
#include <string.h>

static const Key mesh_keys[] = {
    {"elements", KEY_INTEGER, .least = 1, .most = MAX_ELEMENTS, .otherwise = "graded automatically",
     .help = "That many elements of equal length, plus nodes at loads, supports and reinforcement ends."},
    {"points", KEY_INTEGER, .least = MIN_POINTS, .most = MAX_POINTS, .fallback = "5",
     .help = "Integration points in each element."},
    {"layers", KEY_INTEGER, .least = 1, .most = MAX_LAYERS, .fallback = "64",
     .help = "Fibre layers over the depth."},
    {"refinement", KEY_NUMBER, .range = RANGE_BETWEEN, .least = 0.1, .most = 100, .fallback = "1",
     .help = "Divides the automatic element sizes."},
    {0}};

static const Key output_keys[] = {
    {"fields", KEY_CHOICE, .choices = CHOICES("automatic", "none"), .fallback = "automatic",
     .help = "When the fields along the beam are saved."},
    {"fields", KEY_INTEGER, .least = 1, .most = MAX_STEPS, .help = "Save them every so many steps."},
    {"fibres", KEY_BOOLEAN, .fallback = "true",
     .help = "Whether the saved fields include those of each fibre."},
    {0}};

static const Key top_level_keys[] = {
    {"lamella", KEY_INTEGER, .required = true, .least = 1, .most = 1,
     .help = "The version of the format: `lamella: 1`."},
    {"title", KEY_TEXT, .otherwise = "the file's name", .help = "Shown in summaries and reports."},
    {"materials", KEY_NAMED, .required = true, .least = 1, .most = MAX_ITEMS,
     .item =
         &(const Key){.type = KEY_BLOCK, .keys = material_keys, .selector = "law", .inherit = preset_inherit},
     .help = "Materials, under names of your choice."},
    {"bonds", KEY_NAMED, .most = MAX_ITEMS,
     .item = &(const Key){.type = KEY_BLOCK, .keys = bond_keys, .selector = "law"},
     .help = "Laws of the bond between reinforcement and beam, under names of your choice."},
    {"beam", KEY_BLOCK, .required = true, .keys = beam_keys, .help = "The beam's length and section."},
    {"reinforcement", KEY_NAMED, .most = MAX_REINFORCEMENTS, .item = BLOCKS_OF(reinforcement_keys),
     .help = "Bars and plates, under names of your choice."},
    {"supports", KEY_LIST, .most = MAX_SUPPORTS, .item = BLOCKS_OF(support_keys),
     .help = "Supports, on the axis through the centroid of the gross timber section. Stages need them."},
    {"masses", KEY_LIST, .most = MAX_ITEMS, .item = BLOCKS_OF(mass_keys),
     .help = "Point masses and cladding, which move with the beam."},
    {"mesh", KEY_BLOCK, .keys = mesh_keys, .fallback = "{}", .help = "The discretisation."},
    {"monitor", POSITION, .otherwise = "mid-length", .help = "Where the deflection is reported."},
    {"output", KEY_BLOCK, .keys = output_keys, .fallback = "{}", .help = "What the result file holds."},
    {"stages", KEY_LIST, .most = MAX_STAGES,
     .item = &(const Key){.type = KEY_BLOCK, .keys = stage_keys, .selector = "type"},
     .help = "Stages, run in order. The loads of a static stage stay on afterwards."}};

const Key *case_format_build(const Key *const *blocks, CaseFormat *format) {
  memcpy(format->keys, top_level_keys, sizeof top_level_keys);
  size_t count = COUNT_OF(top_level_keys);
  for (; *blocks; blocks++) {
    assert(count + 1 < MAX_TOP_LEVEL_KEYS);
    format->keys[count++] = **blocks;
  }
  format->keys[count] = (Key){0};
  format->root = (Key){.type = KEY_BLOCK, .keys = format->keys};
  return &format->root;
}

#include "base/array.h"
#include "case/resolve.h"

#include <math.h>

const Key load_keys[] = {
    {"at", POSITION, .help = "Where a `force`, `axial`, `moment` or `area` acts."},
    {"from", POSITION, .otherwise = "the left end", .help = "Where a `force_per_length` or `width` starts."},
    {"to", POSITION, .otherwise = "the right end", .help = "Where it ends."},
    {"force", SIGNED(FORCE), .usual = {0, 5e6}, .help = "Transverse, positive downward."},
    {"axial", SIGNED(FORCE), .usual = {0, 1e7}, .help = "Along the beam, positive in +x."},
    {"moment", SIGNED(MOMENT), .usual = {0, 1e10}, .help = "Positive clockwise."},
    {"force_per_length", SIGNED(FORCE_PER_LENGTH), .usual = {0, 900},
     .help = "Transverse, positive downward."},
    {"self_weight", KEY_BOOLEAN, .help = "The weight of the beam, its reinforcement and the `masses`."},
    {"self_weight", SIGNED(NONE), .usual = {0.01, 100}, .help = "A factor on that weight."},
    {"reinforcement", KEY_TEXT, .otherwise = "the beam",
     .help = "The reinforcement that takes a `force` or `axial` load."},
    {"area", POSITIVE(AREA), .usual = {5e3, 2e8},
     .help = "In a dynamic stage: the area whose pressure acts at a point."},
    {"width", POSITIVE(LENGTH), .usual = {10, 3e4},
     .help = "In a dynamic stage: the width whose pressure acts along the beam."},
    {"bearing_length", POSITIVE(LENGTH), .usual = {5, 2000}, .otherwise = "as shear over the section",
     .help = "For `solid` and end stresses: the length of the top face, centred on `at`, over which a "
             "`force` enters."},
    {0}};

typedef struct {
  const char *key;
  LoadKind kind;
  bool dynamic;
} Magnitude;

static const Magnitude magnitudes[] = {{"force", LOAD_POINT, false},
                                       {"axial", LOAD_AXIAL, false},
                                       {"moment", LOAD_MOMENT, false},
                                       {"force_per_length", LOAD_LINE, false},
                                       {"self_weight", LOAD_SELF_WEIGHT, false},
                                       {"area", LOAD_POINT, true},
                                       {"width", LOAD_LINE, true}};

static const Magnitude *magnitude_of(Reading *reading, const Value *block, bool dynamic) {
  const char *forms =
      dynamic ? "a dynamic stage's load says where the pressure acts: {at, area} or {from, to, width}"
              : "a static load is {at, force}, {at, axial}, {at, moment}, {from, to, force_per_length} or "
                "{self_weight: true}";
  const Magnitude *found = NULL;
  for (const Magnitude *magnitude = magnitudes; magnitude < magnitudes + COUNT_OF(magnitudes); magnitude++) {
    if (!value_child(block, magnitude->key))
      continue;
    if (magnitude->dynamic != dynamic || found) {
      reading_refuse(reading, block, magnitude->key, "%s",
                     magnitude->dynamic != dynamic ? forms
                                                   : "a load has one size; list each as a load of its own");
      return NULL;
    }
    found = magnitude;
  }
  if (!found)
    reading_refuse(reading, block, NULL, "has no size; %s", forms);
  return found;
}

static bool place_resolve(Reading *reading, const Value *block, Load *load) {
  bool line = load->kind == LOAD_LINE;
  bool point = !line && load->kind != LOAD_SELF_WEIGHT;
  const char *reason = point  ? "this load acts at one point, given by `at`"
                       : line ? "this load runs between `from` and `to`"
                              : "self-weight acts everywhere";
  if ((!point && !value_forbid(reading, block, "at", reason)) ||
      (!line &&
       (!value_forbid(reading, block, "from", reason) || !value_forbid(reading, block, "to", reason))))
    return false;
  if ((!value_child(block, "force") || value_child(block, "reinforcement")) &&
      !value_forbid(reading, block, "bearing_length", "only a `force` on the beam has a bearing"))
    return false;
  load->bearing_length = value_number(block, "bearing_length");
  load->at = value_number(block, "at");
  load->from = load->to = NAN;
  return line ? stretch_resolve(reading, block, &load->from, &load->to)
              : !point || value_require(reading, block, "at", reason);
}

static bool target_resolve(Reading *reading, const Value *block, int stage, Load *load) {
  const Value *on = value_child(block, "reinforcement");
  load->on = -1;
  if (!on)
    return true;
  if (!value_child(block, "force") && !value_child(block, "axial"))
    return reading_refuse(reading, on, NULL,
                          "only a `force` or an `axial` load can act on reinforcement; remove it");
  load->on = reading_find(reading, on, "reinforcement", on->text);
  if (load->on < 0)
    return false;
  const Reinforcement *piece = &case_of(reading)->reinforcements[load->on];
  if (load->at < piece->from || load->at > piece->to)
    return reading_refuse(reading, block, "at", "'%s' runs only from %g to %g mm; move the load onto it",
                          piece->name, piece->from, piece->to);
  if (piece->bonded_at > stage)
    return reading_refuse(reading, on, NULL, "'%s' is not bonded until a later stage; load it then",
                          piece->name);
  if (piece->bond < 0)
    return reading_refuse(reading, on, NULL,
                          "'%s' has a perfect bond and cannot move by itself; name a bond that slips",
                          piece->name);
  if (load->kind == LOAD_POINT && !case_of(reading)->bonds[piece->bond].properties.has_peel)
    return reading_refuse(reading, on, NULL, "a transverse force on '%s' needs a bond with `peel`",
                          piece->name);
  return true;
}

static bool check_density(Reading *reading, int material, bool needed, const char *purpose) {
  const Value *block = material_block(reading, material);
  if (value_child(block, "density"))
    return true;
  if (needed)
    return reading_refuse(reading, block, "density", "missing; %s needs the density of the beam", purpose);
  reading_warn(reading, block, "density", "not given, so %s leaves this material's mass out", purpose);
  return true;
}

bool densities_check(Reading *reading, bool needed, const char *purpose) {
  const Case *input = case_of(reading);
  for (int i = 0; i < section_material_count(&input->beam.section); i++)
    if (!check_density(reading, section_material(&input->beam.section, i), needed, purpose))
      return false;
  for (int i = 0; i < input->reinforcement_count; i++)
    check_density(reading, input->reinforcements[i].material, false, purpose);
  return true;
}

bool loads_resolve(Reading *reading, const Value *block, int index) {
  const Value *list = value_child(block, "loads");
  Stage *stage = &case_of(reading)->stages[index];
  stage->load_count = value_count(list);
  stage->loads = ARENA_NEW(reading->arena, Load, stage->load_count);
  if (!stage->loads)
    return fail_out_of_memory(reading->error);
  for (int i = 0; i < stage->load_count; i++) {
    const Value *item = &list->children[i];
    const Magnitude *magnitude = magnitude_of(reading, item, stage->kind == STAGE_DYNAMIC);
    if (!magnitude)
      return false;
    Load *load = &stage->loads[i];
    *load = (Load){
        .line = value_line(item), .kind = magnitude->kind, .value = value_number(item, magnitude->key)};
    if (!place_resolve(reading, item, load) || !target_resolve(reading, item, index, load))
      return false;
    if (load->kind == LOAD_SELF_WEIGHT && load->value != 0 && !densities_check(reading, true, "self-weight"))
      return false;
  }
  return true;
}

// A static stage: what it loads or unloads, and whether it can ever end.
#include "case/resolve.h"
#include "materials/bond_law.h"
#include "materials/law.h"
#include "schema/validate.h"

#include <math.h>
#include <string.h>

// Whether the loads of stage `earlier` act, as far as stages up to `now` have been resolved.
static bool still_loaded(const Case *input, int earlier, int now) {
  for (int i = earlier + 1; i <= now; i++)
    for (int j = 0; j < input->stages[i].unload_count; j++)
      if (input->stages[i].unload[j] == earlier)
        return false;
  return earlier < now && input->stages[earlier].kind == STAGE_STATIC &&
         input->stages[earlier].load_count > 0;
}

static bool unload_named(Reading *reading, const Value *name, int index) {
  Stage *stage = &case_of(reading)->stages[index];
  int earlier = reading_find(reading, name, "stages", name->text);
  if (earlier < 0)
    return false;
  if (!still_loaded(case_of(reading), earlier, index))
    return reading_refuse(
        reading, name, NULL,
        "'%s' has no loads on at this point; name an earlier static stage that is not yet unloaded",
        name->text);
  stage->unload[stage->unload_count++] = earlier;
  return true;
}

static bool unload_resolve(Reading *reading, const Value *unload, int index) {
  Stage *stage = &case_of(reading)->stages[index];
  if (stage->load_count > 0)
    return reading_refuse(reading, unload, NULL, "a stage either loads or unloads; make two stages of it");
  stage->unload = ARENA_NEW(reading->arena, int, index);
  if (!stage->unload)
    return fail_out_of_memory(reading->error);
  for (int i = 0; i < unload->count; i++)
    if (!unload_named(reading, &unload->children[i], index))
      return false;
  if (unload->key->type == KEY_LIST)
    return true;
  if (strcmp(unload->text, "all") != 0)
    return unload_named(reading, unload, index);
  for (int i = 0; i < index; i++)
    if (still_loaded(case_of(reading), i, index))
      stage->unload[stage->unload_count++] = i;
  return stage->unload_count > 0 ||
         reading_refuse(reading, unload, NULL, "no loads are on at this point; remove the stage");
}

static bool has_self_weight(const Stage *stage) {
  for (int i = 0; i < stage->load_count; i++)
    if (stage->loads[i].kind == LOAD_SELF_WEIGHT && stage->loads[i].value != 0)
      return true;
  return false;
}

static bool check_loads(Reading *reading, const Value *block, int index) {
  const Case *input = case_of(reading);
  const Stage *stage = &input->stages[index];
  bool bonds = false;
  for (int i = 0; i < input->reinforcement_count; i++) {
    const Reinforcement *piece = &input->reinforcements[i];
    bonds = bonds || (piece->bonded_at == index &&
                      (index > 0 || value_child(&value_child(reading->values, "reinforcement")->children[i],
                                                "prestress")));
  }
  if (stage->load_count == 0 && stage->unload_count == 0 && !bonds)
    return reading_refuse(
        reading, block, "loads",
        "missing; a static stage needs loads, unless it unloads, or bonds or releases reinforcement");
  bool acts = stage->unload_count > 0;
  for (int i = 0; i < stage->load_count; i++)
    acts = acts || stage->loads[i].value != 0;
  if (!acts && isnan(stage->until.load_factor))
    return reading_refuse(
        reading, block, "loads",
        "none is above zero, so only `until: {load_factor: 1}` could end the stage; give a load");
  for (int i = 0; i < index && has_self_weight(stage); i++)
    if (has_self_weight(&input->stages[i]) && still_loaded(input, i, index))
      reading_warn(reading, block, "loads", "the self-weight of stage '%s' is still on, so it now acts twice",
                   input->stages[i].name);
  return true;
}

static bool control_resolve(Reading *reading, const Value *block, Stage *stage) {
  const Value *until = value_child(block, "until");
  stage->control = (Control)value_choice(block, "control");
  if (stage->control == CONTROL_ARC_LENGTH && stage->steps > 0)
    return reading_refuse(reading, block, "steps",
                          "arc-length chooses its own steps; scale them with `step_size`, or use `control: "
                          "displacement` or `control: load`");
  if (stage->steps > 0 && !value_forbid(reading, block, "step_size", "`steps` already fixes the steps"))
    return false;
  if (stage->steps == 0)
    stage->step_size = value_default(block, "step_size", 1);
  if (stage->control == CONTROL_DISPLACEMENT)
    return value_require(reading, until, "deflection", "displacement control needs the deflection to go to");
  return stage->control != CONTROL_LOAD ||
         value_require(reading, until, "load_factor", "load control needs the load factor to go to");
}

static bool can_lose_load(const Case *input) {
  bool nonlinear = input->beam.geometry != GEOMETRY_LINEAR;
  for (int i = 0; i < input->material_count; i++)
    nonlinear = nonlinear || (input->materials[i].used && input->materials[i].properties.law->has_strength);
  for (int i = 0; i < input->reinforcement_count; i++) {
    int bond = input->reinforcements[i].bond;
    nonlinear = nonlinear || (bond >= 0 && input->bonds[bond].properties.law->can_fail);
  }
  return nonlinear;
}

static bool can_slip(const Case *input, int stage) {
  for (int i = 0; i < input->reinforcement_count; i++)
    if (input->reinforcements[i].bond >= 0 && input->reinforcements[i].bonded_at <= stage)
      return true;
  return false;
}

static bool monitor_is_held(const Case *input) {
  for (int i = 0; i < input->support_count; i++)
    if (input->supports[i].at == input->monitor && isnan(input->supports[i].stiffness))
      return true;
  return false;
}

static bool check_ending(Reading *reading, const Value *until, int index) {
  const Case *input = case_of(reading);
  const Stage *stage = &input->stages[index];
  if (stage->until.load_factor == 0)
    return reading_refuse(reading, until, "load_factor",
                          "a stage starts at load factor 0; to take loads off, use `unload`");
  bool by_deflection = !isnan(stage->until.deflection);
  bool by_slip = !isnan(stage->until.slip);
  bool otherwise = !isnan(stage->until.load_factor) || (by_slip && can_slip(input, index)) ||
                   (!isnan(stage->until.load_drop) && can_lose_load(input));
  if (monitor_is_held(input) && by_deflection && (!otherwise || stage->control == CONTROL_DISPLACEMENT))
    return reading_refuse(
        reading, until, "deflection",
        "is measured at %g mm, where a support holds the beam; set `monitor` to a place in a span",
        input->monitor);
  if (!otherwise && !by_deflection)
    return reading_refuse(reading, until, NULL,
                          "%s, so the stage would never end; give a `deflection` or a `load_factor`",
                          by_slip ? "no reinforcement can slip here" : "an elastic beam never loses load");
  if (monitor_is_held(input))
    reading_warn(reading, NULL, "monitor",
                 "a support holds the beam at %g mm, so every deflection reported is zero; set it to a place "
                 "in a span",
                 input->monitor);
  double size = fabs(stage->until.deflection) / input->beam.length;
  if (size > 2 || (size > 0 && size < 1e-4))
    reading_warn(reading, until, "deflection",
                 "%g mm is unusually %s for a beam of %g mm; check the number and its unit",
                 stage->until.deflection, size > 1 ? "large" : "small", input->beam.length);
  return true;
}

bool static_stage_resolve(Reading *reading, const Value *block, int index) {
  Stage *stage = &case_of(reading)->stages[index];
  const Value *unload = value_child(block, "unload");
  const Value *until = value_child(block, "until");
  if (unload && !unload_resolve(reading, unload, index))
    return false;
  bool open_ended = true;
  for (int i = 0; i < until->count; i++)
    open_ended = open_ended && !until->children[i].present;
  if (open_ended && stage->load_count > 0) {
    value_default(until, "load_drop", 0.5);
    if (!value_fill(reading, until, "past_debonding", node_scalar("true")))
      return false;
  }
  stage->until.past_debonding = value_boolean(until, "past_debonding");
  if (value_child(until, "past_debonding") &&
      !value_require(reading, until, "load_drop", "`past_debonding` qualifies it"))
    return false;
  if (open_ended && stage->load_count == 0)
    value_default(until, "load_factor", 1);
  stage->until.deflection = value_number(until, "deflection");
  stage->until.load_factor = value_number(until, "load_factor");
  stage->until.load_drop = value_number(until, "load_drop");
  stage->until.slip = value_number(until, "slip");
  stage->dynamic_strengths = value_boolean(block, "dynamic_strengths");
  return check_loads(reading, block, index) && control_resolve(reading, block, stage) &&
         check_ending(reading, until, index);
}

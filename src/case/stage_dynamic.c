#include "case/resolve.h"
#include "schema/validate.h"

#include <math.h>

static bool integrator_resolve(Reading *reading, const Value *block, Stage *stage) {
  stage->spectral_radius = value_number(value_child(block, "generalised_alpha"), "spectral_radius");
  if (!isnan(stage->spectral_radius))
    return value_forbid(reading, block, "newmark", "`generalised_alpha` sets its own parameters");
  if (!value_fill(reading, block, "newmark", node_collection(NODE_MAP, NULL, 0)))
    return false;
  const Value *newmark = value_child(block, "newmark");
  stage->beta = value_number(newmark, "beta");
  stage->gamma = value_number(newmark, "gamma");
  return stage->beta >= stage->gamma / 2 ||
         reading_refuse(reading, newmark, "beta",
                        "below gamma / 2 the steps can be unstable; use (gamma + 0.5)^2 / 4 = %g",
                        pow(stage->gamma + 0.5, 2) / 4);
}

static bool damping_resolve(Reading *reading, const Value *block, Damping *damping) {
  if (!block)
    return true;
  Node usual[] = {node_scalar("1"), node_scalar("3")};
  if (!value_fill(reading, block, "modes", node_collection(NODE_LIST, usual, 2)))
    return false;
  const Value *modes = value_child(block, "modes")->children;
  *damping =
      (Damping){value_number(block, "ratio"),
                {(int)fmin(modes[0].number, modes[1].number), (int)fmax(modes[0].number, modes[1].number)}};
  return true;
}

static bool damage_limits_resolve(Reading *reading, const Value *list, Stage *stage) {
  stage->damage_limit_count = value_count(list);
  stage->damage_limits = ARENA_NEW(reading->arena, DamageLimit, stage->damage_limit_count);
  if (!stage->damage_limits)
    return fail_out_of_memory(reading->error);
  DamageLimit milder = {"", NAN, NAN, NAN};
  for (int i = 0; i < stage->damage_limit_count; i++) {
    const Value *item = &list->children[i];
    DamageLimit limit = {value_text(item, "name"), value_number(item, "deflection"),
                         value_number(item, "support_rotation"), value_number(item, "ductility")};
    if (!name_check(reading, value_child(item, "name"), limit.name))
      return false;
    if (isnan(limit.deflection) && isnan(limit.support_rotation) && isnan(limit.ductility))
      return reading_refuse(reading, item, NULL,
                            "has no limit; give a deflection, a support_rotation or a ductility");
    if (limit.deflection < milder.deflection || limit.support_rotation < milder.support_rotation ||
        limit.ductility < milder.ductility)
      return reading_refuse(reading, item, NULL,
                            "has a lower limit than a level before it; list the mildest first");
    stage->damage_limits[i] = limit;
    milder = (DamageLimit){"", fmax(milder.deflection, limit.deflection),
                           fmax(milder.support_rotation, limit.support_rotation),
                           fmax(milder.ductility, limit.ductility)};
  }
  return true;
}

static bool check_mass(Reading *reading, const Value *block) {
  const Case *input = case_of(reading);
  bool added_mass = false;
  for (int i = 0; i < input->mass_count; i++)
    added_mass = added_mass || input->masses[i].mass > 0;
  for (int i = 0; i < input->cladding_count; i++)
    added_mass = added_mass || input->cladding[i].mass_per_length > 0;
  if (!densities_check(reading, !added_mass, "a dynamic stage"))
    return false;
  bool massive = added_mass;
  for (int i = 0; i < input->material_count; i++)
    massive = massive || (input->materials[i].used && input->materials[i].properties.density > 0);
  return massive ||
         reading_refuse(reading, block, NULL, "nothing has any mass; give a density above zero, or `masses`");
}

bool dynamic_stage_resolve(Reading *reading, const Value *block, Stage *stage) {
  stage->duration = value_number(block, "duration");
  stage->time_step = value_number(block, "time_step");
  stage->one_mass = value_boolean(block, "one_mass");
  if (stage->load_count == 0)
    return reading_refuse(reading, block, "loads",
                          "missing; say where the pressure acts, with {at, area} or {from, to, width}");
  if (stage->time_step > stage->duration)
    return reading_refuse(reading, block, "time_step",
                          "is longer than the duration, %g ms; check both units, or leave it out",
                          1e3 * stage->duration);
  if (stage->duration / stage->time_step > MAX_STEPS)
    return reading_refuse(reading, block, "time_step",
                          "makes %.3g steps, above the limit of %d; lengthen it, or leave it out",
                          stage->duration / stage->time_step, MAX_STEPS);
  return check_mass(reading, block) && integrator_resolve(reading, block, stage) &&
         damping_resolve(reading, value_child(block, "damping"), &stage->damping) &&
         damage_limits_resolve(reading, value_child(block, "damage_limits"), stage) &&
         pulse_resolve(reading, value_child(block, "pulse"), &stage->pulse);
}

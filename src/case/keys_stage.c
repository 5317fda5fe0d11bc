#include "base/text.h"
#include "case/resolve.h"
#include "materials/law.h"
#include "schema/validate.h"

#include <math.h>
#include <string.h>

static const Key until_keys[] = {
    {"deflection", SIGNED(LENGTH), .help = "The total deflection at the monitor, met exactly."},
    {"load_factor", SIGNED(NONE), .help = "The factor on the stage's loads, met exactly."},
    {"load_drop", KEY_NUMBER, .range = RANGE_BETWEEN, .least = 0.001, .most = 1,
     .help = "The share of the peak load lost: 0.3 stops at 70 % of it."},
    {"past_debonding", KEY_BOOLEAN, .otherwise = "false",
     .help = "`load_drop` does not count a fall that the beam will recover from, and counts earlier loads."},
    {"slip", POSITIVE(LENGTH), .usual = {0.005, 500}, .help = "The largest slip of any reinforcement."},
    {0}};

static const Key newmark_keys[] = {{"beta", KEY_NUMBER, .range = RANGE_BETWEEN, .least = 0.25, .most = 1,
                                    .fallback = "0.25", .help = "At least half of gamma."},
                                   {"gamma", KEY_NUMBER, .range = RANGE_BETWEEN, .least = 0.5, .most = 1.5,
                                    .fallback = "0.5", .help = "Above 0.5 it damps, and is of first order."},
                                   {0}};

static const Key generalised_alpha_keys[] = {
    {"spectral_radius", KEY_NUMBER, .required = true, .range = RANGE_BETWEEN, .least = 0, .most = 1,
     .help = "What a step leaves of the highest frequencies: 1 keeps them, 0 removes them."},
    {0}};

static const Key damping_keys[] = {
    {"ratio", KEY_NUMBER, .required = true, .range = RANGE_BETWEEN, .least = 0, .most = 1,
     .usual = {5e-4, 0.3}, .help = "Of critical damping, such as 0.02 or 2 %."},
    {"modes", KEY_LIST, .least = 2, .most = 2,
     .item = &(const Key){.type = KEY_INTEGER, .least = 1, .most = 20}, .otherwise = "[1, 3]",
     .help = "The two modes that have that ratio, counted from 1."},
    {0}};

static const Key damage_limit_keys[] = {
    {"name", KEY_TEXT, .required = true, .help = "Of the level reached when any of its limits is passed."},
    {"deflection", POSITIVE(LENGTH), .usual = {1, 3000}, .help = "At the monitor."},
    {"support_rotation", POSITIVE(ANGLE), .usual = {5e-4, 0.5}, .help = "Such as `2 deg`."},
    {"ductility", POSITIVE(NONE), .usual = {0.1, 100}, .help = "The ductility ratio."},
    {0}};

const Key stage_keys[] = {
    {"name", KEY_TEXT, .otherwise = "stage-1, stage-2, ...", .help = "For results and paths."},
    {"type", KEY_CHOICE, .choices = CHOICES("static", "dynamic", "long-term"), .fallback = "static",
     .help = "The kind of analysis."},
    {"loads", KEY_LIST, .most = MAX_ITEMS, .item = BLOCKS_OF(load_keys), .only = "static dynamic",
     .help = "A static stage scales them all by one load factor. In a dynamic stage they say where the "
             "pressure acts."},
    {"unload", KEY_TEXT, .only = "static",
     .help = "In place of `loads`: an earlier static stage, or `all`, whose loads are off at load factor 1."},
    {"unload", KEY_LIST, .least = 1, .most = MAX_STAGES, .item = &(const Key){.type = KEY_TEXT},
     .help = "Several such stages."},
    {"control", KEY_CHOICE, .choices = CHOICES("arc-length", "displacement", "load"),
     .fallback = "arc-length", .only = "static",
     .help = "Displacement control needs `until.deflection`, and load control `until.load_factor`."},
    {"until", KEY_BLOCK, .keys = until_keys, .fallback = "{}", .only = "static",
     .otherwise = "`load_drop: 0.5` and `past_debonding: true`; without `loads`, "
                  "`load_factor: 1`",
     .help = "The stage ends at the first of these that is met."},
    {"steps", KEY_INTEGER, .least = 1, .most = MAX_STEPS, .only = "static", .otherwise = "automatic",
     .help = "Fixes the count under displacement or load control."},
    {"step_size", KEY_NUMBER, .range = RANGE_BETWEEN, .least = 1e-3, .most = 100, .only = "static",
     .otherwise = "1", .help = "A factor on the automatic steps."},
    {"dynamic_strengths", KEY_BOOLEAN, .fallback = "false", .only = "static",
     .help = "Applies the dynamic increase factors all the same."},
    {"pulse", KEY_BLOCK, .required = true, .keys = pulse_keys, .only = "dynamic",
     .help = "The pressure against time."},
    {"duration", POSITIVE(TIME), .usual = {1e-3, 5}, .only = "dynamic",
     .otherwise = "until the largest swing each way is past", .help = "The time to analyse."},
    {"time_step", POSITIVE(TIME), .usual = {2e-7, 1e-2}, .only = "dynamic", .otherwise = "automatic",
     .help = "The length of a step."},
    {"newmark", KEY_BLOCK, .keys = newmark_keys, .only = "dynamic", .otherwise = "average acceleration",
     .help = "Newmark's parameters; only unconditionally stable pairs."},
    {"generalised_alpha", KEY_BLOCK, .keys = generalised_alpha_keys, .only = "dynamic",
     .help = "In place of Newmark: damps the noise after a rupture."},
    {"damping", KEY_BLOCK, .keys = damping_keys, .only = "dynamic", .otherwise = "none",
     .help = "Rayleigh damping, from the model's own frequencies."},
    {"one_mass", KEY_BOOLEAN, .fallback = "false", .only = "dynamic",
     .help = "Also runs the equivalent single-degree-of-freedom (SDOF) system."},
    {"damage_limits", KEY_LIST, .most = MAX_ITEMS, .item = BLOCKS_OF(damage_limit_keys), .only = "dynamic",
     .help = "Levels of damage, mildest first."},
    {"creep", KEY_BOOLEAN, .only = "long-term", .otherwise = "true if a material has a `creep_factor`",
     .help = "Lets each material creep by its factor."},
    {"temperature_change", SIGNED(TEMPERATURE_CHANGE), .usual = {0.1, 200}, .only = "long-term",
     .help = "A difference, in K, degC or degF."},
    {"moisture_change", SIGNED(PERCENTAGE), .usual = {1e-3, 0.3}, .only = "long-term",
     .help = "In percentage points of moisture content, such as `-4 %`."},
    {"max_steps", KEY_INTEGER, .least = 1, .most = MAX_STEPS,
     .otherwise = "100000, or twice `steps` if more; 10000000 if dynamic",
     .help = "The solver gives up past it."},
    {0}};

enum { USUAL_MAX_STEPS = 100000 };

static int count_responding(const Reading *reading, const char *property) {
  int count = 0;
  for (int i = 0; i < case_of(reading)->material_count; i++)
    count += case_of(reading)->materials[i].used && value_written(material_block(reading, i), property);
  return count;
}

static bool climate_resolve(Reading *reading, const Value *block, const char *name, const char *property,
                            double *change) {
  if (!value_child(block, name))
    return true;
  *change = value_number(block, name);
  if (count_responding(reading, property) == 0)
    return reading_refuse(reading, block, name,
                          "no material in use has a %s, so nothing would change; give one", property);
  for (int i = 0; i < case_of(reading)->material_count; i++) {
    const CaseMaterial *material = &case_of(reading)->materials[i];
    bool expected = material->properties.law->has_grain || strcmp(name, "temperature_change") == 0;
    if (material->used && expected && !value_child(material_block(reading, i), property))
      reading_warn(reading, material_block(reading, i), property,
                   "not given, so a %s leaves this material's length as it is", name);
  }
  return true;
}

static bool long_term_resolve(Reading *reading, const Value *block, Stage *stage) {
  bool creeps = count_responding(reading, "creep_factor") > 0;
  bool climate = value_child(block, "temperature_change") || value_child(block, "moisture_change");
  stage->creep = value_default(block, "creep", creeps || !climate) != 0;
  if (stage->creep && !creeps)
    return reading_refuse(reading, block, "creep",
                          "no material in use has a creep_factor, so nothing would creep; give one");
  if (!stage->creep && !climate)
    return reading_refuse(
        reading, block, "creep",
        "without creep the stage does nothing; give a temperature_change or a moisture_change");
  return climate_resolve(reading, block, "temperature_change", "thermal_expansion",
                         &stage->temperature_change) &&
         climate_resolve(reading, block, "moisture_change", "moisture_expansion", &stage->moisture_change);
}

static bool stage_resolve(Reading *reading, const Value *block, int index) {
  Stage *stage = &case_of(reading)->stages[index];
  *stage = (Stage){.name = value_text(block, "name"),
                   .line = value_line(block),
                   .kind = (StageKind)value_choice(block, "type"),
                   .steps = value_integer(block, "steps"),
                   .step_size = 1,
                   .until = {NAN, NAN, NAN, NAN, false},
                   .duration = NAN,
                   .time_step = NAN,
                   .beta = 0.25,
                   .gamma = 0.5,
                   .spectral_radius = NAN,
                   .damping.modes = {1, 3}};
  double budget =
      stage->kind == STAGE_DYNAMIC ? MAX_STEPS : fmin(MAX_STEPS, fmax(USUAL_MAX_STEPS, 2.0 * stage->steps));
  stage->max_steps = (int)value_default(block, "max_steps", budget);
  if (!loads_resolve(reading, block, index))
    return false;
  if (stage->kind == STAGE_STATIC)
    return static_stage_resolve(reading, block, index);
  return stage->kind == STAGE_DYNAMIC ? dynamic_stage_resolve(reading, block, stage)
                                      : long_term_resolve(reading, block, stage);
}

bool stages_name(Reading *reading) {
  const Value *list = value_child(reading->values, "stages");
  for (int i = 0; i < value_count(list); i++) {
    const Value *block = &list->children[i];
    const char *name = value_child(block, "name") ? value_text(block, "name")
                                                  : text_format(reading->arena, "stage-%d", i + 1);
    if (!name)
      return fail_out_of_memory(reading->error);
    if (!value_fill(reading, block, "name", node_scalar(name)) ||
        !name_check(reading, value_child(block, "name"), name))
      return false;
    for (const Value *other = list->children; other < block; other++)
      if (strcmp(value_text(other, "name"), name) == 0)
        return reading_refuse(reading, block, "name", "the stage on line %d has this name too; rename one",
                              value_line(other));
  }
  return true;
}

bool stages_resolve(Reading *reading) {
  const Value *list = value_child(reading->values, "stages");
  Case *input = case_of(reading);
  input->stage_count = value_count(list);
  input->stages = ARENA_NEW(reading->arena, Stage, input->stage_count);
  if (!input->stages)
    return fail_out_of_memory(reading->error);
  for (int i = 0; i < input->stage_count; i++)
    if (!stage_resolve(reading, &list->children[i], i))
      return false;
  return true;
}

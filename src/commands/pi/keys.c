#include "commands/pi/keys.h"

#include "commands/pi/pi.h"

#include <math.h>
#include <string.h>

enum { DEFAULT_POINTS = 20 };

#define DEFAULT_TOLERANCE 0.01

const char *const pi_model_names[] = {[PI_BEAM] = "beam", [PI_SDOF] = "one-mass", NULL};

static const Key limit_keys[] = {
    {"deflection", POSITIVE(LENGTH), .usual = {0.5, 5000},
     .help = "Total deflection at the monitor, either way."},
    {"support_rotation", POSITIVE(ANGLE), .help = "Chord angle at a support."},
    {"ductility", KEY_NUMBER, .range = RANGE_BETWEEN, .least = 1, .most = 1000,
     .help = "Deflection over that at the elastic limit."},
    {"rupture", KEY_BOOLEAN, .otherwise = "false", .help = "The first rupture of timber or reinforcement."},
    {0}};

static const Key keys[] = {
    {"stage", KEY_TEXT, .otherwise = "the last dynamic stage",
     .help = "The dynamic stage whose pulse is scaled. The stages before it run as they are."},
    {"model", KEY_CHOICE, .choices = pi_model_names, .fallback = "beam",
     .help = "The full beam, or its equivalent SDOF system."},
    {"limits", KEY_NAMED, .least = 1, .most = MAX_PI_LIMITS,
     .otherwise = "the stage's `damage_limits`, or else first rupture",
     .item = &(const Key){.type = KEY_BLOCK, .keys = limit_keys, .help = "Reached when any of its parts is."},
     .help = "A curve is drawn for each."},
    {"points", KEY_INTEGER, .least = 2, .most = MAX_PI_POINTS, .otherwise = "20", .help = "On each curve."},
    {"tolerance", KEY_NUMBER, .range = RANGE_BETWEEN, .least = 1e-4, .most = 0.2, .otherwise = "0.01",
     .help = "Each point is the middle of a bracket no wider than this fraction of its pressure."},
    {0}};

static bool choose_stage(Reading *reading, const Value *block, PiPlan *plan) {
  const Case *input = case_of(reading);
  const char *name = value_text(block, "stage");
  plan->stage = -1;
  for (int i = 0; i < input->stage_count; i++)
    if (input->stages[i].kind == STAGE_DYNAMIC && (!name || strcmp(name, input->stages[i].name) == 0))
      plan->stage = i;
  if (plan->stage >= 0)
    return true;
  if (name)
    return reading_refuse(reading, block, "stage", "no dynamic stage is called \"%s\"", name);
  return reading_refuse(
      reading, reading->values, "stages",
      "a pressure-impulse diagram needs a dynamic stage, for its loaded areas and the shape of its pulse");
}

static bool choose_limits(Reading *reading, const Value *limits, PiPlan *plan) {
  const Stage *stage = &case_of(reading)->stages[plan->stage];
  for (int i = 0; limits && i < limits->count; i++) {
    const Value *item = &limits->children[i];
    PiLimit limit = {{item->name, value_number(item, "deflection"), value_number(item, "support_rotation"),
                      value_number(item, "ductility")},
                     value_boolean(item, "rupture")};
    if (isnan(limit.bounds.deflection) && isnan(limit.bounds.support_rotation) &&
        isnan(limit.bounds.ductility) && !limit.rupture)
      return reading_refuse(reading, item, NULL,
                            "needs a `deflection`, `support_rotation` or `ductility`, or `rupture: true`");
    plan->limits[plan->limit_count++] = limit;
  }
  if (plan->limit_count > 0)
    return true;
  if (stage->damage_limit_count > MAX_PI_LIMITS)
    return reading_refuse(reading, reading->values, "pi",
                          "the stage has more than %d damage limits; list some under `limits`",
                          MAX_PI_LIMITS);
  for (int i = 0; i < stage->damage_limit_count; i++)
    plan->limits[plan->limit_count++] = (PiLimit){stage->damage_limits[i], false};
  if (plan->limit_count == 0)
    plan->limits[plan->limit_count++] = (PiLimit){{"rupture", NAN, NAN, NAN}, true};
  return true;
}

bool pi_plan(Reading *reading, PiPlan *plan) {
  const Value *block = value_child(reading->values, "pi");
  *plan = (PiPlan){
      .model = value_choice(block, "model") == PI_SDOF ? PI_SDOF : PI_BEAM,
      .points = (int)value_number_or(block, "points", DEFAULT_POINTS),
      .tolerance = value_number_or(block, "tolerance", DEFAULT_TOLERANCE),
  };
  return choose_stage(reading, block, plan) && choose_limits(reading, value_child(block, "limits"), plan);
}

static bool verify(Reading *reading, const Value *block) {
  (void)block;
  PiPlan plan;
  return pi_plan(reading, &plan);
}

const Key pi_block = {"pi", KEY_BLOCK, .keys = keys, .verify = verify, .help = "What `lamella pi` draws."};

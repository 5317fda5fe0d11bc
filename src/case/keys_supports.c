#include "case/resolve.h"

#include <math.h>

const Key support_keys[] = {
    {"at", POSITION, .required = true, .help = "From the left end."},
    {"type", KEY_CHOICE, .required = true, .choices = CHOICES("pin", "roller", "fixed"),
     .help = "A roller holds deflection, a pin axial movement too, and a fixed support rotation as well. At "
             "an end of the beam, a fixed support also holds any reinforcement that reaches it, unless that "
             "has an anchorage there or takes a load."},
    {"stiffness", POSITIVE(FORCE_PER_LENGTH), .otherwise = "rigid", .usual = {10, 1e9},
     .help = "Makes the support a transverse spring."},
    {"capacity", POSITIVE(FORCE), .usual = {500, 5e6}, .help = "The force at which that spring yields."},
    {"axial_stiffness", POSITIVE(FORCE_PER_LENGTH), .help = "An axial spring, whatever the type."},
    {"rotational_stiffness", POSITIVE(ROTATIONAL_STIFFNESS),
     .help = "A rotational spring, whatever the type."},
    {"moment_capacity", POSITIVE(MOMENT), .usual = {1e5, 5e9},
     .help = "The moment at which that spring yields."},
    {"bearing_length", POSITIVE(LENGTH), .usual = {5, 2000}, .otherwise = "as shear over the section",
     .help = "For `solid` and end stresses: the length of the soffit, centred on `at`, over which the "
             "reaction enters."},
    {0}};

static bool support_resolve(Reading *reading, const Value *block, Support *support) {
  *support = (Support){.line = value_line(block),
                       .at = value_number(block, "at"),
                       .kind = (SupportKind)value_choice(block, "type"),
                       .stiffness = value_number(block, "stiffness"),
                       .capacity = value_number(block, "capacity"),
                       .axial_stiffness = value_number(block, "axial_stiffness"),
                       .rotational_stiffness = value_number(block, "rotational_stiffness"),
                       .moment_capacity = value_number(block, "moment_capacity"),
                       .bearing_length = value_number(block, "bearing_length")};
  for (const Support *other = case_of(reading)->supports; other < support; other++)
    if (other->at == support->at)
      return reading_refuse(reading, block, "at",
                            "the support on line %d is at %g mm too; move or remove one", other->line,
                            other->at);
  const char *reason = "a capacity is that of a spring, so give its stiffness";
  return (isnan(support->capacity) || value_require(reading, block, "stiffness", reason)) &&
         (isnan(support->moment_capacity) || value_require(reading, block, "rotational_stiffness", reason));
}

static bool refuse_mechanism(Reading *reading) {
  const Case *input = case_of(reading);
  bool turns = input->support_count < 2;
  bool slides = true;
  for (const Support *support = input->supports; support < input->supports + input->support_count;
       support++) {
    turns = turns && support->kind != SUPPORT_FIXED && isnan(support->rotational_stiffness);
    slides = slides && support->kind == SUPPORT_ROLLER && isnan(support->axial_stiffness);
  }
  if (turns)
    return reading_refuse(reading, NULL, "supports",
                          "the beam is a mechanism, free to turn; give two supports, or one that is fixed");
  if (slides)
    return reading_refuse(reading, NULL, "supports",
                          "the beam is a mechanism, free to slide along its axis; make one roller a pin");
  return true;
}

bool supports_resolve(Reading *reading) {
  const Value *supports = value_child(reading->values, "supports");
  Case *input = case_of(reading);
  input->support_count = value_count(supports);
  input->supports = ARENA_NEW(reading->arena, Support, input->support_count);
  if (!input->supports)
    return fail_out_of_memory(reading->error);
  for (int i = 0; i < input->support_count; i++)
    if (!support_resolve(reading, &supports->children[i], &input->supports[i]))
      return false;
  bool needed = input->support_count > 0 || value_count(value_child(reading->values, "stages")) > 0;
  return !needed || refuse_mechanism(reading);
}

#include "commands/section/keys.h"

#include "commands/section/request.h"

enum { SAGGING, HOGGING };

static const Key keys[] = {
    {"at", POSITION, .otherwise = "the monitor", .help = "Where along the beam the section is cut."},
    {"bending", KEY_CHOICE, .choices = CHOICES("sagging", "hogging"), .fallback = "sagging",
     .help = "Which way it is bent."},
    {"axial_force", SIGNED(FORCE), .fallback = "0 kN",
     .help = "Held constant on the beam's axis; tension is positive."},
    {"shear_force", POSITIVE(FORCE), .fallback = "1 kN",
     .help = "The force for which shear stresses are given."},
    {"dynamic_strengths", KEY_BOOLEAN, .fallback = "false", .help = "Apply the dynamic increase factors."},
    {"moment_at_bonding", SIGNED(MOMENT), .otherwise = "that of the earlier stages' loads on a simple span",
     .help = "Sagging moment on the section when reinforcement with `bonded_at` is glued on."},
    {"measured_stiffness", POSITIVE(FORCE_PER_LENGTH),
     .help =
         "Load over deflection in a test of the unreinforced beam, loaded as in the first stage. It gives "
         "the beam's shear-free modulus."},
    {0}};

SectionRequest section_request(const Reading *reading) {
  const Value *block = value_child(reading->values, "section");
  return (SectionRequest){.at = value_number_or(block, "at", case_of(reading)->monitor),
                          .axial_force = value_number_or(block, "axial_force", 0),
                          .shear_force = value_number_or(block, "shear_force", 1000),
                          .direction = value_choice(block, "bending") == HOGGING ? -1 : 1,
                          .dynamic_strengths = value_boolean(block, "dynamic_strengths"),
                          .moment_at_bonding = value_number(block, "moment_at_bonding"),
                          .measured_stiffness = value_number(block, "measured_stiffness"),
                          .block = block};
}

const Key section_block = {"section", KEY_BLOCK, .keys = keys, .standalone = true,
                           .help = "Options of `lamella section`."};

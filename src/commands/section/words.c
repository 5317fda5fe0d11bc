#include "commands/section/words.h"

#include "commands/common/phrases.h"
#include "results/json.h"

#include <stdio.h>

static void describe_capacity(const json_t *summary) {
  if (!say(summary, "capacity_Nmm", 1e-6, "Capacity %s kN m")) {
    puts("No capacity: an elastic beam has no strength");
    return;
  }
  say(summary, "MOR_MPa", 1, ", MOR %s MPa");
  const char *cause = json_text_at(summary, "failure_cause");
  printf(", by %s", cause ? cause : "the end of the curve");
  if (json_is_integer(json_object_get(summary, "failure_mode")))
    fputs(json_number_at(summary, "failure_mode") == 1 ? " before any crushing (mode 1)"
                                                       : " after crushing (mode 2)",
          stdout);
  puts("");
  say(summary, "second_peak_Nmm", 1e-6, "After the rupture it regains %s kN m, if the bond holds\n");
}

static void describe_shear(const json_t *shear, bool sheets_unchecked) {
  say(shear, "force_N", 1e-3, "Shear stress under %s kN:");
  say(shear, "timber_MPa", 1, " %s MPa in the beam");
  say(shear, "sheets_MPa", 1, ", %s MPa in the side sheets");
  say(shear, "sheets_cracked_MPa", 1, " (%s MPa across a crack)");
  if (say(shear, "capacity_N", 1e-3, "; capacity %s kN") && sheets_unchecked)
    fputs(" (sheets without a shear_strength are not checked)", stdout);
  say(shear, "capacity_cracked_N", 1e-3, "; cracked, %s kN");
  puts("");
}

static void describe_hand_method(const json_t *method, const char *obstacle) {
  if (obstacle) {
    printf("No hand method, as %s\n", obstacle);
    return;
  }
  say(method, "stiffness_N_per_mm", 1, "Hand method: stiffness %s N/mm");
  say(method, "peak_load_N", 1e-3, ", peak %s kN");
  say(method, "deflection_at_peak_mm", 1, " at %s mm");
  say(method, "deflection_at_half_peak_mm", 1, ", half of it at %s mm");
  puts("");
}

void section_describe(const json_t *summary, const SectionAnalysis *analysis) {
  printf("Section at %s mm, %s, with perfect bond and %s strengths%s\n", figure(analysis->request.at).text,
         json_text_at(summary, "bending"), json_text_at(summary, "strength_basis"),
         analysis->request.dynamic_strengths ? " times their dynamic increase" : "");
  if (analysis->request.axial_force != 0)
    say(summary, "axial_force_N", 1e-3, "Axial force %s kN\n");
  say(summary, "moment_at_bonding_Nmm", 1e-6, "Reinforcement bonded under %s kN m\n");
  say(summary, "bending_stiffness_Nmm2", 1e-9, "Bending stiffness %s kN m2");
  say(summary, "unreinforced_bending_stiffness_Nmm2", 1e-9, " (unreinforced, %s)");
  say(summary, "neutral_axis_mm", 1, ", neutral axis %s mm above the soffit");
  say(summary, "reinforcement_ratio", 100, ", reinforcement %s%%\n");
  say(summary, "shear_free_modulus_MPa", 1, "The measured stiffness means a shear-free modulus of %s MPa\n");
  say(json_object_get(summary, "first_yield"), "moment_Nmm", 1e-6, "First yield at %s kN m\n");
  say(json_object_get(summary, "first_crushing"), "moment_Nmm", 1e-6, "First crushing at %s kN m\n");
  say(json_object_get(summary, "first_rupture"), "moment_Nmm", 1e-6, "First rupture at %s kN m\n");
  describe_capacity(summary);
  describe_shear(json_object_get(summary, "shear"), analysis->shear.sheets_unchecked);
  describe_hand_method(json_object_get(summary, "hand_method"), analysis->hand.obstacle);
}

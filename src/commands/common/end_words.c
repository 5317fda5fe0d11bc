#include "commands/common/end_words.h"

#include "base/array.h"
#include "commands/common/phrases.h"
#include "results/json.h"

#include <math.h>
#include <stdio.h>

// For each `caveat` of analysis/end_scope.h.
static const char *reason_of(const json_t *end) {
  static const char *const reasons[][2] = {
      {"not_a_face_plate", "it is no plate on the top or bottom face"},
      {"perfect_bond", "its bond is perfect"},
      {"no_adhesive", "its bond has no `adhesive`"},
      {"section_file", "the section is no rectangle"},
      {"anchorage", "it is anchored"},
      {"load_on_plate", "a load acts on it"},
      {"no_local_solution", "its local solid has no solution; check `poisson` and `averaging_length`"},
      {"softened_bond", "the bond has begun to soften"},
      {"inelastic", "the beam has yielded or cracked nearby"},
      {"bearing", "a force bears on that face at the end, or near it with no `bearing_length`"},
      {"locked_in_stress", "the section lets go of locked-in stresses at the beam's end close by"},
      {"short_built_in", "it is short, and its other end is built in"},
      {"neighbour", "other reinforcement lies close by"}};
  for (size_t i = 0; i < COUNT_OF(reasons); i++)
    if (json_has_text(end, "caveat", reasons[i][0]))
      return reasons[i][1];
  return NULL;
}

static void describe_end(const char *name, const char *which, const json_t *end) {
  const char *reason = reason_of(end);
  if (json_has_text(end, "stresses_from", "beam") && !reason) {
    printf("  %s: built in at %s, where the stresses are beam theory's.\n", name, which);
  } else if (json_has_text(end, "stresses_from", "beam")) {
    printf("  %s: stresses at %s are beam theory's, and may be too low: %s.\n", name, which, reason);
  } else if (json_has_text(end, "stresses_from", "local_solid")) {
    printf("  %s: mean stresses at %s", name, which);
    say(end, "timber_shear_MPa", 1, ": shear %s MPa");
    say(end, "timber_across_MPa", 1, ", peel %s MPa");
    printf("%s%s.\n", reason ? "; only a guide, as " : "", reason ? reason : "");
  }
}

static bool are_alike(const json_t *left, const json_t *right, const char *key) {
  return fabs(json_number_at(left, key) - json_number_at(right, key)) <=
         1e-3 * fabs(json_number_at(left, key));
}

void describe_end_stresses(const char *name, const json_t *part) {
  const json_t *left = json_object_get(part, "left_end"), *right = json_object_get(part, "right_end");
  bool agree = (json_has_text(left, "stresses_from", "beam") &&
                (reason_of(left) || json_has_text(right, "stresses_from", "beam"))) ||
               (are_alike(left, right, "timber_shear_MPa") && are_alike(left, right, "timber_across_MPa"));
  if (agree && reason_of(left) == reason_of(right)) {
    describe_end(name, "its ends", left);
  } else {
    describe_end(name, "its left end", left);
    describe_end(name, "its right end", right);
  }
}

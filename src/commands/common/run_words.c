#include "commands/common/run_words.h"

#include "base/array.h"
#include "commands/common/end_words.h"
#include "commands/common/phrases.h"
#include "commands/common/verification.h"
#include "results/json.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const double SAME_LOAD = 0.99; // of the peak

static void print_with_spaces(const char *name) {
  for (; *name; name++)
    putchar(*name == '_' ? ' ' : *name);
}

static const char *ending(const char *stop_reason) {
  static const char *const endings[][2] = {
      {"not_run", "not run"},
      {"deflection", "reached its deflection"},
      {"load_factor", "reached its load"},
      {"load_drop", "ran until the load fell"},
      {"slip", "reached its slip"},
      {"duration", "ran for its duration"},
      {"equilibrium", "came to equilibrium"},
      {"collapse", "the beam collapsed"},
      {"deflection_limit", "something moved by a quarter of the span"},
      {"strength", "stopped, as a linear solid says nothing past the strengths that it warns of"},
      {"step_budget", "NOT FINISHED, out of steps"},
      {"no_convergence", "NOT FINISHED, the solver gave up"},
      {"interrupted", "NOT FINISHED, interrupted"},
  };
  for (size_t index = 0; index < COUNT_OF(endings); index++)
    if (strcmp(endings[index][0], stop_reason) == 0)
      return endings[index][1];
  return stop_reason;
}

static bool is_axial(const json_t *stage) {
  return json_is_true(json_object_get(stage, "load_is_axial"));
}

// Axial loads that cancel, moments and opposed forces add up to no load, and a long-term stage adds none.
static bool has_own_load(const json_t *stage) {
  return fabs(json_number_at(stage, "peak_load_N")) > 0 || fabs(json_number_at(stage, "final_load_N")) > 0;
}

static bool has_earlier_loads(const json_t *stage) {
  return !isnan(json_number_at(stage, "earlier_load_N"));
}

static void print_earlier_loads(const json_t *stage) {
  const bool transverse = json_number_at(stage, "earlier_load_N") != 0,
             axial = json_number_at(stage, "earlier_axial_load_N") != 0;
  if (transverse)
    say(stage, "earlier_load_N", 1e-3, axial ? "%s kN and " : "%s kN");
  if (axial)
    say(stage, "earlier_axial_load_N", 1e-3, "an axial load of %s kN");
  printf("%s from earlier stages", transverse || axial ? "" : "loads with no net force");
}

// A stage's own load is not what the beam carries, if earlier stages left theirs on.
static void print_load(const json_t *stage, double load) {
  const double earlier = json_number_at(stage, "earlier_load_N"), total = earlier + load;
  if (has_earlier_loads(stage) && load == 0) {
    print_earlier_loads(stage);
  } else if (fabs(earlier) > 0 && !is_axial(stage)) {
    printf("%s kN in this stage (%s kN in all)", figure(1e-3 * load).text,
           figure(fabs(total) < 1e-6 * fabs(earlier) ? 0 : 1e-3 * total).text);
  } else {
    printf("%s kN%s", figure(1e-3 * load).text, has_earlier_loads(stage) ? " in this stage" : "");
  }
}

// "under 35 kN", after `opening`. Silent where the stage has no load to name.
static void say_under(const json_t *stage, double load, const char *opening) {
  const bool dynamic = json_has_text(stage, "type", "dynamic");
  if (isnan(load))
    return;
  if (dynamic && load != 0) {
    printf("%s at a resistance of ", opening);
    print_load(stage, load);
  } else if (!dynamic && load != 0) {
    printf("%s under %s", opening, is_axial(stage) ? "an axial load of " : "");
    print_load(stage, load);
  } else if (!dynamic && (has_own_load(stage) || !(fabs(json_number_at(stage, "peak_load_factor")) > 0))) {
    printf("%s %s", opening, has_earlier_loads(stage) ? "under " : "with no load on");
    if (has_earlier_loads(stage))
      print_earlier_loads(stage);
  }
}

static void describe_failure(const json_t *stage, bool failed_before, bool solid) {
  const char *mode = json_text_at(stage, "failure_mode"),
             *part = json_text_at(stage, "failure_reinforcement");
  if (!mode) {
    printf("  No %s%s up to there.\n", failed_before ? "further " : "", solid ? "debonding" : "failure");
    return;
  }
  const bool before_peak =
      !json_has_text(stage, "type", "dynamic") &&
      json_number_at(stage, "failure_load_N") / json_number_at(stage, "peak_load_N") < SAME_LOAD;
  fputs(failed_before ? "  Further failure: " : before_peak ? "  First failure: " : "  Failure: ", stdout);
  print_with_spaces(mode);
  if (part)
    printf(" (%s)", part);
  say(stage, "failure_x_mm", 1, " at x = %s mm");
  // In a shot these two can come before the span has bent, so their load is not the resistance.
  if (!json_has_text(stage, "type", "dynamic") ||
      (strcmp(mode, "support_yield") != 0 && strcmp(mode, "timber_shear") != 0))
    say_under(stage, json_number_at(stage, "failure_load_N"), ",");
  puts(".");
}

// The failure mode names the first failure alone, which need not be what ended the beam.
static void describe_later_failures(const json_t *stage) {
  static const char *const kinds[][2] = {{"crushing_hinge", "timber_crushing"},
                                         {"timber_rupture", "timber_rupture"},
                                         {"timber_shear", "timber_shear"}};
  bool said[COUNT_OF(kinds)] = {false};
  size_t index = 0;
  const json_t *event = NULL;
  json_array_foreach(json_object_get(stage, "events"), index, event) {
    for (size_t kind = 0; kind < COUNT_OF(kinds); kind++) {
      if (said[kind] || !json_has_text(event, "kind", kinds[kind][0]) ||
          json_has_text(stage, "failure_mode", kinds[kind][1]))
        continue;
      said[kind] = true;
      fputs("  Then: ", stdout);
      print_with_spaces(kinds[kind][1]);
      say(event, "x_mm", 1, " at x = %s mm");
      say_under(stage, json_number_at(event, "load_N"), ",");
      puts(".");
    }
  }
}

static bool load_has_fallen(const json_t *stage) {
  return json_has_text(stage, "stop_reason", "collapse") ||
         json_has_text(stage, "stop_reason", "load_drop") ||
         json_number_at(stage, "final_load_N") / json_number_at(stage, "peak_load_N") < SAME_LOAD;
}

static void describe_peak(const json_t *stage) {
  const double peak = json_number_at(stage, "peak_load_N");
  printf("  %s %sload ", load_has_fallen(stage) ? "Peak" : "Largest", is_axial(stage) ? "axial " : "");
  print_load(stage, peak);
  say(stage, "deflection_at_peak_mm", 1, " at a deflection of %s mm");
  say(stage, "stiffness_N_per_mm", 1, "; initial stiffness %s N/mm");
  puts(".");
  const char *mode = json_text_at(stage, "failure_mode");
  if (mode && strcmp(mode, "plastic_collapse") != 0 && !load_has_fallen(stage))
    puts("  The load had not fallen at the end, so the beam may carry more.");
}

static void describe_static(const json_t *stage) {
  if (fabs(json_number_at(stage, "peak_load_N")) > 0)
    describe_peak(stage);
  else if (json_number_at(stage, "peak_load_factor") != 0)
    say(stage, "peak_load_factor", 1, "  Largest load factor %s.\n");
  if (json_is_true(json_object_get(stage, "can_carry_more")))
    puts("  The stage stopped on a fall of load with the timber unbroken, so it may yet pass this peak. "
         "Leave out `until` to see whether the beam can carry more load.");
  if (say(stage, "final_deflection_mm", 1, "  Final deflection %s mm")) {
    say_under(stage, json_number_at(stage, "final_load_N"), ",");
    puts(".");
  }
}

void describe_pulse(const json_t *pulse) {
  say(pulse, "peak_kPa", 1, "peak %s kPa");
  say(pulse, "impulse_kPa_ms", 1, ", impulse %s kPa ms");
  say(pulse, "duration_ms", 1, ", duration %s ms");
  if (fabs(json_number_at(pulse, "net_impulse_kPa_ms") / json_number_at(pulse, "impulse_kPa_ms") - 1) > 1e-4)
    say(pulse, "net_impulse_kPa_ms", 1, "; net impulse %s kPa ms");
  puts(".");
}

static void describe_response(const json_t *response, const char *opening) {
  if (!say(response, "max_deflection_mm", 1, opening))
    return;
  say(response, "time_at_max_deflection_s", 1e3, " at %s ms");
  say(response, "peak_resistance_N", 1e-3, "; peak resistance %s kN");
  say(response, "ductility", 1, "; ductility %s");
  puts(json_is_true(json_object_get(response, "collapsed")) ? "; collapsed." : ".");
}

static void describe_dynamic(const json_t *stage) {
  fputs("  Pulse: ", stdout);
  describe_pulse(json_object_get(stage, "pulse"));
  describe_response(stage, "  Largest deflection %s mm");
  if (say(stage, "rebound_deflection_mm", 1, "  Rebound to %s mm")) {
    say(stage, "residual_deflection_mm", 1, "; residual deflection %s mm");
    puts(".");
  }
  describe_response(json_object_get(stage, "one_mass"), "  Equivalent SDOF system: largest deflection %s mm");
  say(json_object_get(stage, "one_mass"), "rebound_deflection_mm", 1, "  Its rebound is to %s mm.\n");
  if (say(stage, "max_support_rotation_rad", 180 / M_PI, "  Support rotation %s degrees")) {
    say(stage, "first_period_s", 1e3, "; first period %s ms");
    puts(".");
  }
  if (say(stage, "max_reaction_N", 1e-3, "  Largest reaction %s kN")) {
    say(stage, "max_uplift_N", 1e-3, ", uplift %s kN");
    say(stage, "max_shear_N", 1e-3, " and shear %s kN");
    puts(".");
  }
  if (json_text_at(stage, "damage_level"))
    printf("  Damage level: %s.\n", json_text_at(stage, "damage_level"));
}

static void describe_ends(const char *name, const json_t *part) {
  static const char *const ends[] = {"left_end", "right_end"};
  static const char *const indices[][2] = {{"tsai_wu", "Tsai-Wu"},
                                           {"maximum_stress", "maximum stress"},
                                           {"puck_fibre", "Puck fibre"},
                                           {"puck_interfibre", "Puck inter-fibre"}};
  bool said = false;
  for (size_t index = 0; index < COUNT_OF(indices); index++) {
    double worst = fmax(json_number_at(json_object_get(part, ends[0]), indices[index][0]),
                        json_number_at(json_object_get(part, ends[1]), indices[index][0]));
    if (isnan(worst))
      continue;
    if (!said)
      printf("  %s: failure indices at its ends (1 is failure):", name);
    printf("%s %s %.2f", said ? "," : "", indices[index][1], worst);
    said = true;
  }
  if (said)
    puts(".");
}

static void describe_corner(const json_t *stage, const char *name, const char *side, const json_t *end) {
  printf("  %s: mean stresses at its %s end", name, side);
  say_under(stage, json_number_at(end, "load_N"), ",");
  say(end, "timber_along_MPa", 1, ": %s MPa along the grain");
  say(end, "timber_shear_MPa", 1, ", shear %s MPa");
  say(end, "timber_across_MPa", 1, ", peel %s MPa");
  say(end, "stress_concentration_factor", 1, "; stress concentration factor %s");
  say(end, "energy_release_rate_N_per_mm", 1, "; the stage's largest energy release rate %s N/mm");
  say(end, "mode_II_share", 100, ", %s%% in mode II");
  puts(".");
}

static const json_t *event_of(const json_t *stage, const char *name, const char *kind) {
  size_t index = 0;
  const json_t *event = NULL;
  json_array_foreach(json_object_get(stage, "events"), index, event) {
    if (json_has_text(event, "reinforcement", name) && json_has_text(event, "kind", kind))
      return event;
  }
  return NULL;
}

static void describe_reinforcement(const json_t *stage, const char *name, const json_t *part, bool solid) {
  if (isnan(json_number_at(part, "max_force_N")))
    return;
  printf("  %s: ", name);
  say(part, "max_force_N", 1e-3, "largest force %s kN");
  say(part, "max_slip_mm", 1, ", slip %s mm");
  say(part, "max_shear_MPa", 1, ", bond shear %s MPa");
  say(part, "max_peel_MPa", 1, ", peel %s MPa");
  say(part, "max_opening_mm", 1, ", opening %s mm");
  say(part, "prestress_after_release_N", 1e-3, "; prestress after release %s kN");
  double onset_load = json_number_at(part, "debonding_onset_load_N");
  const json_t *onset = event_of(stage, name, "debonding_onset");
  // In a shot the ends feel the pulse before the span has bent, so the resistance then says little.
  if (json_has_text(stage, "type", "dynamic"))
    say(onset, "time_s", 1e3, "; bond damage starts at %s ms");
  else if (isnan(onset_load) && onset)
    fputs("; bond damage starts", stdout);
  else
    say_under(stage, onset_load, "; bond damage starts");
  if (json_number_at(part, "debonded_length_mm") > 0)
    say(part, "debonded_length_mm", 1, "; %s mm debonded");
  const json_t *rupture = event_of(stage, name, "frp_rupture");
  say(rupture ? rupture : event_of(stage, name, "steel_rupture"), "deflection_mm", 1,
      "; it breaks at a deflection of %s mm");
  puts(".");
  if (solid) {
    describe_corner(stage, name, "left", json_object_get(part, "left_end"));
    describe_corner(stage, name, "right", json_object_get(part, "right_end"));
  } else {
    describe_end_stresses(name, part);
  }
  describe_ends(name, part);
}

static void describe_stage(const json_t *stage, bool solid, bool failed_before) {
  printf("Stage %s: %s", json_text_at(stage, "name"), ending(json_text_at(stage, "stop_reason")));
  if (!say(stage, "steps", 1, " (%s steps")) {
    puts(".");
    return;
  }
  double energy_error = json_number_at(stage, "energy_error");
  if (!isnan(energy_error))
    printf(", energy error %.2f%%", 100 * energy_error);
  puts(").");
  if (has_earlier_loads(stage)) {
    fputs("  Still on the beam: ", stdout);
    print_earlier_loads(stage);
    puts(".");
  }
  describe_failure(stage, failed_before, solid);
  describe_later_failures(stage);
  if (json_has_text(stage, "type", "dynamic"))
    describe_dynamic(stage);
  else
    describe_static(stage);
  const char *name = NULL;
  json_t *part = NULL;
  json_object_foreach(json_object_get(stage, "reinforcement"), name, part) {
    describe_reinforcement(stage, name, part, solid);
  }
  verification_describe(stage);
}

void describe_run(const json_t *summary) {
  if (json_text_at(summary, "title"))
    puts(json_text_at(summary, "title"));
  const json_t *stages = json_object_get(summary, "stages");
  bool failed_before = false;
  for (size_t index = 0; index < json_array_size(stages); index++) {
    const json_t *stage = json_array_get(stages, index);
    describe_stage(stage, json_is_null(json_object_get(summary, "hinge_length_mm")), failed_before);
    failed_before |= json_text_at(stage, "failure_mode") != NULL;
  }
  printf("On %s strengths", json_text_at(summary, "strength_basis"));
  if (!say(summary, "hinge_length_mm", 1, ", with a hinge length of %s mm.\n"))
    puts(", as a solid in which only a bond can fail.");
}

#include "commands/characterise/words.h"

#include "commands/common/phrases.h"
#include "results/json.h"

#include <math.h>
#include <stdio.h>

static void print_strength(const char *label, const json_t *strength) {
  if (!json_is_object(strength))
    return;
  const json_t *exclusion = json_object_get(strength, "exclusion_limit"),
               *tolerance = json_object_get(strength, "tolerance_limit");
  printf("  %s: mean %s MPa", label, figure_at(strength, "mean").text);
  say(strength, "cov", 1, ", COV %s");
  printf("\n    5%% exclusion limit  %s MPa (normal %s, lognormal %s); sampling error %s\n",
         figure_at(exclusion, "order_statistics").text, figure_at(exclusion, "normal").text,
         figure_at(exclusion, "lognormal").text, figure_at(exclusion, "standard_error").text);
  printf("    5%% tolerance limit  %s MPa (normal %s, lognormal %s) at 75%% confidence\n",
         figure_at(tolerance, "order_statistics").text, figure_at(tolerance, "normal").text,
         figure_at(tolerance, "lognormal").text);
}

static void print_cell(const json_t *cell) {
  printf("%s: %.0f beams, %s by %s mm over %s mm, tension reinforcement %.2f%%", json_text_at(cell, "name"),
         json_number_at(cell, "beams"), figure_at(cell, "width_mm").text, figure_at(cell, "depth_mm").text,
         figure_at(cell, "span_mm").text, json_number_at(cell, "tension_ratio_percent"));
  if (json_number_at(cell, "compression_ratio_percent") > 0)
    printf(", compression %.2f%%", json_number_at(cell, "compression_ratio_percent"));
  say(json_object_get(cell, "moe_MPa"), "mean", 1, "\n  MOE: mean %s MPa");
  say(json_object_get(cell, "moe_after_bumper_MPa"), "mean", 1, "; without the bumper %s MPa");
  putchar('\n');
  print_strength("MOR", json_object_get(cell, "mor_MPa"));
  print_strength("MOR at first rupture", json_object_get(cell, "first_rupture_mor_MPa"));
  print_strength("MOR at bumper failure", json_object_get(cell, "bumper_mor_MPa"));
  const char *name = NULL, *separator = "  Failure modes: ";
  json_t *mode = NULL;
  json_object_foreach(json_object_get(cell, "failure_modes"), name, mode) {
    printf("%s%s %.3g%%", separator, name, 100 * json_number_at(mode, "share"));
    separator = ", ";
  }
  puts("\n");
}

static const char *verdict(const json_t *criterion) {
  const json_t *met = json_object_get(criterion, "met");
  return json_is_true(met) ? "met" : json_is_false(met) ? "MISSED" : "-";
}

static void print_difference(const json_t *criterion, const char *key) {
  const double difference = json_number_at(criterion, key);
  if (isnan(difference))
    printf(" %7s %-6s", "-", verdict(criterion));
  else
    printf(" %+6.1f%% %-6s", 100 * difference, verdict(criterion));
}

static void print_acceptance(const json_t *acceptance) {
  static const char *const criteria[] = {"exclusion_limit", "moe"};
  printf(
      "Comparison with the beam tests (D7199, section 5), in MPa\n%-16s %5s %7s %7s %14s %7s %7s %14s  %s\n",
      "cell", "tests", "5% LEL", "tested", "", "MOE", "tested", "", "failure mode");
  size_t index = 0;
  json_t *row = NULL;
  json_array_foreach(json_object_get(acceptance, "cells"), index, row) {
    printf("%-16s %5.0f", json_text_at(row, "name"), json_number_at(row, "tests"));
    for (int i = 0; i < 2; i++) {
      const json_t *criterion = json_object_get(row, criteria[i]);
      printf(" %7s %7s", figure_at(criterion, "model_MPa").text, figure_at(criterion, "test_MPa").text);
      print_difference(criterion, "difference");
    }
    printf("  %s%s\n", verdict(json_object_get(row, "failure_mode")),
           json_is_true(json_object_get(row, "enough_tests")) ? "" : "; too few tests");
  }
  printf("%-22s", "mean");
  for (int i = 0; i < 2; i++) {
    printf("%16s", "");
    print_difference(json_object_get(acceptance, criteria[i]), "mean_difference");
  }
  putchar('\n');
  json_array_foreach(json_object_get(acceptance, "untested_cells"), index, row) {
    printf("%-16s %5d\n", json_string_value(row), 0);
  }
  putchar('\n');
}

bool characterise_conclude(const json_t *summary, bool in_words, Error *error) {
  (void)error;
  if (!in_words)
    return true;
  size_t index = 0;
  json_t *cell = NULL;
  json_array_foreach(json_object_get(summary, "cells"), index, cell) {
    print_cell(cell);
  }
  if (json_is_object(json_object_get(summary, "acceptance")))
    print_acceptance(json_object_get(summary, "acceptance"));
  puts("These are a model's predictions from mean strengths, on the gross section. "
       "Only beam tests can qualify a layup.");
  return true;
}

#include "commands/study/words.h"

#include "base/array.h"
#include "results/json.h"

#include <math.h>
#include <stdio.h>

static void print_counts(const char *label, json_t *counts) {
  const char *name = NULL, *separator = ": ";
  json_t *count = NULL;
  fputs(label, stdout);
  json_object_foreach(counts, name, count) {
    if (json_integer_value(count) > 0) {
      printf("%s%" JSON_INTEGER_FORMAT " %s", separator, json_integer_value(count), name);
      separator = ", ";
    }
  }
  putchar('\n');
}

static void print_statistics(json_t *statistics) {
  static const char *const keys[] = {"count", "mean",         "standard_deviation", "min",
                                     "max",   "percentile_5", "tolerance_limit"};
  printf("\n%-22s%9s%11s%11s%11s%11s%11s%11s\n", "", "cases", "mean", "deviation", "least", "most", "5%",
         "5% at 75%");
  const char *name = NULL;
  json_t *figures = NULL;
  json_object_foreach(statistics, name, figures) {
    printf("%-22s%9.0f", name, json_number_at(figures, keys[0]));
    for (size_t i = 1; i < COUNT_OF(keys); i++) {
      const double value = json_number_at(figures, keys[i]);
      if (isnan(value))
        printf("%11s", "-");
      else
        printf(fabs(value) >= 1e4 ? " %10.0f" : " %10.4g", value);
    }
    putchar('\n');
  }
  putchar('\n');
}

bool study_conclude(const json_t *summary, bool in_words, Error *error) {
  json_t *statuses = json_object_get(summary, "statuses"),
         *problem = json_object_get(summary, "first_problem");
  const double cases = json_number_at(summary, "cases"), completed = json_number_at(statuses, "completed");
  if (json_number_at(statuses, "invalid") == cases)
    return fail(error, ERROR_INPUT, "every case is invalid; the first: %s", json_text_at(problem, "message"));
  if (in_words)
    print_counts("Cases", statuses);
  if (in_words && completed > 0) {
    print_counts("Failure modes", json_object_get(summary, "failure_modes"));
    print_statistics(json_object_get(summary, "statistics"));
    if (json_object_get(json_object_get(summary, "statistics"), "failure_load_N"))
      puts("The failure modes go with failure_load_N; the peak may come later, and be higher.");
  }
  if (in_words && json_number_at(summary, "can_carry_more") > 0)
    printf("%.0f of the cases stopped on a fall of load with the timber unbroken. Those beams may carry more "
           "load, and may pass their peak_load_N; leave out `until` to see how much.\n",
           json_number_at(summary, "can_carry_more"));
  return true;
}

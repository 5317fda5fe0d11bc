#include "commands/pi/words.h"

#include "commands/common/phrases.h"
#include "results/json.h"

#include <stdio.h>
#include <string.h>

static void describe_curve(const json_t *curve) {
  printf("\nLimit %s; it tends to ", json_text_at(curve, "limit"));
  say(curve, "impulse_asymptote_kPa_ms", 1, "%s kPa ms");
  say(curve, "pressure_asymptote_kPa", 1, " and %s kPa");
  printf(".\n%16s %18s %14s  %s\n", "pressure (kPa)", "impulse (kPa ms)", "duration (ms)", "cause");
  size_t index = 0;
  const json_t *point = NULL;
  json_array_foreach(json_object_get(curve, "points"), index, point) {
    printf("%16s %18s %14s  %s\n", figure_at(point, "pressure_kPa").text,
           figure_at(point, "impulse_kPa_ms").text, figure_at(point, "duration_ms").text,
           json_text_at(point, "cause"));
  }
}

bool pi_conclude(const json_t *summary, bool in_words, Error *error) {
  const json_t *curves = json_object_get(summary, "curves");
  if (in_words)
    printf("Pressure-impulse diagram of stage %s, from the %s model, on %s strengths.\n",
           json_text_at(summary, "stage"), json_text_at(summary, "model"),
           json_text_at(summary, "strength_basis"));
  for (size_t index = 0; in_words && index < json_array_size(curves); index++)
    describe_curve(json_array_get(curves, index));
  return strcmp(json_text_at(summary, "status"), "completed") == 0 ||
         fail(error, ERROR_SOLVER,
              "some points were not found; the result holds the others, and the cause for each");
}

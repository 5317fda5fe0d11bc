#include "commands/common/phrases.h"

#include "results/json.h"

#include <math.h>
#include <stdio.h>

Figure figure(double value) {
  if (isnan(value))
    return (Figure){"-"};
  Figure result;
  bool large = fabs(value) >= 1000 && fabs(value) < 1e9;
  snprintf(result.text, sizeof result.text, large ? "%.0f" : "%.4g", fabs(value) < 1e-9 ? 0 : value);
  return result;
}

Figure figure_at(const json_t *object, const char *key) {
  return figure(json_number_at(object, key));
}

bool say(const json_t *object, const char *key, double factor, const char *phrase) {
  double value = json_number_at(object, key);
  if (!isnan(value))
    printf(phrase, figure(factor * value).text);
  return !isnan(value);
}

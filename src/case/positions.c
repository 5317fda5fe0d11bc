// Places along the beam. Two that differ only by round-off would give an element of no length.
#include "case/resolve.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
  double at;
  Value *value;
} Place;

// With `places` NULL it only counts.
static int gather(const Value *parent, Place *places, int count) {
  for (int i = 0; i < parent->count; i++) {
    Value *value = &parent->children[i];
    if (!value->present)
      continue;
    if (value->key->position && places)
      places[count] = (Place){value->number, value};
    count = value->key->position ? count + 1 : gather(value, places, count);
  }
  return count;
}

static int by_place(const void *one, const void *other) {
  double difference = ((const Place *)one)->at - ((const Place *)other)->at;
  return (difference > 0) - (difference < 0);
}

bool positions_snap(Reading *reading) {
  double length = value_number(value_child(reading->values, "beam"), "length");
  double tolerance = ROUND_OFF * length;
  int count = gather(reading->values, NULL, 0);
  Place *places = ARENA_NEW(reading->arena, Place, count);
  if (!places)
    return fail_out_of_memory(reading->error);
  gather(reading->values, places, 0);
  for (int i = 0; i < count; i++) {
    double at = places[i].at;
    if (at < -tolerance || at > length + tolerance)
      return reading_refuse(
          reading, places[i].value, NULL,
          "%.10g mm lies outside the beam, which runs from 0 to %.10g mm; move it, or change beam.length", at,
          length);
    if (at > tolerance && at <= length / 1000)
      reading_warn(reading, places[i].value, NULL,
                   "%g mm is unusually close to the left end; check the number and its unit", at);
  }
  qsort(places, (size_t)count, sizeof *places, by_place);
  double anchor = 0;
  for (int i = 0; i < count; i++) {
    if (places[i].at - anchor > tolerance)
      anchor = places[i].at;
    bool at_right_end = length - places[i].at <= tolerance;
    bool at_middle = fabs(length / 2 - anchor) <= tolerance; // where the monitor is by default
    places[i].value->number = at_right_end ? length : at_middle ? length / 2 : anchor;
  }
  return true;
}

bool stretch_resolve(Reading *reading, const Value *block, double *from, double *to) {
  const char *culprit = value_written(block, "from") ? "from" : "to";
  *from = value_default(block, "from", 0);
  *to = value_default(block, "to", case_of(reading)->beam.length);
  return *from < *to ||
         reading_refuse(reading, block, culprit, "`from` (%g mm) must lie before `to` (%g mm)", *from, *to);
}

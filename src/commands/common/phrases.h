// The numbers of a summary in plain words, on standard output.
#pragma once

#include <jansson.h>
#include <stdbool.h>

// A number to four significant digits, with no exponent unless it is extreme; a dash for NAN.
typedef struct {
  char text[32];
} Figure;

Figure figure(double value);
Figure figure_at(const json_t *object, const char *key);

// Prints the phrase, whose one %s takes the object's number times `factor`. False, and silent, if it is null.
bool say(const json_t *object, const char *key, double factor, const char *phrase);

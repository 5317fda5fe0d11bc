// Comparing words, and suggesting the one that was meant.
#pragma once

#include <stdbool.h>

bool same_word(const char *one, const char *other); // whatever the case, and with - as _
bool word_listed(const char *word, const char *words_between_spaces);

// Collects the valid words, to suggest the nearest to a wrong one. Start from `{.wrong = word}`.
typedef struct {
  const char *wrong, *nearest;
  int distance, count;
  char listed[400], text[480];
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *valid);
const char *suggestion_text(Suggestion *suggestion); // "did you mean 'E'?" or "choose from: ..."

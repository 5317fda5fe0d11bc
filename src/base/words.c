#include "base/words.h"

#include "base/text.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_WORD = 64 };

static int folded(char c) {
  return is_letter(c) ? c | 0x20 : (c == '-' || c == ' ') ? '_' : c;
}

bool same_word(const char *one, const char *other) {
  while (*one && folded(*one) == folded(*other)) {
    one++;
    other++;
  }
  return !*one && !*other;
}

bool word_listed(const char *word, const char *words_between_spaces) {
  for (const char *at = words_between_spaces; *at; at += *at == ' ') {
    size_t length = strcspn(at, " ");
    if (strncmp(at, word, length) == 0 && !word[length])
      return true;
    at += length;
  }
  return false;
}

static int lesser(int one, int other) {
  return one < other ? one : other;
}

// Letters added, dropped, changed or swapped with a neighbour.
static int edit_distance(const char *one, const char *other) {
  int rows = (int)strnlen(one, LONGEST_WORD);
  int columns = (int)strnlen(other, LONGEST_WORD);
  int cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
  for (int i = 0; i <= rows; i++)
    for (int j = 0; j <= columns; j++) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      int changed = cost[i - 1][j - 1] + (folded(one[i - 1]) != folded(other[j - 1]));
      cost[i][j] = lesser(changed, 1 + lesser(cost[i - 1][j], cost[i][j - 1]));
      if (i > 1 && j > 1 && one[i - 1] == other[j - 2] && one[i - 2] == other[j - 1])
        cost[i][j] = lesser(cost[i][j], cost[i - 2][j - 2] + 1);
    }
  return cost[rows][columns];
}

void suggestion_offer(Suggestion *suggestion, const char *valid) {
  size_t used = strlen(suggestion->listed);
  if (used + strlen(valid) + sizeof ", , ..." < sizeof suggestion->listed)
    (void)snprintf(suggestion->listed + used, sizeof suggestion->listed - used, "%s%s", used ? ", " : "",
                   valid);
  else if (!strstr(suggestion->listed, "..."))
    (void)snprintf(suggestion->listed + used, sizeof suggestion->listed - used, ", ...");
  suggestion->count++;

  int length = (int)strnlen(suggestion->wrong, LONGEST_WORD);
  int distance = edit_distance(suggestion->wrong, valid);
  bool shortened = length >= 3 && starts_with(valid, suggestion->wrong);
  bool close = (distance <= 1 + length / 4 && distance < length) || shortened;
  if (close && (!suggestion->nearest || distance < suggestion->distance)) {
    suggestion->nearest = valid;
    suggestion->distance = distance;
  }
}

const char *suggestion_text(Suggestion *suggestion) {
  if (suggestion->count == 0)
    return "the case has none";
  if (suggestion->nearest)
    (void)snprintf(suggestion->text, sizeof suggestion->text, "did you mean '%s'?", suggestion->nearest);
  else
    (void)snprintf(suggestion->text, sizeof suggestion->text, "choose from: %s", suggestion->listed);
  return suggestion->text;
}

// Changed bytes seldom get past the validator. So every other mutation adds a --set line drawn from the table
// of keys, which reaches the checks of geometry, stages and pulses behind it.
#include "api/full_format.h"
#include "schema/key.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed);

static const char *const *const names = CHOICES("a", "b", "e", "p", "s", "w"); // as in the seeds
static const char *const *const numbers =
    CHOICES("0", "1", "2", "3", "-1", "0.01", "0.5", "8", "25", "90", "200", "1500", "3000", "1e-29", "1e20");

static int below(int count, unsigned *seed) {
  return rand_r(seed) % count;
}

static const char *any_word(const char *const *words, unsigned *seed) {
  int count = 1;
  while (words[count])
    count++;
  return words[below(count, seed)];
}

static const Key *any_key(const Key *keys, unsigned *seed) {
  int count = 1;
  while (keys[count].name)
    count++;
  return &keys[below(count, seed)];
}

static void write_value(FILE *line, const Key *key, unsigned *seed) {
  if (key->keys) {
    fputs("{", line);
    for (const Key *part = key->keys; part->name; part++)
      if ((part->required && !part->only) || below(4, seed) == 0) {
        fprintf(line, "%s: ", part->name);
        write_value(line, part, seed);
        fputs(", ", line);
      }
    fputs("}", line);
  } else if (key->item) {
    fputs(key->type == KEY_LIST ? "[" : "{a: ", line);
    write_value(line, key->item, seed);
    fputs(key->type == KEY_LIST ? "]" : "}", line);
  } else if (key->type == KEY_NUMBER || key->type == KEY_INTEGER) {
    fprintf(line, "%s %s", any_word(numbers, seed), dimension_usual_unit(key->dimension));
  } else {
    fputs(any_word(key->choices               ? key->choices
                   : key->type == KEY_BOOLEAN ? CHOICES("true", "false")
                                              : names,
                   seed),
          line);
  }
}

static void write_assignment(FILE *line, unsigned *seed) {
  const Key *key = any_key(full_format()->keys, seed);
  fprintf(line, "\n#@%s", key->name);
  while ((key->keys || key->item) && below(6, seed) > 0) {
    const Key *part = key->keys ? any_key(key->keys, seed) : key->item;
    fprintf(line, ".%s",
            key->keys ? part->name : any_word(key->type == KEY_LIST ? CHOICES("0", "1") : names, seed));
    key = part;
  }
  fputs("=", line);
  if (below(8, seed) == 0)
    fputs("null", line);
  else
    write_value(line, key, seed);
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed) {
  FILE *line = size < room && below(2, &seed) ? fmemopen(data + size, room - size, "w") : NULL;
  if (!line)
    return LLVMFuzzerMutate(data, size, room);
  write_assignment(line, &seed);
  size_t added = fflush(line) == 0 ? (size_t)ftell(line) : 0;
  fclose(line);
  return size + added;
}

// The fuzzers' arena. Each allocation is a block of its own, or AddressSanitizer would miss an overrun of it.
#include "base/arena.h"

#include <stdlib.h>
#include <string.h>

struct ArenaBlock {
  ArenaBlock *older;
  max_align_t bytes[];
};

void *arena_allocate(Arena *arena, size_t count, size_t size) {
  size_t bytes;
  if (__builtin_mul_overflow(count, size, &bytes))
    abort();
  ArenaBlock *block = calloc(1, sizeof *block + bytes);
  if (!block)
    return NULL;
  block->older = arena->newest;
  arena->newest = block;
  return block->bytes;
}

char *arena_copy_text(Arena *arena, const char *text) {
  char *copy = ARENA_NEW(arena, char, strlen(text) + 1);
  return copy ? memcpy(copy, text, strlen(text) + 1) : NULL;
}

void arena_free(Arena *arena) {
  while (arena->newest) {
    ArenaBlock *older = arena->newest->older;
    free(arena->newest);
    arena->newest = older;
  }
}

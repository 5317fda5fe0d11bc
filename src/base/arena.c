#include "base/arena.h"

#include <stdalign.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { ALIGNMENT = 64, SMALLEST_BLOCK = 60 * 1024 };

struct ArenaBlock {
  ArenaBlock *older;
  size_t used, capacity;
  alignas(ALIGNMENT) unsigned char bytes[];
};

void *arena_allocate(Arena *arena, size_t count, size_t size) {
  if (size != 0 && count > SIZE_MAX / 2 / size)
    return NULL;
  size_t bytes = (count * size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  ArenaBlock *block = arena->newest;
  if (!block || block->capacity - block->used < bytes) {
    size_t capacity = bytes > SMALLEST_BLOCK ? bytes : SMALLEST_BLOCK;
    block = aligned_alloc(ALIGNMENT, sizeof *block + capacity);
    if (!block)
      return NULL;
    *block = (ArenaBlock){.older = arena->newest, .capacity = capacity};
    arena->newest = block;
  }
  void *memory = block->bytes + block->used;
  block->used += bytes;
  return memset(memory, 0, bytes);
}

char *arena_copy_text(Arena *arena, const char *text) {
  size_t size = strlen(text) + 1;
  char *copy = arena_allocate(arena, size, 1);
  return copy ? memcpy(copy, text, size) : NULL;
}

void arena_free(Arena *arena) {
  while (arena->newest) {
    ArenaBlock *older = arena->newest->older;
    free(arena->newest);
    arena->newest = older;
  }
}

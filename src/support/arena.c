#include "support/arena.h"

#include <stdalign.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { ALIGNMENT = 64, SMALLEST_BLOCK = 60 * 1024, HUGE_PAGE = 2 * 1024 * 1024 };

struct ArenaBlock {
  ArenaBlock *older;
  size_t used, capacity;
  size_t total; // of its own and all older capacities
  alignas(ALIGNMENT) unsigned char bytes[];
};

// Each iteration walks the whole of a model, so a large one gets huge pages, which spare the TLB.
static ArenaBlock *add_block(ArenaBlock *older, size_t least) {
  size_t total = older ? older->total : 0;
  size_t size = sizeof *older + (least > SMALLEST_BLOCK ? least : SMALLEST_BLOCK);
  size_t alignment = total + size > HUGE_PAGE / 2 ? HUGE_PAGE : ALIGNMENT;
  size = (size + alignment - 1) / alignment * alignment;
  ArenaBlock *block = aligned_alloc(alignment, size);
  if (!block)
    return NULL;
  if (alignment == HUGE_PAGE)
    (void)madvise(block, size, MADV_HUGEPAGE);
  *block = (ArenaBlock){.older = older, .capacity = size - sizeof *block, .total = total + size};
  return block;
}

void *arena_allocate(Arena *arena, size_t count, size_t size) {
  if (size != 0 && count > SIZE_MAX / 2 / size)
    return NULL;
  size_t bytes = (count * size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  ArenaBlock *block = arena->newest;
  if (!block || block->capacity - block->used < bytes) {
    block = add_block(block, bytes);
    if (!block)
      return NULL;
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

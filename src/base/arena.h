// Memory that is freed all at once. Start from `Arena arena = {0}`.
#pragma once

#include <stddef.h>

typedef struct ArenaBlock ArenaBlock;

typedef struct {
  ArenaBlock *newest;
} Arena;

// Zeroed, and aligned for the widest vector unit. NULL when memory runs out.
void *arena_allocate(Arena *arena, size_t count, size_t size);
char *arena_copy_text(Arena *arena, const char *text);
void arena_free(Arena *arena);

#define ARENA_NEW(arena, Type, count) ((Type *)arena_allocate((arena), (size_t)(count), sizeof(Type)))

#include "linalg/system/arena.h"

#include "linalg/system/pages.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Each array is an allocation of its own, so that the sanitizers see an overrun. */
struct ArenaBlock {
    ArenaBlock *next;
    max_align_t data[];
};

static void *allocate(Arena *arena, size_t count, size_t size, bool zeroed)
{
    ArenaBlock *block = NULL;
    if (!arena->failed && (size == 0 || count <= (PTRDIFF_MAX - sizeof *block) / size))
        block = zeroed ? calloc(1, sizeof *block + count * size) : malloc(sizeof *block + count * size);
    if (!block) {
        arena->failed = true;
        return NULL;
    }
    pages_prefer_huge(block->data, count * size);
    block->next = arena->blocks;
    arena->blocks = block;
    return block->data;
}

void *arena_array(Arena *arena, size_t count, size_t size)
{
    return allocate(arena, count, size, true);
}

void *arena_unset(Arena *arena, size_t count, size_t size)
{
    return allocate(arena, count, size, false);
}

double *arena_doubles(Arena *arena, size_t count)
{
    return arena_array(arena, count, sizeof(double));
}

int *arena_ints(Arena *arena, size_t count)
{
    return arena_array(arena, count, sizeof(int));
}

const char *arena_text(Arena *arena, const char *text)
{
    char *copy = arena_unset(arena, strlen(text) + 1, 1);
    return copy ? memcpy(copy, text, strlen(text) + 1) : "";
}

void arena_free(Arena *arena)
{
    while (arena->blocks) {
        ArenaBlock *next = arena->blocks->next;
        free(arena->blocks);
        arena->blocks = next;
    }
    arena->failed = false;
}

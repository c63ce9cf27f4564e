#include "linalg/system/arena.h"

#include "linalg/system/pages.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Each array is an allocation of its own, so that the sanitizers see an overrun. */
struct ArenaBlock {
    ArenaBlock *next;
    size_t bytes;
    bool is_mapped;
    max_align_t data[];
};

/* Unlinks a block of this size from the list, if there is one. */
static ArenaBlock *take(ArenaBlock **list, size_t bytes)
{
    while (*list && (*list)->bytes != bytes)
        list = &(*list)->next;
    ArenaBlock *block = *list;
    if (block)
        *list = block->next;
    return block;
}

static ArenaBlock *obtain(ArenaStore *store, size_t bytes, bool zeroed)
{
    ArenaBlock *block = store ? take(&store->older, bytes) : NULL;
    if (store && !block)
        block = take(&store->recent, bytes);
    if (block) {
        if (zeroed)
            memset(block->data, 0, bytes);
        return block;
    }
    block = zeroed ? calloc(1, sizeof *block + bytes) : malloc(sizeof *block + bytes);
    if (block) {
        block->bytes = bytes;
        block->is_mapped = false;
        pages_prefer_huge(block->data, bytes);
    }
    return block;
}

static void *allocate(Arena *arena, size_t count, size_t size, bool zeroed)
{
    ArenaBlock *block = NULL;
    if (!arena->failed && (size == 0 || count <= (PTRDIFF_MAX - sizeof *block) / size))
        block = obtain(arena->store, count * size, zeroed);
    if (!block) {
        arena->failed = true;
        return NULL;
    }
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

void *arena_reserve(Arena *arena, size_t count, size_t size)
{
    if (arena->failed || arena->store || count < PAGES_HUGE / 2 / size || count > PTRDIFF_MAX / 2 / size)
        return arena_unset(arena, count, size);
    ArenaBlock *block =
        mmap(NULL, sizeof *block + count * size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    arena->failed = block == MAP_FAILED;
    if (arena->failed)
        return NULL;
    *block = (ArenaBlock){arena->blocks, count * size, true};
    arena->blocks = block;
    return block->data;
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

static void free_blocks(ArenaBlock *block)
{
    while (block) {
        ArenaBlock *next = block->next;
        if (block->is_mapped)
            munmap(block, sizeof *block + block->bytes);
        else
            free(block);
        block = next;
    }
}

void arena_free(Arena *arena)
{
    while (arena->store && arena->blocks) {
        ArenaBlock *block = arena->blocks;
        arena->blocks = block->next;
        block->next = arena->store->recent;
        arena->store->recent = block;
    }
    free_blocks(arena->blocks);
    *arena = (Arena){.store = arena->store};
}

void arena_store_trim(ArenaStore *store)
{
    free_blocks(store->older);
    *store = (ArenaStore){.older = store->recent};
}

void arena_store_free(ArenaStore *store)
{
    free_blocks(store->older);
    free_blocks(store->recent);
    *store = (ArenaStore){0};
}

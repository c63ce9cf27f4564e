/* Many arrays with one lifetime: allocate them all, test `failed` once, free them together.
 *
 *     Arena arena = {0};
 *     double *x = arena_doubles(&arena, n);
 *     int *mark = arena_ints(&arena, m);
 *     Error error = arena.failed ? ERROR_MEMORY : work(x, mark);
 *     arena_free(&arena);
 */
#ifndef CQP_LINALG_SYSTEM_ARENA_H
#define CQP_LINALG_SYSTEM_ARENA_H

#include <stdbool.h>
#include <stddef.h>

typedef struct ArenaBlock ArenaBlock;

/* The arrays of freed arenas, kept for arenas that ask for the same sizes again. It starts as {0}. */
typedef struct {
    ArenaBlock *recent; /* returned since the last arena_store_trim */
    ArenaBlock *older;
} ArenaStore;

typedef struct {
    ArenaBlock *blocks;
    ArenaStore *store; /* may be NULL */
    bool failed;       /* some allocation returned NULL */
} Arena;

/* `count` zeroed items, or NULL with `failed` set. A count of zero gives a valid pointer. */
void *arena_array(Arena *arena, size_t count, size_t size);
double *arena_doubles(Arena *arena, size_t count);
int *arena_ints(Arena *arena, size_t count);

/* As arena_array, but not zeroed, so that pages which are never used are never touched. */
void *arena_unset(Arena *arena, size_t count, size_t size);

/* A copy of the text, or "" with `failed` set. */
const char *arena_text(Arena *arena, const char *text);

/* Frees every array, or returns it to the store, and leaves an empty arena. */
void arena_free(Arena *arena);

/* The first frees the arrays that no arena has used since its last call, and the second all. */
void arena_store_trim(ArenaStore *store);
void arena_store_free(ArenaStore *store);

/* As arena_unset, for an array of which most is never touched. A large one stays off the heap, where it would
 * leave a hole without pages for others to fill. */
void *arena_reserve(Arena *arena, size_t count, size_t size);

#endif

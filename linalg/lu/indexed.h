/* A vector with the list of its nonzeros. */
#ifndef CQP_LINALG_LU_INDEXED_H
#define CQP_LINALG_LU_INDEXED_H

#include "linalg/index.h"
#include "linalg/system/arena.h"

/* Both arrays have a spare place at their end, so that a loop can write first and count afterwards. */
typedef struct {
    Index count;
    Index *index;
    double *value; /* by place in the vector, and zero where it is not listed */
} Indexed;

static inline Indexed indexed_new(Arena *arena, Index size)
{
    return (Indexed){0, arena_unset(arena, size + 1UL, sizeof(Index)), arena_doubles(arena, size + 1UL)};
}

static inline void indexed_clear(Indexed *v)
{
    for (Index at = 0; at < v->count; at++)
        v->value[v->index[at]] = 0.0;
    v->count = 0;
}

/* An entry that cancels stays listed, as a number too small to matter. */
static inline void indexed_add(Indexed *v, Index i, double term)
{
    double before = v->value[i], sum = before + term;
    v->index[v->count] = i;
    v->count += before == 0.0;
    v->value[i] = sum != 0.0 ? sum : 1e-100;
}

#endif

/* The inequalities of a problem, one by one. With v = (x, Ax), each finite side b of an entry that is no
 * equality makes a complementarity pair: a slack  t = s (v - b) >= 0  and its multiplier, where s is +1 for a
 * lower side and -1 for an upper. */
#ifndef CQP_CORE_MODEL_PAIRS_H
#define CQP_CORE_MODEL_PAIRS_H

#include "core/model/problem.h"
#include "linalg/system/arena.h"

/* The pairs with one sign: those of columns from `begin`, then those of rows from `rows`, up to `end`. */
typedef struct {
    Index begin, rows, end;
    double sign;
} PairGroup;

typedef struct {
    Index count;
    PairGroup lower, upper; /* in this order */
    Index *entry;           /* [count] of v */
    double *side;           /* [count] s b */
} Pairs;

/* Takes its arrays from the arena, whose `failed` tells whether that worked. */
Pairs pairs_list(const Problem *problem, Arena *arena);

static inline double pairs_sign(const Pairs *pairs, Index p)
{
    return p < pairs->lower.end ? 1.0 : -1.0;
}

#endif

/* Planted problems, rewritten the way that people write theirs. No habit changes the answer. */
#ifndef CQP_TESTS_SUPPORT_HABITS_H
#define CQP_TESTS_SUPPORT_HABITS_H

#include "core/model/solution.h"
#include "tests/support/problems.h"

enum {
    HABIT_DEPENDENT = 1 << 0,     /* equations that are sums of others */
    HABIT_NO_INTERIOR = 1 << 1,   /* a row that forces several inequalities to hold as equations */
    HABIT_NEAR_PARALLEL = 1 << 2, /* equations with a large multiple of another added */
    HABIT_FREE = 1 << 3,          /* no bounds but those that bind */
    HABIT_LOOSE_BOUNDS = 1 << 4,  /* 1e9 for infinity */
    HABIT_PENALTIES = 1 << 5,     /* every row is soft, at a cost of 1e8 */
    HABIT_TINY_ENTRIES = 1 << 6,  /* noise of 1e-20 where A has zeros */
    HABIT_FAR = 1 << 7,           /* the origin lies 1e5 away */
    HABIT_HUGE_SIDES = 1 << 8,
    HABIT_HUGE_COSTS = 1 << 9,
    HABIT_UNITS = 1 << 10,   /* rows and columns are rescaled by up to 2^12 either way */
    HABIT_CONCAVE = 1 << 11, /* the exception: a box, and -Q for Q, whose local solutions are unknown */
    HABIT_TINY_SIDES = 1 << 12,
    HABIT_TINY_COSTS = 1 << 13,
    HABIT_BIG_M = 1 << 14,        /* switches, at a cost of 1e15, relax inequalities by 1e9 */
    HABIT_BESIDE_LARGE = 1 << 15, /* an unrelated part with a side and a cost of 1e10 */
};

typedef struct {
    Status status; /* optimal, infeasible or unbounded; the habits FREE to PENALTIES, and BIG_M, need the
                      first */
    int n;         /* there are 2 n / 3 rows */
    int q_rank;
    unsigned habits;
} Family;

/* Returns the optimal objective, or NaN where there is none or it is unknown. */
double family_draw(const Family *family, uint64_t seed, Problem *problem);

#endif

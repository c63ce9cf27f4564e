/* What presolve did, step by step, in the numbering of the original problem. */
#ifndef CQP_CORE_PREPARE_PRESOLVE_RECORD_H
#define CQP_CORE_PREPARE_PRESOLVE_RECORD_H

#include "core/prepare/presolve.h"
#include "linalg/system/arena.h"

typedef enum {
    STEP_FIX,              /* column j = value; its terms are its entries in A, then in Q */
    STEP_SINGLETON_ROW,    /* row i, a times column j, became bounds */
    STEP_FORCING_ROW,      /* row i holds only with all its terms at a bound; a is +1 at its lower side */
    STEP_PARALLEL_ROW,     /* row i is a times row k, and gave it sides */
    STEP_SINGLETON_COLUMN, /* column j, with entry a, became the slack of row i, whose rest are the terms */
    STEP_DOUBLETON,        /* row i said that column j = value + ratio times column k; the terms are j's */
    STEP_PARALLEL_COLUMN,  /* column j is a times column k, which now stands for x[k] + a x[j] */
    STEP_SUBSTITUTION, /* row i, with side `value`, was solved for column j; the first k terms are j's, the
                          rest i's */
} StepKind;

typedef struct {
    double lo, up;
} Range;

typedef struct {
    StepKind kind;
    Index i, j, k;
    bool gave_lo, gave_up; /* which sides of the row or column that stays came from the one that went */
    double a, ratio, value, cost;
    Range bounds, sides; /* of column j; and of row i, or column k */
    size_t term_start;   /* up to that of the next step */
} Step;

/* An index of m or more, among the terms of a column, is m plus a column of Q. */
typedef struct {
    int index;
    double value;
} Term;

struct Presolve {
    Index m, n;
    Step *steps;
    Term *terms;
    size_t step_count, step_room, term_count, term_room;
    int kept_m, kept_n;
    int *kept_row, *kept_col; /* the original of each row and column of the reduced problem */
    Arena arena;
};

#endif

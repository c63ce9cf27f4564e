/* What presolve did, step by step, in the numbering of the original problem. */
#ifndef CQP_CORE_PREPARE_PRESOLVE_RECORD_H
#define CQP_CORE_PREPARE_PRESOLVE_RECORD_H

#include "core/prepare/presolve.h"
#include "linalg/system/arena.h"

typedef struct {
    double lo, up;
} Range;

/* Which sides of the row or column that stays came from the one that went. */
typedef struct {
    bool lo, up;
} Inherited;

/* x[col] = value. The terms are the column's entries in A, then in Q. */
typedef struct {
    Index col;
    double value, cost;
    Range bounds;
} FixedColumn;

/* The row, entry * x[col], became bounds. */
typedef struct {
    Index row, col;
    double entry;
    Inherited inherited;
} SingletonRow;

/* The row holds only with all its terms at a bound. `sign` is +1 at its lower side, and -1 at its upper. */
typedef struct {
    Index row;
    double sign;
} ForcingRow;

/* row = ratio * kept_row, which took its sides. */
typedef struct {
    Index row, kept_row;
    double ratio;
    Inherited inherited;
} ParallelRow;

/* The column became the slack of its only row, whose other entries are the terms. */
typedef struct {
    Index row, col;
    double entry, cost;
    Range bounds, sides;
} SingletonColumn;

/* The row said that  x[col] = offset + ratio * x[kept_col].  The terms are the other entries of `col`. */
typedef struct {
    Index row, col, kept_col;
    Inherited inherited;
    double entry, cost; /* of `col` */
    double offset, ratio;
} DoubletonEquation;

/* col = ratio * kept_col, which now stands for  x[kept_col] + ratio * x[col]. */
typedef struct {
    Index col, kept_col;
    double ratio;
    Range bounds, kept_bounds;
} ParallelColumn;

/* The equation was solved for the column. The terms are the column's other entries, then the row's. */
typedef struct {
    Index row, col;
    Index column_terms;
    double entry, cost, side;
} Substitution;

typedef enum {
    STEP_FIXED_COLUMN,
    STEP_SINGLETON_ROW,
    STEP_FORCING_ROW,
    STEP_PARALLEL_ROW,
    STEP_SINGLETON_COLUMN,
    STEP_DOUBLETON_EQUATION,
    STEP_PARALLEL_COLUMN,
    STEP_SUBSTITUTION,
} StepKind;

typedef struct {
    StepKind kind;
    union {
        FixedColumn fixed_column;
        SingletonRow singleton_row;
        ForcingRow forcing_row;
        ParallelRow parallel_row;
        SingletonColumn singleton_column;
        DoubletonEquation doubleton_equation;
        ParallelColumn parallel_column;
        Substitution substitution;
    };
    size_t term_start; /* up to that of the next step */
} Step;

/* An index of m or more, among the terms of a column, is m plus a column of Q. */
typedef struct {
    Index index;
    double value;
} Term;

struct Presolve {
    Index m, n;
    Step *steps;
    Term *terms;
    size_t step_count, step_room, term_count, term_room;
    Index kept_m, kept_n;
    Index *kept_row, *kept_col; /* the original of each row and column of the reduced problem */
    Arena arena;
};

#endif

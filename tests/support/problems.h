/* Problems for tests: small ones written out, and seeded ones with a planted answer. These end the test
 * if memory runs out. */
#ifndef CQP_TESTS_SUPPORT_PROBLEMS_H
#define CQP_TESTS_SUPPORT_PROBLEMS_H

#include "core/model/point.h"

#include <stdint.h>

/* Matrices by rows. NULL means: zero for q, a and c; infinite for a side. */
typedef struct {
    int m, n;
    const double *q, *c, *a, *row_lo, *row_up, *col_lo, *col_up;
} DenseProblem;

Problem problem_from_dense(const DenseProblem *dense);

typedef struct {
    int m, n;
    int column_entries; /* about this many in each column of A */
    int q_rank;         /* Q is a sum of this many sparse squares: 0 for an LP */
    double degenerate;  /* the share of active sides whose multiplier is zero */
} Shape;

/* Every kind of row and bound, with a known solution, which *solution receives if it is not NULL.
 * Returns the optimal objective. */
double plant_optimal(uint64_t seed, const Shape *shape, Problem *problem, Point *solution);

/* The same, with one more row that contradicts several others. */
void plant_infeasible(uint64_t seed, const Shape *shape, Problem *problem);

/* Feasible, with a direction of endless descent through several columns. */
void plant_unbounded(uint64_t seed, const Shape *shape, Problem *problem);

/* The same problem with rows and columns shuffled, and rescaled by factors from 0.03 to 30. */
Problem problem_disguised(uint64_t seed, const Problem *problem);

#endif

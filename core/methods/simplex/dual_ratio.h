/* The ratio test of the dual simplex method, with bound flipping and Harris's tolerance. */
#ifndef CQP_CORE_METHODS_SIMPLEX_DUAL_RATIO_H
#define CQP_CORE_METHODS_SIMPLEX_DUAL_RATIO_H

#include "core/methods/simplex/tableau.h"

/* Where a reduced cost changes its sign along the step. */
typedef struct {
    double ratio;
    double pivot; /* its size */
    Index at;     /* in the pivot row */
    bool opens_group;
} Breakpoint;

typedef struct {
    Index at; /* of the entering variable in the pivot row; -1 if there is none */
    /* The variables to flip first. */
    const Breakpoint *flips;
    Index flip_count;
    bool endless; /* flipping all that can help would leave the row infeasible */
} DualChoice;

/* For t->row, whose basic variable exceeds a bound by `excess`: above it if that is positive. Entries below
 * `least_pivot` count as zero. `room` has a place for each variable, and one more. */
DualChoice dual_ratio_test(Tableau *t, double excess, double least_pivot, Breakpoint *room);

#endif

/* How far a point is from a solution. */
#ifndef CQP_CORE_MODEL_MEASURES_H
#define CQP_CORE_MODEL_MEASURES_H

#include "linalg/vector.h"

typedef struct {
    double primal; /* largest violation of a row or a bound */
    double dual;   /* largest entry of Qx + c - A'y - z */
    double gap;    /* |x'Qx + c'x - sum of each multiplier times the side it points at| */
} Residuals;

typedef struct {
    double objective;
    Residuals absolute;
    Residuals relative; /* over 1 + |Ax, x|, 1 + |Qx, c, A'y, z| and 1 + |objective| */
    /* The terms of the gap can cancel. With g = multiplier * (value - its side) for each row and column, and
     * r = Qx + c - A'y - z, this is  max(sum of g > 0, -sum of g < 0, |r|'|x|) / (1 + |objective|). */
    double objective_error;
    /* One huge entry of x hides every violation from the relative measure. This is the largest
     * violation / (1 + |the side that is violated|). */
    double side_violation;

    /* Where the largest of each lies: column j, or n + i for row i; -1 if there is none. */
    Index worst_primal;
    Index worst_dual;
    Index worst_gap;
    Index worst_side;
} Measures;

static inline double residuals_largest(const Residuals *residuals)
{
    return larger(residuals->primal, larger(residuals->dual, residuals->gap));
}

#endif

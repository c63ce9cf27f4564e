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
    double varying;  /* the objective without its constant */
    double rounding; /* that the objective has from that of x and of the data */
    Residuals absolute;
    Residuals relative;    /* over 1 + |Ax, x|, 1 + |Qx, c, A'y, z| and 1 + |objective| */
    double backward_error; /* componentwise: see docs/verification.md */
} Measures;

static inline double residuals_largest(const Residuals *residuals)
{
    return larger(residuals->primal, larger(residuals->dual, residuals->gap));
}

#endif

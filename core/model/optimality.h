/* The measures behind `optimal`, in compensated arithmetic. The solver and `cqp check` both use these. */
#ifndef CQP_CORE_MODEL_OPTIMALITY_H
#define CQP_CORE_MODEL_OPTIMALITY_H

#include "core/model/point.h"
#include "linalg/arena.h"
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
    /* The terms of the gap can cancel. This is the largest of them, each summed without signs, over
     * 1 + |objective|: complementarity, violations times multipliers, and dual residuals times x. */
    double objective_error;
    /* One huge entry of x hides every violation from the relative measure. This is the largest violation
     * over 1 + |the side that is violated|. */
    double side_violation;
    int worst_primal; /* column j, or n + i for row i; -1 if nothing is violated */
    int worst_dual;   /* column j, or -1 */
    int worst_gap;    /* the largest multiplier times distance to its side, numbered as worst_primal */
} Measures;

/* Room to measure points of one problem. After a measurement, `activity` holds Ax. */
typedef struct {
    const Problem *problem;
    double *activity; /* [m] */
    Sum *sums;        /* [m] */
    double *usable_y; /* [m] */
} Gauge;

/* Takes its arrays from the arena, whose `failed` tells whether that worked. */
Gauge gauge_new(const Problem *problem, Arena *arena);

/* Sets gauge->activity = Ax. */
void gauge_activity(const Gauge *gauge, const double *x);

/* A multiplier that points at an infinite side counts as zero. */
double usable_multiplier(double multiplier, double lo, double up);

/* A point that is not finite has infinite measures. */
Measures optimality_measure(const Gauge *gauge, const Point *point);

/* The largest of the three measures over its tolerance: at most 1 for an optimal point.
 * abs_tol = 0 asks nothing of the absolute measures. */
double optimality_excess(const Measures *measures, double tol, double abs_tol);

#endif

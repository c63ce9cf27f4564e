/* How far a point is from a solution. */
#ifndef CQP_CORE_MODEL_MEASURES_H
#define CQP_CORE_MODEL_MEASURES_H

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

#endif

/* The regularized Newton system of Friedlander and Orban. For fractions a and b of the residuals to remove,
 * and a change r of the products t w, it reads
 *
 *     (Q + rho I) dx - A'dy - dz = -a (Qx + c - A'y - z)
 *              A dx + delta dy   = -b (Ax - side)                on equalities
 *                     s dv - dt  = -b (s (v - side) - t)         with dv = (dx, A dx + delta dy)
 *                   w dt + t dw  = r.
 *
 * Eliminating dt and dw leaves the system of kkt.h in (dx, -dy), with p = rho + sum w / t and
 * d = delta + 1 / sum w / t. The terms in rho and delta are those of a proximal step from the iterate, so
 * they slow the method but do not move its limit. */
#ifndef CQP_CORE_METHODS_IPM_NEWTON_H
#define CQP_CORE_METHODS_IPM_NEWTON_H

#include "core/methods/ipm/unreduced.h"

typedef struct {
    double rho, delta;
} Regularizers;

/* The system at one iterate. Only newton.c writes to it. */
typedef struct {
    const Iterate *iterate;
    Kkt *kkt;
    Unreduced *unreduced; /* if not NULL, it gives the directions */
    double *diagonal;     /* [n + m] p, then d */
    double *row_inverse;  /* [m] 1 / sum w / t; 0 for a row without pairs */
    double *rhs;          /* [n + m] of the system of kkt.h; that of the columns only for a check */
    double *row_change;   /* [n + m] for the rows alone: dv, or dy - sum s dw */
    Lengths boundary;     /* the longest steps, up to 1, along the last direction that was not checked */
    int refinements;      /* that the last call of newton_refine took */
    Lengths likely_error; /* of a solve, in its rows and in its columns, by the last check */
} Newton;

typedef struct {
    double dual_fraction;   /* a */
    double primal_fraction; /* b */
    const double *r;        /* [pairs] */
    /* May be NULL. Sets r for these pairs, just before they are used: that spares a pass over memory. */
    void (*set_r)(const void *context, Stretch pairs);
    const void *context;
} NewtonRhs;

/* Takes its arrays from the arena, whose `failed` tells whether that worked. */
Newton newton_new(const Iterate *iterate, Kkt *kkt, Unreduced *unreduced, Arena *arena);

/* Factors at the iterate, which has been evaluated. With rho alone, a free column outweighs all others in the
 * normal equations, and rounding loses them. The flag gives it the weight of a wide box, at the price that
 * the residuals follow a step less exactly. */
Error newton_factor(Newton *newton, Regularizers regularizers, bool weigh_free_columns);

/* newton_factor with weight[pairs] in place of w / t, and always for newton->kkt. */
Error newton_factor_weighted(Newton *newton, Regularizers regularizers, const double *weight);

/* One solve with the factors, unchecked. */
void newton_solve(Newton *newton, NewtonRhs rhs, Variables *d);

/* Checks the result of newton_solve, and improves it if it would spoil the residuals. False if it is still
 * far off: then the factors are too inaccurate. It spares the check while the last one had ample room. */
bool newton_refine(Newton *newton, NewtonRhs rhs, Variables *d);

#endif

/* The regularized Newton system of Friedlander and Orban. For a share of the residuals to remove and a
 * change r of the products t w, it reads
 *
 *     (Q + rho I) dx - A'dy - dz = -share (Qx + c - A'y - z)
 *              A dx + delta dy   = -share (Ax - b)                on equalities
 *                     s dv - dt  = -share (s (v - b) - t)         with dv = (dx, A dx + delta dy)
 *                   w dt + t dw  = r.
 *
 * Eliminating dt and dw leaves the system of kkt.h in (dx, -dy), with p = rho + sum w / t and
 * d = delta + 1 / sum w / t. The terms in rho and delta are those of a proximal step from the iterate, so
 * they slow the method but do not move its limit. */
#ifndef CQP_CORE_METHODS_IPM_NEWTON_H
#define CQP_CORE_METHODS_IPM_NEWTON_H

#include "core/methods/ipm/iterate.h"

/* Factors at the iterate, which has been measured. */
Error newton_factor(Ipm *ipm, bool weigh_free_columns);

/* The same with weight[pairs] in place of w / t. */
Error newton_factor_weighted(Ipm *ipm, const double *weight);

/* One solve with the factors, unchecked. */
void newton_solve(Ipm *ipm, double share, const double *r, Variables *d);

/* Checks the result of newton_solve, and improves it if it would spoil the residuals. False if it is still
 * far off: then the factors are no good. */
bool newton_refine(Ipm *ipm, double share, const double *r, Variables *d);

#endif

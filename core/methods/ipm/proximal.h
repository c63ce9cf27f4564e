/* The schedule of the regularization rho and delta. */
#ifndef CQP_CORE_METHODS_IPM_PROXIMAL_H
#define CQP_CORE_METHODS_IPM_PROXIMAL_H

#include "core/methods/ipm/iterate.h"

/* At the first iterate. */
void proximal_begin(Ipm *ipm);

/* After a step from an iterate whose progress was `before`. Notes whether the regularization, and not the
 * step length, is what left a residual: the sign of an infeasible or unbounded model, or of a
 * regularization that is still too large. */
void proximal_update(Ipm *ipm, const Progress *before);

/* After a factorization that was no good. False if there is no room left. */
bool proximal_increase(Ipm *ipm);

/* Adds to the diagonal p[n] of the Newton system. With rho alone, a free column would outweigh all others in
 * the normal equations, and rounding would lose them. */
void proximal_weigh_free_columns(const Ipm *ipm, double *p);

#endif

/* The errors of the rays behind `infeasible` and `unbounded`.
 *
 * A residual that is small beside the contradiction, or the slope, shows only that solutions are far
 * away: 1e-10 x >= 1 would pass for infeasible. So each error also counts every residual over the
 * terms that cancelled in it, which is small only if the ray is exact for slightly different data. */
#ifndef CQP_CORE_VERIFY_CERTIFICATE_H
#define CQP_CORE_VERIFY_CERTIFICATE_H

#include "core/verify/optimality.h"

typedef struct {
    double error; /* INFINITY if the ray proves nothing at all */
    int worst;    /* column j, or n + i for row i, that sets the error; -1 if none does */
} RayError;

/* For a Farkas ray (y, z): |A'y + z| over the sum of each multiplier times the side it points at, which
 * must be positive. Zero for any ray if the sides of a row or column cross. */
RayError certificate_farkas_error(const Evaluator *evaluator, const double *y, const double *z);

/* The z that best completes y to a Farkas ray: -A'y wherever a finite bound can carry it.
 * Entries of y that point at an infinite side become zero. */
void certificate_complete_farkas(const Evaluator *evaluator, double *y, double *z);

/* For a direction d of endless descent: how far it leaves the rows and bounds, and how far Qd is from
 * zero, over the slope -c'd; or, where d'Qd < 0, how far it leaves them over |d|. The claim also needs
 * a feasible point: see Measures.relative.primal. */
RayError certificate_descent_error(const Evaluator *evaluator, const double *d);

#endif

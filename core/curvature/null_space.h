/* Whether a symmetric Q has negative curvature on the null space of A, by the inertia of
 *
 *     K = [ Q + shift I  A' ; A  -delta I ].
 *
 * K has n positive pivots exactly when Q + shift I + A'A / delta is definite, which proves
 * d'Qd > -shift d'd for all d with Ad = 0, whatever delta is and whether or not rows depend on each other. */
#ifndef CQP_CORE_CURVATURE_NULL_SPACE_H
#define CQP_CORE_CURVATURE_NULL_SPACE_H

#include "linalg/sparse.h"
#include "linalg/system/resources.h"

/* Curvature above minus this counts as none, in the units of curvature_units. Pivots of this size leave
 * rounding errors of 1e-9, so a much smaller one could not be told from zero. */
#define CURVATURE_TOLERANCE 1e-7

/* Units x = diag(col) x~ in which each column of Q has its largest entry near 1, and factors row[m] that
 * do the same for the rows of A. Columns that Q leaves out take their units from the rows. */
void curvature_units(const Sparse *q, const Sparse *a, double *col, double *row, double *work /* [n] */);

/* Sets *semidefinite if the inertia proves it, or the test of definite.h. If not, direction[n] receives a d
 * with Ad = 0 and d'Qd < 0, or zeros if A is too ill-conditioned to give one. On entry it holds a guess
 * at d, or zeros. Scales q and a in place. */
Error curvature_test(Sparse *q, Sparse *a, Resources resources, bool *semidefinite, double *direction);

#endif

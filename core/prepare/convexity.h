/* Whether Q is positive semidefinite, scaled to a unit diagonal: by its factor, or by products if that is
 * expensive. */
#ifndef CQP_CORE_PREPARE_CONVEXITY_H
#define CQP_CORE_PREPARE_CONVEXITY_H

#include "core/model/problem.h"
#include "linalg/system/resources.h"

/* Entries up to this fraction of the largest on Q's diagonal are rounding. */
#define ROUNDED_ZERO 1e-14

/* The most that rounding may add to the diagonal, as a fraction of it. */
#define MAX_ROUNDING_SHIFT 1e-10

typedef enum {
    CONVEX,
    /* As rounded data give: the least scaled eigenvalue lies in [-1e-4, 0), or a diagonal entry that is zero
     * to rounding is negative or has tiny entries beside it. A solution may be only local. */
    NEARLY_CONVEX,
    NOT_CONVEX,
} Convexity;

Error convexity_test(const Problem *problem, Resources resources, Convexity *convexity);

#endif

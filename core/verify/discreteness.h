/* The claim for a point of a discrete problem is that of the continuous problem that the point leaves
 * (restriction.h), and this. */
#ifndef CQP_CORE_VERIFY_DISCRETENESS_H
#define CQP_CORE_VERIFY_DISCRETENESS_H

#include "core/model/restriction.h"
#include "core/verify/verifier.h"

/* That each integer column is whole, and each that the restriction has fixed at zero is zero, to within the
 * tolerance. cqp's own points need none. */
Test verify_discreteness(const Problem *restricted, const Problem *problem, const Discrete *discrete,
                         const double *x, double tolerance);

#endif

/* The test behind `local_optimal`: Q is positive semidefinite on the directions that keep every active
 * row and bound where it is.
 *
 * Whether any direction that leaves sides with zero multipliers has negative curvature is NP-hard to
 * decide. The test makes a short search for one, and fails if it leads to a lower feasible point. */
#ifndef CQP_CORE_CURVATURE_SECOND_ORDER_H
#define CQP_CORE_CURVATURE_SECOND_ORDER_H

#include "core/model/point.h"
#include "linalg/system/resources.h"

typedef struct {
    const Problem *problem;
    double tol;
    bool only_descent; /* negative curvature counts only if it leads to a clearly lower feasible point */
    Resources resources;
} SecondOrderTest;

/* Tests a point that meets the first-order measures. If it fails and `direction` is not NULL, that receives
 * [n] a d with d'Qd < 0, or zeros if none could be computed. Either d and -d both keep all active sides, or d
 * moves inwards from some whose multipliers are zero. */
Error second_order_test(const SecondOrderTest *test, const Point *point, bool *holds, double *direction);

#endif

/* The test behind `local_optimal`: Q is positive semidefinite on the directions that keep every active
 * row and bound where it is. The solver and `cqp check` both use it. */
#ifndef CQP_CORE_MODEL_SECOND_ORDER_H
#define CQP_CORE_MODEL_SECOND_ORDER_H

#include "core/model/point.h"
#include "core/model/settings.h"

/* For a point that meets the first-order measures. If the test fails and `direction` is not NULL, it
 * receives [n] such a direction with d'Qd < 0, or zeros if none could be computed. Reads `tol`, `threads`
 * and `deadline` of the settings. */
Error second_order_test(const Problem *problem, const Point *point, const Settings *settings, bool *holds,
                        double *direction);

#endif

/* What `auto` does with pdhg. */
#ifndef CQP_CORE_DRIVER_FIRST_ORDER_H
#define CQP_CORE_DRIVER_FIRST_ORDER_H

#include "core/driver/attempts.h"

/* Where the factor will be dear, gives pdhg a share of the work. Returns its last point for an LP, whose
 * interior-point method it saves iterations, or else NULL. */
const Point *first_order_try(Run *run);

/* If the run has failed because the factor cannot fit, pdhg takes over. False if it has not. */
bool first_order_take_over(Run *run);

#endif

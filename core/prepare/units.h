/* The equilibration of a whole model, and the sizes of its small sides and costs as scaled by that. */
#ifndef CQP_CORE_PREPARE_UNITS_H
#define CQP_CORE_PREPARE_UNITS_H

#include "core/prepare/scaling.h"

/* {0} may be freed. */
typedef struct {
    Scaling scaling;
    double value, cost;
} Units;

/* `kept` may be NULL. Else it is the equilibration of this A and Q, or {0}, which is then filled in. Leaves
 * {0} on failure. */
Error units_init(Units *units, const Problem *problem, Scaling *kept, const Deadline *deadline);
void units_free(Units *units);

#endif

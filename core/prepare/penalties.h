/* A penalty is a cost far above all ordinary ones, on a column that it pushes towards a bound. Most go
 * unused, yet they would set the size of the start's multipliers and of the regularization, and rounding
 * would then drown the other costs. In a smaller unit, such a column has an ordinary cost and tiny entries.
 */
#ifndef CQP_CORE_PREPARE_PENALTIES_H
#define CQP_CORE_PREPARE_PENALTIES_H

#include "core/prepare/scaling.h"

/* Changes the factors of the penalties' columns, in a scaling that is chosen but not yet applied. */
void penalties_shrink(Scaling *scaling, const Problem *problem);

#endif

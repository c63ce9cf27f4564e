/* The two simplex methods in turn, each removing what the other's shifts have hidden. */
#ifndef CQP_CORE_METHODS_SIMPLEX_OPTIMIZE_H
#define CQP_CORE_METHODS_SIMPLEX_OPTIMIZE_H

#include "core/methods/simplex/progress.h"

/* From a basis with its values and reduced costs computed; `cold` is as for dual_simplex. Unless the progress
 * is over, the basis is then optimal within the usual tolerance, or as nearly as rounding allows, and the
 * bounds and costs are the problem's own. */
void optimize(Progress *progress, bool cold);

/* Goes on from such a basis with refined values and a tolerance near rounding, and offers the vertex. */
void optimize_and_offer(Progress *progress);

#endif

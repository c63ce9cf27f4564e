/* The primal simplex method, with Devex pricing (Harris). */
#ifndef CQP_CORE_METHODS_SIMPLEX_PRIMAL_H
#define CQP_CORE_METHODS_SIMPLEX_PRIMAL_H

#include "core/methods/simplex/progress.h"

/* Pivots until the reduced costs have their signs, or the progress is over; it offers any ray of descent on
 * the way. It shifts the bounds that are violated and perturbs them after a stall, so it may leave bounds and
 * costs changed. */
void primal_simplex(Progress *progress);

#endif

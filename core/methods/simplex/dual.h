/* The dual simplex method, with steepest-edge pricing (Forrest and Goldfarb; Koberstein). */
#ifndef CQP_CORE_METHODS_SIMPLEX_DUAL_H
#define CQP_CORE_METHODS_SIMPLEX_DUAL_H

#include "core/methods/simplex/progress.h"

/* Pivots until the basic values are within their bounds, or the progress is over; it offers any Farkas ray on
 * the way. It may leave costs and bounds changed.
 *
 * From a `cold` basis it perturbs the costs at once, and has a phase 1. From any other it shifts the costs
 * that have the wrong sign, and perturbs only after a stall. */
void dual_simplex(Progress *progress, bool cold);

#endif

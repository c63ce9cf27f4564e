/* The first iterate of an interior-point method. */
#ifndef CQP_CORE_METHODS_IPM_START_H
#define CQP_CORE_METHODS_IPM_START_H

#include "core/methods/ipm/iterate.h"

/* Mehrotra's, from two least-squares problems; or that of Gould, Orban and Robinson, far from every side. */
Error start_by_rule(Ipm *ipm, StartRule rule);

/* For an iterate that crawls because it is far smaller than the solution: moves all slacks, and all
 * multipliers, inwards by the typical size of their last direction. */
void start_lift(Ipm *ipm);

/* From a point: as it stands if it is strictly interior, else shifted inside as Mehrotra's is. */
void start_from_point(Ipm *ipm, const Point *point);

#endif

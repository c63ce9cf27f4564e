/* From an optimal point of an LP to an optimal vertex: Megiddo's dual and primal pushes, then as many
 * simplex steps as rounding has made necessary. */
#ifndef CQP_CORE_METHODS_ACTIVE_SET_CROSSOVER_VERTEX_H
#define CQP_CORE_METHODS_ACTIVE_SET_CROSSOVER_VERTEX_H

#include "core/methods/active_set/active_set.h"

/* Starts from the set's point and sides, and leaves the vertex there if *found. */
Error vertex_find(ActiveSet *set, bool *found);

#endif

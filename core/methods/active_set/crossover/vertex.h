/* From an optimal point of an LP to an optimal vertex: Megiddo's dual and primal pushes, then as many
 * simplex steps as rounding has made necessary. */
#ifndef CQP_CORE_METHODS_ACTIVE_SET_CROSSOVER_VERTEX_H
#define CQP_CORE_METHODS_ACTIVE_SET_CROSSOVER_VERTEX_H

#include "core/methods/active_set/face.h"

/* Starts from the face's point and sides, and leaves the vertex there if *found. */
Error vertex_find(Face *face, bool *found);

#endif

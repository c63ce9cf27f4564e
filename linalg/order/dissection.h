/* Nested dissection, as far as finding the separators. Their order, and that of the rest, is left to
 * greedy.h. */
#ifndef CQP_LINALG_ORDER_DISSECTION_H
#define CQP_LINALG_ORDER_DISSECTION_H

#include "linalg/order/graph.h"
#include "linalg/system/resources.h"

enum {
    DISSECTION_HEIGHT = 12
};

/* height[n] is DISSECTION_HEIGHT for the first separator, one less for those of its two sides, and so on; and
 * 0 for the vertices in none. */
Error dissection_find(const Graph *graph, Resources resources, Index *height);

/* The modelled time of that, in nanoseconds of a nominal core. */
double dissection_cost(const Graph *graph);

#endif

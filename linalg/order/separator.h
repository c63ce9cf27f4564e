/* A small set of vertices that cuts a graph in two, by METIS. */
#ifndef CQP_LINALG_ORDER_SEPARATOR_H
#define CQP_LINALG_ORDER_SEPARATOR_H

#include "linalg/order/graph.h"

enum {
    SEPARATOR = 2 /* the two sides are 0 and 1 */
};

/* Sets part[n]. False if memory runs out. It cannot be stopped, so it belongs inside isolate_run. */
bool separator_find(const Graph *graph, Index *part);

#endif

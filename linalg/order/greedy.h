/* Bottom-up orders: each pivot is the vertex whose elimination is likely to add the least fill. */
#ifndef CQP_LINALG_ORDER_GREEDY_H
#define CQP_LINALG_ORDER_GREEDY_H

#include "linalg/order/quotient.h"
#include "linalg/system/deadline.h"

typedef struct {
    const Index *stage; /* [n] from 0 up; lower stages go first. NULL for one stage */
    Index *order;       /* [n] the caller's; the vertex that comes k-th */
    /* Once L is certain to have more entries than this, the rest of the order is arbitrary, and the fill is a
     * lower bound. 0 is no limit. */
    double most_entries;
    Fill fill;
    double cost; /* the modelled time that it took, in nanoseconds of a nominal core */
    Error error;
} GreedyOrder;

/* Orders a graph without weights. The caller sets the first three fields. */
void greedy_order(const Graph *graph, const Deadline *deadline, GreedyOrder *result);

/* Eliminates vertices while one has at most this degree. What is left lies in the arena, with none frozen. */
Error greedy_thin_out(const Graph *graph, Index degree, const Deadline *deadline, Arena *arena,
                      Quotient *rest);

#endif

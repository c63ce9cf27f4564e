/* Fill-reducing orders of a symmetric matrix. Several may be tried, and the cheapest is kept; which
 * ones does not depend on the threads. */
#ifndef CQP_LINALG_ORDER_ORDERING_H
#define CQP_LINALG_ORDER_ORDERING_H

#include "linalg/order/graph.h"
#include "linalg/system/resources.h"

/* {0} may be freed. */
typedef struct {
    Graph graph;
    Index *order; /* [n] the row that comes k-th */
    Fill fill;    /* a lower bound, if the factor cannot fit in memory */
    const char *name;
    double cost;        /* the modelled time that finding it took, in nanoseconds of a nominal core */
    double better_cost; /* and that ordering_improve would take */
    Arena arena;
} Ordering;

/* Orders a matrix given by its upper triangle. Free the ordering also after an error. */
Error ordering_find(Ordering *ordering, const Sparse *upper, Resources resources);

/* Tries the orders that nested dissection leads to. After an error, the old one still serves. */
Error ordering_improve(Ordering *ordering, Resources resources);

void ordering_free(Ordering *ordering);

#endif

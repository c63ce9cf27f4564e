/* The graph of what is left to eliminate, after George and Liu. A pivot becomes an element, which stands for
 * the clique of its neighbours. Vertices that cannot be told apart merge, and degrees are the upper bounds of
 * Amestoy, Davis and Duff.
 *
 * A vertex with a long list would have it read at each pivot beside it. Such a hub is frozen: it counts in
 * the degrees of others, but its own list goes stale until it thaws. */
#ifndef CQP_LINALG_ORDER_QUOTIENT_H
#define CQP_LINALG_ORDER_QUOTIENT_H

#include "linalg/order/graph.h"

enum {
    FROZEN = -1
};

/* A vertex lists its elements, and then the vertices that it has an edge to. An element lists its vertices.
 */
typedef struct {
    Nonzero start;
    Index length;
    Index elements; /* of a vertex, or FROZEN; of an element, its frozen vertices, which come first */
    Index weight; /* of a vertex; 0 once it has merged or gone, and negative while it is in the newest element
                   */
    Index degree; /* of a vertex, without its own weight; of an element, the weight of its vertices */
    int mark;     /* of an element: 0 once it is absorbed */
    Index stage;  /* vertices merge only within one */
} Node;

typedef struct {
    Index n;
    Node *node;
    Index *pool; /* of the lists */
    Nonzero used, room;
    Index *follower, *last; /* the vertices that have merged into each, as a list that ends with -1 */
    Index *first_alike, *next_alike; /* by a hash of their lists */
    Index hash_mask;
    int mark;
    Index widest;    /* element so far */
    Index remaining; /* weight */
    Index frozen;    /* vertices */
    double work;     /* entries of lists that were read */
} Quotient;

/* Freezes the vertices with more than `longest` edges. `stage` may be NULL. Takes its arrays from the arena.
 */
Error quotient_init(Quotient *quotient, const Graph *graph, const Index *stage, Index longest, Arena *arena);

/* Makes the vertex an element, and returns the weight that has gone with it: that of its followers. Its list
 * then has every vertex that has changed, and those that have merged or gone have no weight. */
Index quotient_eliminate(Quotient *quotient, Index pivot);

/* Thaws the vertices whose lists have come down to `longest`, and all of the stages below `stage`. Lists them
 * in thawed[n], and returns their count. */
Index quotient_thaw(Quotient *quotient, Index longest, Index stage, Index *thawed);

/* The vertices that entry k of a vertex's list leads to. Some may have gone. */
static inline const Index *quotient_reach(const Quotient *quotient, const Node *vertex, Index k, Index *count)
{
    const Index *entry = quotient->pool + vertex->start + k;
    *count = k < vertex->elements ? quotient->node[*entry].length : 1;
    return k < vertex->elements ? quotient->pool + quotient->node[*entry].start : entry;
}

#endif

/* The open nodes, in two heaps: by bound, and by estimate. */
#ifndef CQP_CORE_SEARCH_QUEUE_H
#define CQP_CORE_SEARCH_QUEUE_H

#include "core/search/mip.h"

#include <stddef.h>

/* One side of a branching. */
typedef struct {
    Bound decision;                    /* its s is -1 for a node that was left unfinished, or is the root */
    double bound;                      /* safe */
    double guess;                      /* of its relaxation's objective */
    double estimate;                   /* of its best solution */
    double parent_objective, distance; /* for the pseudocosts; the distance may be 0 */
} Child;

typedef enum {
    BY_BOUND,
    BY_ESTIMATE,
    ORDERS
} Order;

/* One block from malloc. */
typedef struct {
    Child child;
    size_t bytes;
    size_t place[ORDERS];
    long number;
    unsigned char *start; /* for the relaxation, or NULL */
    Index depth;
    Bound path[]; /* the decisions above it */
} Node;

/* {0} is empty. */
typedef struct {
    Node **heap[ORDERS];
    size_t count, room[ORDERS];
    double bytes;
    long pushed;
} Queue;

/* It takes over the node, and frees it if memory runs out. */
Error queue_push(Queue *queue, Node *node);

/* NULL if it is empty. */
Node *queue_pop(Queue *queue, Order order);

static inline double queue_bound(const Queue *queue)
{
    return queue->count > 0 ? queue->heap[BY_BOUND][0]->child.bound : INFINITY;
}

/* Frees the nodes whose bound is at least this, and returns the least of those bounds. */
double queue_prune(Queue *queue, double bound);

void queue_free(Queue *queue);

#endif

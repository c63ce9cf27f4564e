#include "core/search/queue.h"

#include "linalg/system/growth.h"

#include <stdlib.h>

static bool precedes(const Node *a, const Node *b, Order order)
{
    if (order == BY_BOUND && a->child.bound != b->child.bound)
        return a->child.bound < b->child.bound;
    return a->child.estimate != b->child.estimate ? a->child.estimate < b->child.estimate
                                                  : a->number > b->number;
}

static void put(Queue *queue, Order order, size_t at, Node *node)
{
    queue->heap[order][at] = node;
    node->place[order] = at;
}

/* Puts the node into the hole at `at`, and then where it belongs. */
static void settle(Queue *queue, Order order, size_t at, Node *node)
{
    Node **heap = queue->heap[order];
    for (; at > 0 && precedes(node, heap[(at - 1) / 2], order); at = (at - 1) / 2)
        put(queue, order, at, heap[(at - 1) / 2]);
    for (size_t child; (child = 2 * at + 1) < queue->count; at = child) {
        child += child + 1 < queue->count && precedes(heap[child + 1], heap[child], order);
        if (!precedes(heap[child], node, order))
            break;
        put(queue, order, at, heap[child]);
    }
    put(queue, order, at, node);
}

static void insert(Queue *queue, Node *node)
{
    queue->count++;
    queue->bytes += (double)node->bytes;
    for (Order order = 0; order < ORDERS; order++)
        settle(queue, order, queue->count - 1, node);
}

Error queue_push(Queue *queue, Node *node)
{
    for (Order order = 0; order < ORDERS; order++)
        /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers */
        if (!GROW(queue->heap[order], queue->room[order], queue->count + 1)) {
            free(node);
            return ERROR_MEMORY;
        }
    node->number = queue->pushed++;
    insert(queue, node);
    return ERROR_NONE;
}

Node *queue_pop(Queue *queue, Order order)
{
    if (queue->count == 0)
        return NULL;
    Node *node = queue->heap[order][0];
    queue->count--;
    queue->bytes -= (double)node->bytes;
    for (Order each = 0; each < ORDERS; each++)
        if (node->place[each] < queue->count)
            settle(queue, each, node->place[each], queue->heap[each][queue->count]);
    return node;
}

double queue_prune(Queue *queue, double bound)
{
    double least = INFINITY;
    size_t count = queue->count;
    queue->count = 0;
    queue->bytes = 0.0;
    for (size_t at = 0; at < count; at++) {
        Node *node = queue->heap[BY_BOUND][at];
        if (node->child.bound < bound) {
            insert(queue, node);
        } else {
            least = smaller(node->child.bound, least);
            free(node);
        }
    }
    return least;
}

void queue_free(Queue *queue)
{
    queue_prune(queue, -INFINITY);
    for (Order order = 0; order < ORDERS; order++)
        free(queue->heap[order]);
    *queue = (Queue){0};
}

#include "linalg/ldl/siblings.h"

#include "linalg/vector.h"

#include <string.h>

/* In flops of a wide update: scattering one costs as much as so many more columns; the solves cost so much
 * for each entry; and so does the bookkeeping for a supernode. */
static const double SCATTER_COLUMNS = 8.0, ENTRY_FLOPS = 70.0, SUPERNODE_FLOPS = 3000.0;

/* The diagonal block of a merged supernode is mostly zeros, so it stays narrow beside the rows below it. */
static const double WIDTH_SHARE = 0.5, LEAST_WIDTH = 8.0, MOST_WIDTH = 48.0;

/* A supernode by its columns and the rows below them. */
typedef struct {
    int first, width, below;
    const int *rows;
} Node;

static double cost(double width, double below)
{
    return below * below * (width + SCATTER_COLUMNS) + width * width * below +
           ENTRY_FLOPS * width * (below + 0.5 * width) + SUPERNODE_FLOPS;
}

static Node node_at(const Supernodes *supernodes, int s)
{
    int width = supernodes->first[s + 1] - supernodes->first[s], start = supernodes->row_start[s] + width;
    return (Node){supernodes->first[s], width, supernodes->row_start[s + 1] - start,
                  supernodes->rows + start};
}

/* Both as one, with its rows in `room`. */
static Node united(Node a, Node b, int *room)
{
    int count = 0;
    for (Index i = 0, k = 0; i < a.below || k < b.below;) {
        bool from_a = k == b.below || (i < a.below && a.rows[i] <= b.rows[k]);
        room[count] = from_a ? a.rows[i++] : b.rows[k];
        k += k < b.below && b.rows[k] == room[count];
        count++;
    }
    return (Node){a.first, a.width + b.width, count, room};
}

static bool may_merge(Node a, Node b, const int *owner)
{
    return a.below > 0 && b.below > 0 && owner[a.rows[0]] == owner[b.rows[0]] &&
           a.width + b.width <= clamp(WIDTH_SHARE * b.below, LEAST_WIDTH, MOST_WIDTH);
}

/* Writes supernode s, which ends no later than the ones that it was made of. */
static void store(Supernodes *supernodes, int s, Node node, int *end)
{
    int *rows = supernodes->rows + *end;
    memmove(rows + node.width, node.rows, node.below * sizeof *rows);
    for (Index j = 0; j < node.width; j++)
        rows[j] = node.first + j;
    supernodes->first[s] = node.first;
    supernodes->row_start[s] = *end;
    *end += node.width + node.below;
}

Error siblings_merge(Supernodes *supernodes, Index n)
{
    Arena arena = {0};
    int *owner = arena_unset(&arena, 3 * (size_t)n, sizeof *owner);
    if (!owner)
        return ERROR_MEMORY;
    for (int s = 0; s < supernodes->count; s++)
        for (Index j = supernodes->first[s]; j < supernodes->first[s + 1]; j++)
            owner[j] = s;
    int *room[] = {owner + n, owner + 2 * (size_t)n}, count = 0, end = 0;
    for (int s = 0; s < supernodes->count;) {
        Node group = node_at(supernodes, s++);
        for (; s < supernodes->count && may_merge(group, node_at(supernodes, s), owner); s++) {
            Node next = node_at(supernodes, s), both = united(group, next, room[s % 2]);
            if (cost(both.width, both.below) >= cost(group.width, group.below) + cost(next.width, next.below))
                break;
            group = both;
        }
        store(supernodes, count++, group, &end);
    }
    supernodes->count = count;
    supernodes->first[count] = n;
    supernodes->row_start[count] = end;
    arena_free(&arena);
    return ERROR_NONE;
}

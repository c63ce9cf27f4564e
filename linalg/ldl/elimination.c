#include "linalg/ldl/elimination.h"

#include <cholmod.h>

/* A strict triangle of the permuted K, by columns. */
typedef struct {
    Nonzero *start; /* [n + 2] */
    Index *index;
} Triangle;

static Triangle triangle_new(Arena *arena, const Sparse *upper)
{
    return (Triangle){arena_array(arena, upper->cols + 2L, sizeof(Nonzero)),
                      arena_unset(arena, sparse_count(upper), sizeof(Index))};
}

static cholmod_sparse as_cholmod(Triangle triangle, Index n, bool is_upper)
{
    return (cholmod_sparse){.nrow = n,
                            .ncol = n,
                            .nzmax = triangle.start[n],
                            .p = triangle.start,
                            .i = triangle.index,
                            .stype = is_upper ? 1 : -1,
                            .itype = CHOLMOD_INT,
                            .xtype = CHOLMOD_PATTERN,
                            .dtype = CHOLMOD_DOUBLE,
                            .packed = 1};
}

/* Sets both triangles of P K P', where row i of K moves to place[i]. */
static Error permute(const Sparse *upper, const Index *place, const Deadline *deadline, Triangle above,
                     Triangle below)
{
    Index n = upper->cols;
    for (Index j = 0; j < n; j++)
        for (Nonzero p = upper->start[j]; p < upper->start[j + 1]; p++) {
            Index a = place[upper->index[p]], b = place[j];
            above.start[(a > b ? a : b) + 2] += a != b;
            below.start[(a > b ? b : a) + 2] += a != b;
        }
    for (Index k = 2; k <= n; k++) {
        above.start[k] += above.start[k - 1];
        below.start[k] += below.start[k - 1];
    }
    for (Index j = 0; j < n; j++) {
        if (deadline_reached_at(deadline, j))
            return ERROR_STOPPED;
        for (Nonzero p = upper->start[j]; p < upper->start[j + 1]; p++) {
            Index a = place[upper->index[p]], b = place[j];
            Index first = a < b ? a : b, last = a < b ? b : a;
            if (a == b)
                continue;
            above.index[above.start[last + 1]++] = first;
            below.index[below.start[first + 1]++] = last;
        }
    }
    return ERROR_NONE;
}

/* The tree in the given order, before it is postordered. */
typedef struct {
    Index *parent, *count;
    Index *post; /* the column that comes k-th in the postorder */
    Index *work; /* [2 n] */
} Unordered;

static Error ask_cholmod(Index n, Triangle above, Triangle below, const Deadline *deadline,
                         const Unordered *tree)
{
    cholmod_sparse upper = as_cholmod(above, n, true), lower = as_cholmod(below, n, false);
    cholmod_common common;
    cholmod_start(&common);
    common.print = 0;
    bool done = cholmod_etree(&upper, tree->parent, &common) && !deadline_reached(deadline) &&
                cholmod_postorder(tree->parent, n, NULL, tree->post, &common) == n &&
                cholmod_rowcolcounts(&lower, NULL, 0, tree->parent, tree->post, NULL, tree->count, tree->work,
                                     tree->work + n, &common) &&
                cholmod_postorder(tree->parent, n, tree->count, tree->post, &common) == n;
    cholmod_finish(&common);
    return deadline_reached(deadline) ? ERROR_STOPPED : done ? ERROR_NONE : ERROR_MEMORY;
}

static void postorder(const Unordered *given, const Index *order, Triangle above, EliminationTree *tree)
{
    Index n = tree->n, *renumbered = given->work;
    for (Index k = 0; k < n; k++)
        renumbered[given->post[k]] = k;
    for (Index k = 0; k < n; k++) {
        Index was = given->post[k];
        tree->order[k] = order[was];
        tree->parent[k] = given->parent[was] < 0 ? -1 : renumbered[given->parent[was]];
        tree->count[k] = given->count[was];
        tree->left_begin[k] = above.start[was];
        tree->left_end[k] = above.start[was + 1];
        tree->fill.entries += tree->count[k] - 1;
        tree->fill.flops += (double)tree->count[k] * tree->count[k];
    }
    for (Nonzero p = 0; p < above.start[n]; p++)
        tree->left[p] = renumbered[above.index[p]];
}

Error elimination_tree(const Sparse *upper, const Index *order, const Deadline *deadline, Arena *arena,
                       EliminationTree *tree)
{
    Index n = upper->cols;
    Triangle above = triangle_new(arena, upper);
    *tree = (EliminationTree){.n = n,
                              .order = arena_unset(arena, n, sizeof(Index)),
                              .parent = arena_unset(arena, n, sizeof(Index)),
                              .count = arena_unset(arena, n, sizeof(Index)),
                              .left_begin = arena_unset(arena, n, sizeof(Nonzero)),
                              .left_end = arena_unset(arena, n, sizeof(Nonzero)),
                              .left = above.index};
    Arena scratch = {0};
    Triangle below = triangle_new(&scratch, upper);
    Unordered given = {arena_unset(&scratch, n, sizeof(Index)), arena_unset(&scratch, n, sizeof(Index)),
                       arena_unset(&scratch, n, sizeof(Index)), arena_unset(&scratch, 2L * n, sizeof(Index))};
    Error error = ERROR_MEMORY;
    if (!arena->failed && !scratch.failed) {
        Index *place = given.work;
        for (Index k = 0; k < n; k++)
            place[order[k]] = k;
        error = permute(upper, place, deadline, above, below);
    }
    if (!error)
        error = ask_cholmod(n, above, below, deadline, &given);
    if (!error)
        postorder(&given, order, above, tree);
    arena_free(&scratch);
    return error;
}

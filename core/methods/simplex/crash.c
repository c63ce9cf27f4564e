/* Pivots of the dual simplex method that need no factors. While no basic column has an entry in an equation,
 * its row of the tableau is its row of A. So a column can take the place of its activity by the dual ratio
 * test, and the basis stays triangular. */
#include "core/methods/simplex/crash.h"

/* A pivot is at least this share of the largest entry of its row and of its column. */
static const double PIVOT_SHARE = 0.1;

/* Longer columns would make the basis denser than those that the pricing arrives at. */
enum {
    MAX_LENGTH = 2
};

typedef struct {
    Tableau *t;
    Sparse rows;
    signed char *status;
    bool *touched;    /* [m] a basic column has an entry there */
    double *weight;   /* [total] */
    double *activity; /* [m] */
} Crash;

static double largest_entry(const Sparse *a, Index j)
{
    return vector_norm_inf(a->start[j + 1] - a->start[j], a->value + a->start[j]);
}

/* The entry of the row whose reduced cost vanishes first as y_i moves this way, or -1. Of equals, that with
 * the shortest column. */
static Nonzero first_to_vanish(const Crash *crash, Index i, double sign, double *least)
{
    const Tableau *t = crash->t;
    const Sparse *rows = &crash->rows, *a = &t->problem->a;
    Nonzero best = -1, best_length = 0;
    *least = INFINITY;
    for (Nonzero p = rows->start[i]; p < rows->start[i + 1]; p++) {
        Index j = rows->index[p];
        double entry = sign * rows->value[p];
        if (t->move[j] == MOVE_NONE || (t->move[j] != MOVE_BOTH && entry * t->move[j] <= 0.0))
            continue;
        double ratio = t->move[j] == MOVE_BOTH ? -1.0 : larger(t->d[j] / entry, 0.0);
        Nonzero length = a->start[j + 1] - a->start[j];
        if (ratio < *least || (ratio == *least && length < best_length)) {
            *least = ratio;
            best = p;
            best_length = length;
        }
    }
    return best;
}

static void try_row(Crash *crash, Index i)
{
    Tableau *t = crash->t;
    const Sparse *rows = &crash->rows, *a = &t->problem->a;
    Index k = t->n + i;
    double lack = t->lo[k] - crash->activity[i], rise, fall;
    Nonzero up = first_to_vanish(crash, i, 1.0, &rise), down = first_to_vanish(crash, i, -1.0, &fall);
    Nonzero p = lack > 0.0 || (lack == 0.0 && rise <= fall) ? up : down;
    if (p < 0)
        return;
    Index q = rows->index[p];
    if (a->start[q + 1] - a->start[q] > MAX_LENGTH)
        return;
    double pivot = rows->value[p], y = t->d[q] / pivot, step = lack / pivot;
    if (fabs(pivot) < PIVOT_SHARE * larger(largest_entry(rows, i), largest_entry(a, q)) ||
        fabs(step) > t->up[q] - t->lo[q])
        return;
    for (Nonzero at = rows->start[i]; at < rows->start[i + 1]; at++)
        t->d[rows->index[at]] -= y * rows->value[at];
    for (Nonzero at = a->start[q]; at < a->start[q + 1]; at++) {
        crash->touched[a->index[at]] = true;
        crash->weight[t->n + a->index[at]] += a->value[at] * a->value[at] / (pivot * pivot);
    }
    crash->weight[q] = 1.0 / (pivot * pivot);
    crash->status[q] = BASIS_BASIC;
    crash->status[k] = (signed char)basis_of_sign(lack);
}

static void choose(Crash *crash)
{
    Tableau *t = crash->t;
    for (Index j = 0; j < t->n; j++) {
        t->d[j] = t->cost[j];
        crash->status[j] =
            (signed char)(t->d[j] == 0.0 ? basis_nearest(0.0, t->lo[j], t->up[j]) : basis_of_sign(t->d[j]));
        tableau_place(t, j, crash->status[j]);
    }
    sparse_multiply(&t->problem->a, t->value, crash->activity);
    vector_fill(t->total, crash->weight, 1.0);
    for (Index i = 0; i < t->m; i++)
        if (!crash->touched[i] && t->lo[t->n + i] == t->up[t->n + i])
            try_row(crash, i);
    tableau_load(t, crash->status);
    for (Index i = 0; i < t->m && !t->error; i++)
        t->basic[i].weight = crash->weight[t->lu.column[i]];
}

void crash_basis(Tableau *t)
{
    Arena arena = task_arena(t->task);
    Crash crash = {.t = t,
                   .status = arena_array(&arena, t->total, 1),
                   .touched = arena_array(&arena, t->m, sizeof(bool)),
                   .weight = arena_unset(&arena, t->total, sizeof(double)),
                   .activity = arena_unset(&arena, t->m, sizeof(double))};
    t->error = arena.failed ? ERROR_MEMORY : sparse_transpose(&crash.rows, &t->problem->a);
    if (!t->error)
        choose(&crash);
    sparse_free(&crash.rows);
    arena_free(&arena);
}

#include "linalg/lu/lu.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

/* A pivot may be this share of the largest candidate, if its row is sparser. */
static const double THRESHOLD = 0.1;

/* Smaller entries of a factor are dropped. */
static const double NEGLIGIBLE = 1e-15;

static LuColumns columns_new(Arena *arena, int limit)
{
    return (LuColumns){.start = arena_ints(arena, limit + 1L),
                       .pivot_row = arena_ints(arena, limit),
                       .pivot = arena_doubles(arena, limit)};
}

/* Begins a column with room for `length` entries. */
static Error columns_open(LuColumns *columns, int pivot_row, double pivot, int length)
{
    size_t needed = (size_t)columns->start[columns->count] + length;
    if (needed >= INT_MAX)
        return ERROR_TOO_LARGE;
    if (needed >= columns->room) {
        Index *index = reallocarray(columns->index, 2 * needed + 1, sizeof *index);
        columns->index = index ? index : columns->index;
        double *value = index ? reallocarray(columns->value, 2 * needed + 1, sizeof *value) : NULL;
        if (!value)
            return ERROR_MEMORY;
        columns->value = value;
        columns->room = 2 * needed + 1;
    }
    columns->pivot_row[columns->count] = pivot_row;
    columns->pivot[columns->count] = pivot;
    columns->start[columns->count + 1] = columns->start[columns->count];
    columns->count++;
    return ERROR_NONE;
}

static void columns_append(LuColumns *columns, Index row, double value)
{
    if (fabs(value) <= NEGLIGIBLE)
        return;
    columns->index[columns->start[columns->count]] = row;
    columns->value[columns->start[columns->count]++] = value;
}

/* One step of elimination with column k, and its transpose. */
static inline void columns_apply(const LuColumns *columns, int k, double *v)
{
    double x = v[columns->pivot_row[k]];
    if (x == 0.0)
        return;
    x /= columns->pivot[k];
    v[columns->pivot_row[k]] = x;
    for (Nonzero p = columns->start[k]; p < columns->start[k + 1]; p++)
        v[columns->index[p]] -= columns->value[p] * x;
}

static inline void columns_apply_transposed(const LuColumns *columns, int k, double *v)
{
    double x = v[columns->pivot_row[k]];
    for (Nonzero p = columns->start[k]; p < columns->start[k + 1]; p++)
        x -= columns->value[p] * v[columns->index[p]];
    v[columns->pivot_row[k]] = x == 0.0 ? 0.0 : x / columns->pivot[k];
}

Error lu_init(Lu *lu, const Sparse *a, const Deadline *deadline)
{
    Index m = a->rows;
    *lu = (Lu){.a = a, .m = m, .deadline = deadline};
    int **arrays[] = {&lu->basic, &lu->l_of_row,   &lu->row_count, &lu->mark,
                      &lu->stack, &lu->next_child, &lu->pattern};
    for (size_t k = 0; k < sizeof arrays / sizeof *arrays; k++)
        *arrays[k] = arena_ints(&lu->arena, m);
    lu->l = columns_new(&lu->arena, m);
    lu->u = columns_new(&lu->arena, m);
    lu->updates = columns_new(&lu->arena, LU_MAX_UPDATES);
    lu->work = arena_doubles(&lu->arena, m);
    return lu->arena.failed ? ERROR_MEMORY : ERROR_NONE;
}

void lu_free(Lu *lu)
{
    LuColumns *all[] = {&lu->l, &lu->u, &lu->updates};
    for (int k = 0; k < 3; k++) {
        free(all[k]->index);
        free(all[k]->value);
    }
    arena_free(&lu->arena);
}

void lu_clear(Lu *lu)
{
    lu->l.count = lu->u.count = lu->updates.count = lu->stamp = 0;
    for (Index i = 0; i < lu->m; i++) {
        lu->basic[i] = lu->l_of_row[i] = -1;
        lu->mark[i] = 0;
    }
}

/* The rows that L^-1 times column j can reach, as pattern[top .. m), each before those that it feeds. */
static int find_pattern(Lu *lu, Index j)
{
    int top = lu->m, stamp = ++lu->stamp;
    for (Nonzero p = lu->a->start[j]; p < lu->a->start[j + 1]; p++) {
        int depth = lu->mark[lu->a->index[p]] == stamp ? -1 : 0;
        lu->stack[0] = lu->a->index[p];
        while (depth >= 0) {
            Index i = lu->stack[depth];
            Index k = lu->l_of_row[i];
            Nonzero end = k < 0 ? 0 : lu->l.start[k + 1];
            Nonzero child = lu->mark[i] == stamp ? lu->next_child[depth] : k < 0 ? 0 : lu->l.start[k];
            lu->mark[i] = stamp;
            while (child < end && lu->mark[lu->l.index[child]] == stamp)
                child++;
            lu->next_child[depth] = child;
            if (child < end)
                lu->stack[++depth] = lu->l.index[child];
            else
                lu->pattern[--top] = lu->stack[depth--];
        }
    }
    return top;
}

static int choose_pivot(const Lu *lu, int top, double least)
{
    double largest = 0.0;
    for (int at = top; at < lu->m; at++)
        if (lu->basic[lu->pattern[at]] < 0)
            largest = larger(fabs(lu->work[lu->pattern[at]]), largest);
    int best = -1;
    for (int at = top; at < lu->m && largest > least; at++) {
        Index i = lu->pattern[at];
        if (lu->basic[i] < 0 && fabs(lu->work[i]) >= THRESHOLD * largest &&
            (best < 0 || lu->row_count[i] < lu->row_count[best]))
            best = i;
    }
    return best;
}

/* One step of Gilbert and Peierls's left-looking elimination. */
static Error add_column(Lu *lu, Index j, double tolerance)
{
    const Sparse *a = lu->a;
    int top = find_pattern(lu, j);
    for (Nonzero p = a->start[j]; p < a->start[j + 1]; p++) {
        lu->work[a->index[p]] = a->value[p];
        lu->row_count[a->index[p]]--;
    }
    double size = 0.0;
    for (int at = top; at < lu->m; at++) {
        size = larger(fabs(lu->work[lu->pattern[at]]), size);
        if (lu->l_of_row[lu->pattern[at]] >= 0)
            columns_apply(&lu->l, lu->l_of_row[lu->pattern[at]], lu->work);
    }
    Index row = choose_pivot(lu, top, tolerance * size);
    double pivot = row >= 0 ? lu->work[row] : 0.0;
    Error error = row >= 0 ? columns_open(&lu->u, row, pivot, lu->m - top) : ERROR_NONE;
    if (row >= 0 && !error)
        error = columns_open(&lu->l, row, 1.0, lu->m - top);
    for (int at = top; at < lu->m; at++) {
        Index i = lu->pattern[at];
        if (row >= 0 && !error && i != row)
            columns_append(lu->basic[i] >= 0 ? &lu->u : &lu->l, i,
                           lu->basic[i] >= 0 ? lu->work[i] : lu->work[i] / pivot);
        lu->work[i] = 0.0;
    }
    if (row < 0 || error)
        return error;
    lu->basic[row] = j;
    if (lu->l.start[lu->l.count] > lu->l.start[lu->l.count - 1])
        lu->l_of_row[row] = lu->l.count - 1;
    else
        lu->l.count--;
    return ERROR_NONE;
}

/* The candidate columns by rows, and how many rows without a pivot each still has. */
typedef struct {
    int *row_start, *by_row;        /* positions among them */
    int *open_rows;                 /* -1 once the column has had its turn */
    int *head, *link, *item, items; /* lists by that count, where stale entries are skipped */
    int lowest;
} Candidates;

static void candidates_enter(Candidates *candidates, int position)
{
    int count = candidates->open_rows[position];
    candidates->item[++candidates->items] = position;
    candidates->link[candidates->items] = candidates->head[count];
    candidates->head[count] = candidates->items;
    candidates->lowest = count < candidates->lowest && count > 0 ? count : candidates->lowest;
}

/* The column with the fewest open rows, which makes the least fill; those with none come last. */
static int candidates_next(Candidates *candidates, Index m)
{
    for (;;) {
        int count = candidates->lowest > m ? 0 : candidates->lowest, entry = candidates->head[count];
        if (entry == 0 && count == 0)
            return -1;
        candidates->lowest += entry == 0;
        candidates->head[count] = candidates->link[entry];
        if (entry > 0 && candidates->open_rows[candidates->item[entry]] == count)
            return candidates->item[entry];
    }
}

static Error take_candidates(Lu *lu, Candidates *candidates, int count, const int *columns, double tolerance)
{
    const Sparse *a = lu->a;
    for (Index i = 0; i < lu->m; i++)
        candidates->row_start[i + 2] = candidates->row_start[i + 1] + lu->row_count[i];
    for (int position = count - 1; position >= 0; position--) {
        for (int p = a->start[columns[position]]; p < a->start[columns[position] + 1]; p++) {
            candidates->by_row[candidates->row_start[a->index[p] + 1]++] = position;
            candidates->open_rows[position] += lu->basic[a->index[p]] < 0;
        }
        candidates_enter(candidates, position);
    }
    for (int position; lu->u.count < lu->m && (position = candidates_next(candidates, lu->m)) >= 0;) {
        int before = lu->u.count;
        candidates->open_rows[position] = -1;
        Error error =
            deadline_reached(lu->deadline) ? ERROR_STOPPED : add_column(lu, columns[position], tolerance);
        if (error)
            return error;
        Index row = lu->u.count > before ? lu->u.pivot_row[before] : -1;
        for (int at = row < 0 ? 0 : candidates->row_start[row];
             row >= 0 && at < candidates->row_start[row + 1]; at++)
            if (candidates->open_rows[candidates->by_row[at]] > 0) {
                candidates->open_rows[candidates->by_row[at]]--;
                candidates_enter(candidates, candidates->by_row[at]);
            }
    }
    return ERROR_NONE;
}

Error lu_add_columns(Lu *lu, int count, const int *columns, double tolerance)
{
    size_t entries = 0;
    for (Index i = 0; i < lu->m; i++)
        lu->row_count[i] = 0;
    for (int k = 0; k < count; k++)
        for (int p = lu->a->start[columns[k]]; p < lu->a->start[columns[k] + 1]; p++, entries++)
            lu->row_count[lu->a->index[p]]++;
    Arena arena = {0};
    Candidates candidates = {arena_ints(&arena, lu->m + 2L),
                             arena_ints(&arena, entries),
                             arena_ints(&arena, count),
                             arena_ints(&arena, lu->m + 1L),
                             arena_ints(&arena, entries + count + 1),
                             arena_ints(&arena, entries + count + 1),
                             0,
                             1};
    Error error = arena.failed ? ERROR_MEMORY : take_candidates(lu, &candidates, count, columns, tolerance);
    arena_free(&arena);
    return error;
}

void lu_solve(const Lu *lu, double *v)
{
    for (int k = 0; k < lu->l.count; k++)
        columns_apply(&lu->l, k, v);
    for (int k = lu->u.count - 1; k >= 0; k--)
        columns_apply(&lu->u, k, v);
    for (int k = 0; k < lu->updates.count; k++)
        columns_apply(&lu->updates, k, v);
}

void lu_solve_transposed(const Lu *lu, double *v)
{
    for (int k = lu->updates.count - 1; k >= 0; k--)
        columns_apply_transposed(&lu->updates, k, v);
    for (int k = 0; k < lu->u.count; k++)
        columns_apply_transposed(&lu->u, k, v);
    for (int k = lu->l.count - 1; k >= 0; k--)
        columns_apply_transposed(&lu->l, k, v);
}

Error lu_replace(Lu *lu, Index row, Index j, const double *solved)
{
    Error error = columns_open(&lu->updates, row, solved[row], lu->m);
    for (Index i = 0; !error && i < lu->m; i++)
        if (i != row)
            columns_append(&lu->updates, i, solved[i]);
    lu->basic[row] = j;
    return error;
}

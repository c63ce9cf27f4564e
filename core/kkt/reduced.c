#include "core/kkt/reduced.h"

#include "core/kkt/kkt.h"
#include "linalg/system/pages.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

/* From this many products on, a pass over the rows looks at the deadline. */
static const double MANY_PRODUCTS = 5e7;

/* Stands for KKT_DROPPED on the diagonal: large enough to take its row out, and small enough to compute with.
 */
static const double DROPPED_PIVOT = 1e100;

static bool is_late(const Reduced *reduced)
{
    return reduced->products > MANY_PRODUCTS && deadline_reached(reduced->deadline);
}

bool reduced_is_separable(const Sparse *q, Index j)
{
    Index length = q ? q->start[j + 1] - q->start[j] : 0;
    return length == 0 || (length == 1 && q->index[q->start[j]] == j);
}

/* Chooses B, and lists all of A by rows. */
static void split_columns(Reduced *reduced, Index longest)
{
    const Sparse *a = reduced->a;
    for (Index j = 0; j < a->cols; j++) {
        Index length = a->start[j + 1] - a->start[j];
        bool condensed = length <= longest && reduced_is_separable(reduced->q, j);
        reduced->place[j] = condensed ? -1 : reduced->kept++;
        if (condensed)
            reduced->products += 0.5 * length * (length + 1.0);
    }
    Nonzero *start = reduced->row_start;
    for (Nonzero k = 0; k < sparse_count(a); k++)
        start[a->index[k] + 2]++;
    for (Index i = 2; i <= a->rows; i++)
        start[i] += start[i - 1];
    for (Index j = 0; j < a->cols; j++)
        for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++) {
            Nonzero at = start[a->index[k] + 1]++;
            reduced->row_column[at] = j;
            reduced->row_entry[at] = k;
        }
}

/* Makes room for `needed` entries in `upper`, whose arrays hold *room. */
static Error reserve(Sparse *upper, long *room, long needed)
{
    if (needed <= *room)
        return ERROR_NONE;
    if (needed >= INT_MAX)
        return ERROR_TOO_LARGE;
    *room = 2 * needed;
    Index *index = realloc(upper->index, (size_t)*room * sizeof *index);
    if (index)
        upper->index = index;
    double *value = index ? realloc(upper->value, (size_t)*room * sizeof *value) : NULL;
    if (value)
        upper->value = value;
    return value ? ERROR_NONE : ERROR_MEMORY;
}

static void append_kept_columns(Reduced *reduced)
{
    const Sparse *q = reduced->q;
    Sparse *upper = &reduced->upper;
    Nonzero count = 0;
    for (Index j = 0; j < reduced->a->cols; j++) {
        if (reduced->place[j] < 0)
            continue;
        for (Nonzero k = q ? q->start[j] : 0; q && k < q->start[j + 1] && q->index[k] < j; k++)
            upper->index[count++] = reduced->place[q->index[k]];
        upper->index[count++] = reduced->place[j];
        upper->start[reduced->place[j] + 1] = count;
    }
}

/* Appends the column of row i, and drops the entries of B from the row's list, which starts at `first`.
 * mark[r] = i + 1 says that row r is in the column already. */
static void append_row(Reduced *reduced, Index i, Nonzero first, Nonzero end, Index *mark)
{
    const Sparse *a = reduced->a;
    Sparse *upper = &reduced->upper;
    Index kept = reduced->kept;
    Nonzero count = upper->start[kept + i];
    Nonzero listed = reduced->row_start[i];
    for (Nonzero at = first; at < end; at++) {
        Index j = reduced->row_column[at];
        if (reduced->place[j] >= 0) {
            upper->index[count++] = reduced->place[j];
        } else {
            reduced->row_column[listed] = j;
            reduced->row_entry[listed++] = reduced->row_entry[at];
        }
    }
    reduced->row_start[i + 1] = listed;
    reduced->first_product[i] = count;
    for (Nonzero at = reduced->row_start[i], full = count + i; at < listed && count < full; at++)
        for (Nonzero k = a->start[reduced->row_column[at]]; k < reduced->row_entry[at]; k++) {
            Index r = a->index[k];
            upper->index[count] = kept + r;
            count += mark[r] != i + 1;
            mark[r] = i + 1;
        }
    upper->index[count++] = kept + i;
    upper->start[kept + i + 1] = count;
}

static Error build_pattern(Reduced *reduced, Index *mark)
{
    const Sparse *a = reduced->a;
    Index size = reduced->kept + a->rows;
    long room = (reduced->q ? sparse_count(reduced->q) / 2L : 0L) + sparse_count(a) + 2L * size;
    Error error = sparse_init(&reduced->upper, size, size, room);
    if (error)
        return error;
    append_kept_columns(reduced);
    Nonzero first = 0;
    for (Index i = 0; i < a->rows; i++) {
        Nonzero end = reduced->row_start[i + 1];
        error =
            reserve(&reduced->upper, &room, 1L + reduced->upper.start[reduced->kept + i] + end - first + i);
        if (error || is_late(reduced))
            return error ? error : ERROR_STOPPED;
        append_row(reduced, i, first, end, mark);
        first = end;
    }
    Sparse *upper = &reduced->upper;
    long count = sparse_count(upper);
    pages_release(upper->index + count, (room - count) * sizeof *upper->index);
    pages_release(upper->value + count, (room - count) * sizeof *upper->value);
    return ERROR_NONE;
}

void reduced_refresh(Reduced *reduced)
{
    const Sparse *a = reduced->a, *q = reduced->q;
    Sparse *upper = &reduced->upper;
    if (q)
        sparse_diagonal(q, reduced->q_diagonal);
    for (Index i = 0; i < a->rows; i++)
        reduced->cursor[i] = upper->start[reduced->kept + i];
    for (Index j = 0; j < a->cols; j++) {
        Index column = reduced->place[j];
        if (column < 0)
            continue;
        if (q)
            vector_copy(upper->start[column + 1] - upper->start[column] - 1,
                        upper->value + upper->start[column], q->value + q->start[j]);
        for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++)
            upper->value[reduced->cursor[a->index[k]]++] = a->value[k];
    }
}

Error reduced_init(Reduced *reduced, const Sparse *a, const Sparse *q, Index longest,
                   const Deadline *deadline)
{
    *reduced = (Reduced){.a = a, .q = q, .deadline = deadline};
    Arena *arena = &reduced->arena;
    reduced->place = arena_ints(arena, a->cols);
    reduced->q_diagonal = arena_doubles(arena, a->cols);
    reduced->inverse = arena_doubles(arena, a->cols);
    reduced->row_start = arena_ints(arena, a->rows + 2L);
    reduced->row_column = arena_ints(arena, sparse_count(a));
    reduced->row_entry = arena_ints(arena, sparse_count(a));
    reduced->first_product = arena_ints(arena, a->rows);
    reduced->cursor = arena_unset(arena, a->rows, sizeof(Nonzero));
    reduced->work = arena_doubles(arena, a->rows);
    Index *mark = arena_ints(arena, a->rows);
    Error error = ERROR_MEMORY;
    if (!arena->failed) {
        split_columns(reduced, longest);
        error = build_pattern(reduced, mark);
    }
    if (!error && reduced->kept == a->cols) {
        pages_release(reduced->row_column, sparse_count(a) * sizeof(int));
        pages_release(reduced->row_entry, sparse_count(a) * sizeof(int));
    }
    if (error)
        reduced_free(reduced);
    return error;
}

void reduced_free(Reduced *reduced)
{
    sparse_free(&reduced->upper);
    arena_free(&reduced->arena);
    *reduced = (Reduced){0};
}

/* The column of row i in -diag(d) - A_S H_S^-1 A_S'. */
static void assemble_row(Reduced *reduced, Index i, double d)
{
    const Nonzero *start = reduced->a->start;
    const Index *index = reduced->a->index;
    const double *value = reduced->a->value;
    double *work = reduced->work;
    double diagonal = smaller(d, DROPPED_PIVOT);
    for (Nonzero at = reduced->row_start[i]; at < reduced->row_start[i + 1]; at++) {
        Index j = reduced->row_column[at];
        Nonzero entry = reduced->row_entry[at];
        double factor = value[entry] * reduced->inverse[j];
        diagonal += factor * value[entry];
        for (Nonzero k = start[j]; k < entry; k++)
            work[index[k]] -= factor * value[k];
    }
    Sparse *upper = &reduced->upper;
    Nonzero last = upper->start[reduced->kept + i + 1] - 1;
    for (Nonzero k = reduced->first_product[i]; k < last; k++) {
        Index r = upper->index[k] - reduced->kept;
        upper->value[k] = work[r];
        work[r] = 0.0;
    }
    upper->value[last] = -diagonal;
}

Error reduced_assemble(Reduced *reduced, const double *p, const double *d, double least)
{
    for (Index j = 0; j < reduced->a->cols; j++) {
        double h = reduced->q_diagonal[j] + p[j];
        if (reduced->place[j] >= 0)
            reduced->upper.value[reduced->upper.start[reduced->place[j] + 1] - 1] = smaller(h, DROPPED_PIVOT);
        else
            reduced->inverse[j] = 1.0 / (fabs(h) < least ? least : h);
    }
    for (Index i = 0; i < reduced->a->rows; i++) {
        if (is_late(reduced))
            return ERROR_STOPPED;
        assemble_row(reduced, i, d[i]);
    }
    return ERROR_NONE;
}

void reduced_restrict(const Reduced *reduced, const double *v, double *r)
{
    const Sparse *a = reduced->a;
    double *rows = r + reduced->kept;
    vector_copy(a->rows, rows, v + a->cols);
    for (Index j = 0; j < a->cols; j++) {
        if (reduced->place[j] >= 0)
            r[reduced->place[j]] = v[j];
        else
            sparse_add_column(a, j, -v[j] * reduced->inverse[j], rows);
    }
}

void reduced_expand(const Reduced *reduced, const double *r, double *v)
{
    const Sparse *a = reduced->a;
    const double *rows = r + reduced->kept;
    for (Index j = 0; j < a->cols; j++) {
        if (reduced->place[j] >= 0)
            v[j] = r[reduced->place[j]];
        else
            v[j] = (v[j] - sparse_column_dot(a, j, rows)) * reduced->inverse[j];
    }
    vector_copy(a->rows, v + a->cols, rows);
}

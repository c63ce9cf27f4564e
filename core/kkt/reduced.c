#include "core/kkt/reduced.h"

#include "core/kkt/kkt.h"
#include "linalg/simd.h"
#include "linalg/system/pages.h"

#include <limits.h>
#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>

/* A pass over the rows looks at the deadline if it has more products than this. */
static const double MANY_PRODUCTS = 5e7;

/* Stands for KKT_DROPPED on the diagonal: large enough to take its row out, and small enough to compute with.
 */
static const double DROPPED_PIVOT = 1e100;

/* Threads share the assembly in batches of so many products, where a row or an entry counts as ROW_WORK. */
static const double BATCH_WORK = 2e4;
static const double ROW_WORK = 5.0;
enum {
    BATCHES_PER_MEMBER = 2
};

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

static Error build_pattern(Reduced *reduced, double most_entries, Index *mark)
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
        if (reduced->upper.start[reduced->kept + i + 1] > most_entries)
            return ERROR_TOO_LARGE;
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

Error reduced_init(Reduced *reduced, const Sparse *a, const Sparse *q, Index longest, double most_entries,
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
    Index *mark = arena_ints(arena, a->rows);
    Error error = ERROR_MEMORY;
    if (!arena->failed) {
        split_columns(reduced, longest);
        error = build_pattern(reduced, most_entries, mark);
    }
    if (!error && reduced->kept == a->cols) {
        pages_release(reduced->row_column, sparse_count(a) * sizeof(int));
        pages_release(reduced->row_entry, sparse_count(a) * sizeof(int));
    }
    if (error)
        reduced_free(reduced);
    return error;
}

/* Counts the batches of rows, and lists them once there is room. */
static void cut_batches(Reduced *reduced)
{
    const Sparse *a = reduced->a;
    double load = BATCH_WORK;
    reduced->batches = 0;
    for (Index i = 0; i < a->rows; i++) {
        if (load >= BATCH_WORK) {
            if (reduced->batch)
                reduced->batch[reduced->batches] = i;
            reduced->batches++;
            load = 0.0;
        }
        load += ROW_WORK;
        for (Nonzero at = reduced->row_start[i]; at < reduced->row_start[i + 1]; at++)
            load += ROW_WORK + reduced->row_entry[at] - a->start[reduced->row_column[at]];
    }
    if (reduced->batch)
        reduced->batch[reduced->batches] = a->rows;
}

Error reduced_allocate(Reduced *reduced, const Products *layout, Team *team)
{
    const Sparse *a = reduced->a;
    Arena *arena = &reduced->arena;
    cut_batches(reduced);
    reduced->layout = layout;
    reduced->team = team;
    reduced->members = team_start(team, reduced->batches / BATCHES_PER_MEMBER);
    reduced->batch = arena_unset(arena, reduced->batches + 1L, sizeof(Index));
    reduced->kept_column = arena_unset(arena, reduced->kept, sizeof(Index));
    reduced->scaled = arena_unset(arena, a->cols, sizeof(double));
    reduced->work = arena_doubles(arena, (size_t)reduced->members * a->rows);
    if (arena->failed)
        return ERROR_MEMORY;
    cut_batches(reduced);
    for (Index j = 0; j < a->cols; j++)
        if (reduced->place[j] >= 0)
            reduced->kept_column[reduced->place[j]] = j;
    reduced_refresh(reduced);
    return ERROR_NONE;
}

void reduced_free(Reduced *reduced)
{
    sparse_free(&reduced->upper);
    arena_free(&reduced->arena);
    *reduced = (Reduced){0};
}

/* The column of row i in -diag(d) - A_S H_S^-1 A_S'. */
static void assemble_row(const Reduced *reduced, Index i, double d, double *restrict work)
{
    const Nonzero *start = reduced->a->start;
    const Index *index = reduced->a->index;
    const double *value = reduced->a->value;
    double diagonal = smaller(d, DROPPED_PIVOT);
    for (Nonzero at = reduced->row_start[i]; at < reduced->row_start[i + 1]; at++) {
        Index j = reduced->row_column[at];
        Nonzero entry = reduced->row_entry[at];
        double factor = value[entry] * reduced->inverse[j];
        diagonal += factor * value[entry];
        for (Nonzero k = start[j]; k < entry; k++)
            work[index[k]] -= factor * value[k];
    }
    const Sparse *upper = &reduced->upper;
    Nonzero last = upper->start[reduced->kept + i + 1] - 1;
    for (Nonzero k = reduced->first_product[i]; k < last; k++) {
        Index r = upper->index[k] - reduced->kept;
        upper->value[k] = work[r];
        work[r] = 0.0;
    }
    upper->value[last] = -diagonal;
}

typedef struct {
    const Reduced *reduced;
    const double *p, *d;
    double least;
    atomic_int next_batch;
    atomic_bool late;
} Assembly;

static void invert_pivots(void *context, int block)
{
    const Assembly *assembly = context;
    const Reduced *reduced = assembly->reduced;
    Stretch own = section_entries(reduced->layout, block);
    for (Index j = own.begin; j < own.end; j++) {
        double h = reduced->q_diagonal[j] + assembly->p[j];
        if (reduced->place[j] >= 0)
            reduced->upper.value[reduced->upper.start[reduced->place[j] + 1] - 1] = smaller(h, DROPPED_PIVOT);
        else
            reduced->inverse[j] = 1.0 / (fabs(h) < assembly->least ? assembly->least : h);
    }
}

static void assemble_batches(void *context, int member)
{
    Assembly *assembly = context;
    const Reduced *reduced = assembly->reduced;
    double *work = reduced->work + (size_t)member * reduced->a->rows;
    for (Index b; !assembly->late && (b = assembly->next_batch++) < reduced->batches;) {
        for (Index i = reduced->batch[b]; i < reduced->batch[b + 1]; i++)
            assemble_row(reduced, i, assembly->d[i], work);
        if (is_late(reduced))
            assembly->late = true;
    }
}

Error reduced_assemble(Reduced *reduced, const double *p, const double *d, double least)
{
    const Lines *cols = &reduced->layout->cols;
    Assembly assembly = {.reduced = reduced, .p = p, .d = d, .least = least};
    team_share(cols->team, cols->block_count, invert_pivots, &assembly);
    team_run(reduced->team, reduced->members, assemble_batches, &assembly);
    return assembly.late ? ERROR_STOPPED : ERROR_NONE;
}

/* A transfer between a vector v of K and a vector r of the reduced matrix. */
typedef struct {
    const Reduced *reduced;
    const double *from;
    double *to;
} Transfer;

static SIMD_PROCEDURE(scale_columns, (void *context, int block), (context, block))
{
    const Transfer *transfer = context;
    const Reduced *reduced = transfer->reduced;
    Stretch own = section_entries(reduced->layout, block);
    for (Index j = own.begin; j < own.end; j++)
        reduced->scaled[j] = transfer->from[j] * reduced->inverse[j];
}

static SIMD_PROCEDURE(restrict_rows, (void *context, int block), (context, block))
{
    const Transfer *transfer = context;
    const Reduced *reduced = transfer->reduced;
    const Lines *rows = &reduced->layout->rows;
    Index begin = rows->block[block].begin, count = rows->block[block + 1].begin - begin;
    const double *v = transfer->from + reduced->a->cols + begin;
    double *r = transfer->to + reduced->kept + begin;
    lines_block_product(rows, block, reduced->scaled, r);
    for (Index i = 0; i < count; i++)
        r[i] = v[i] - r[i];
}

void reduced_restrict(const Reduced *reduced, const double *v, double *r)
{
    const Products *layout = reduced->layout;
    Transfer transfer = {reduced, v, r};
    team_share(layout->cols.team, layout->cols.block_count, scale_columns, &transfer);
    team_share(layout->rows.team, layout->rows.block_count, restrict_rows, &transfer);
    for (Index k = 0; k < reduced->kept; k++)
        r[k] = v[reduced->kept_column[k]];
}

static SIMD_PROCEDURE(expand_section, (void *context, int section), (context, section))
{
    const Transfer *transfer = context;
    const Reduced *reduced = transfer->reduced;
    Stretch own = section_entries(reduced->layout, section);
    const double *rows = transfer->from + reduced->kept;
    double *v = transfer->to + own.begin, *restrict dot = SECTION_SCRATCH(own);
    if (section_has_rows(reduced->layout, section)) {
        vector_copy(own.end - own.begin, v, rows + (own.begin - reduced->a->cols));
        return;
    }
    const double *inverse = reduced->inverse + own.begin;
    lines_block_product(&reduced->layout->cols, section, rows, dot);
    for (Index j = 0; j < own.end - own.begin; j++)
        v[j] = (v[j] - dot[j]) * inverse[j];
}

void reduced_expand(const Reduced *reduced, const double *r, double *v)
{
    team_share(reduced->layout->team, reduced->layout->sections, expand_section, &(Transfer){reduced, r, v});
    for (Index k = 0; k < reduced->kept; k++)
        v[reduced->kept_column[k]] = r[k];
}

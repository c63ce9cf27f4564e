#include "core/prepare/presolve/reducer.h"

#include <limits.h>
#include <stdlib.h>

static Queue full_queue(Arena *arena, int size)
{
    Queue queue = {arena_unset(arena, size + 1L, sizeof(Index)), size,
                   arena_unset(arena, size, sizeof(bool))};
    for (Index k = 0; k < size && !arena->failed; k++) {
        queue.item[k] = size - 1 - k;
        queue.listed[k] = true;
    }
    return queue;
}

/* Leaves out negligible entries: a rule that solved a row for one would send its column beyond all digits. */
static void link_entries(Reducer *reducer)
{
    const Sparse *a = &reducer->problem->a;
    Span *span = reducer->span;
    double *noise = reducer->magnitude; /* zero before and after */
    double least = INFINITY;
    for (Nonzero k = 0; k < sparse_count(a); k++) {
        reducer->row_length[a->index[k]]++;
        least = smaller(fabs(a->value[k]), least);
    }
    for (Nonzero k = 0; least <= PRESOLVE.negligible && k < sparse_count(a); k++)
        noise[a->index[k]] =
            larger(PRESOLVE.negligible * smaller(fabs(a->value[k]), 1.0), noise[a->index[k]]);
    for (Nonzero k = 0; least <= PRESOLVE.negligible && k < sparse_count(a); k++) {
        bool counts = fabs(a->value[k]) > noise[a->index[k]];
        reducer->row_length[a->index[k]] -= !counts;
        reducer->changed |= !counts && a->value[k] != 0.0;
    }
    for (Index i = 0; i < reducer->m; i++) {
        span[i].start = span[i].end = reducer->entry_count;
        reducer->entry_count += reducer->row_length[i];
        span[i].limit = reducer->entry_count;
    }
    for (Index j = 0; j < reducer->n; j++) {
        Nonzero *link = &reducer->first[j];
        Index length = 0;
        for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++) {
            if (fabs(a->value[k]) <= noise[a->index[k]])
                continue;
            Nonzero at = span[a->index[k]].end++;
            *link = at;
            reducer->entries[at] = (Entry){a->index[k], j, a->value[k]};
            link = &reducer->next[at];
            length++;
        }
        *link = -1;
        reducer->col_length[j] = length;
    }
    vector_fill(reducer->m, noise, 0.0);
}

static double least_significant(Index count, const double *v)
{
    double noise = PRESOLVE.rounding * vector_norm_inf(count, v), least = INFINITY;
    for (Index k = 0; k < count; k++)
        least = fabs(v[k]) > noise ? smaller(fabs(v[k]), least) : least;
    return least;
}

Error reducer_init(Reducer *reducer, const Problem *problem, Presolve *record)
{
    Index m = problem->m, n = problem->n;
    *reducer = (Reducer){.problem = problem, .record = record, .m = m, .n = n, .constant = problem->constant};
    Arena *arena = &reducer->arena;
    reducer->entry_room = (int)smaller(PRESOLVE.slots * sparse_count(&problem->a), INT_MAX);
    reducer->entries = arena_unset(arena, reducer->entry_room, sizeof(Entry));
    reducer->next = arena_unset(arena, reducer->entry_room, sizeof(int));
    reducer->span = arena_unset(arena, m, sizeof(Span));
    reducer->row_length = arena_ints(arena, m);
    reducer->first = arena_ints(arena, n);
    reducer->col_length = arena_ints(arena, n);
    reducer->coupled = arena_ints(arena, n);
    reducer->diagonal = arena_doubles(arena, n);
    reducer->c = arena_doubles(arena, n);
    reducer->magnitude = arena_doubles(arena, m);
    reducer->rows = arena_unset(arena, m, sizeof(Range));
    reducer->cols = arena_unset(arena, n, sizeof(Range));
    reducer->row_queue = full_queue(arena, m);
    reducer->col_queue = full_queue(arena, n);
    if (arena->failed)
        return ERROR_MEMORY;
    link_entries(reducer);
    sparse_diagonal(&problem->q, reducer->diagonal);
    vector_copy(n, reducer->c, problem->c);
    reducer->ordinary_cost = least_significant(n, problem->c);
    for (Index i = 0; i < m; i++)
        reducer->rows[i] = (Range){problem->row_lo[i], problem->row_up[i]};
    for (Index j = 0; j < n; j++) {
        reducer->cols[j] = (Range){problem->col_lo[j], problem->col_up[j]};
        reducer->coupled[j] = problem->q.start[j + 1] - problem->q.start[j] - (reducer->diagonal[j] != 0.0);
    }
    return ERROR_NONE;
}

/* Turns each length into the new number, or -1, and lists what remains. */
static int renumber(int count, Index *length, Index *kept)
{
    int number = 0;
    for (Index k = 0; k < count; k++)
        if (length[k] >= 0) {
            kept[number] = k;
            length[k] = number++;
        }
    return number;
}

Error reducer_result(Reducer *reducer, Problem *reduced)
{
    Presolve *record = reducer->record;
    record->kept_row = arena_ints(&record->arena, reducer->m);
    record->kept_col = arena_ints(&record->arena, reducer->n);
    if (record->arena.failed)
        return ERROR_MEMORY;
    Nonzero *start = reducer->first; /* the lists are needed no more */
    Nonzero count = 0;
    for (Index j = 0; j < reducer->n; j++) {
        start[j] = count;
        count += reducer->col_length[j] > 0 ? reducer->col_length[j] : 0;
    }
    record->kept_m = renumber(reducer->m, reducer->row_length, record->kept_row);
    record->kept_n = renumber(reducer->n, reducer->col_length, record->kept_col);
    Index m = record->kept_m, n = record->kept_n;
    Error error = problem_init(reduced, m, n, count, 0);
    if (error)
        return error;
    for (Index i = 0; i < m; i++) {
        FOR_ROW (entry, reducer, record->kept_row[i]) {
            reduced->a.index[start[entry->col]] = i;
            reduced->a.value[start[entry->col]++] = entry->value;
        }
        reduced->row_lo[i] = reducer->rows[record->kept_row[i]].lo;
        reduced->row_up[i] = reducer->rows[record->kept_row[i]].up;
    }
    for (Index j = 0; j < n; j++) {
        Index from = record->kept_col[j];
        reduced->a.start[j + 1] = start[from];
        reduced->c[j] = reducer->c[from];
        reduced->col_lo[j] = reducer->cols[from].lo;
        reduced->col_up[j] = reducer->cols[from].up;
    }
    reduced->constant = reducer->constant;
    sparse_free(&reduced->q);
    return sparse_select(&reduced->q, &reducer->problem->q, reducer->col_length, reducer->col_length);
}

double reducer_rounding(const Reducer *reducer, Index i, double side)
{
    return PRESOLVE.side_rounding * (reducer->magnitude[i] + (isfinite(side) ? fabs(side) : 0.0));
}

double reducer_sides_rounding(const Reducer *reducer, Index i)
{
    return larger(reducer_rounding(reducer, i, reducer->rows[i].lo),
                  reducer_rounding(reducer, i, reducer->rows[i].up));
}

bool reducer_may_move_cost(const Reducer *reducer, const Entry *pivot)
{
    double price = fabs(reducer->c[pivot->col] / pivot->value);
    FOR_ROW (entry, reducer, pivot->row) {
        double own = larger(fabs(reducer->problem->c[entry->col]), reducer->ordinary_cost);
        double most =
            smaller(PRESOLVE.max_own_growth * own, PRESOLVE.max_cost_growth * reducer->ordinary_cost);
        if (entry != pivot && price * fabs(entry->value) > most)
            return false;
    }
    return true;
}

bool range_narrow(Range *range, Range within, double slack, Inherited *inherited)
{
    Range both = {larger(within.lo, range->lo), smaller(within.up, range->up)};
    if (sides_cross(both.lo, both.up + slack))
        return false;
    if (range->lo < range->up && range->up - range->lo <= slack) {
        *inherited = (Inherited){0};
        return true;
    }
    *inherited = (Inherited){within.lo > range->lo, within.up < range->up};
    if (both.up - both.lo <= slack)
        both.lo = both.up = inherited->lo ? both.up : both.lo;
    *range = both;
    return true;
}

/* Doubles the room of an array that is full. */
static void *grown(Reducer *reducer, void *items, size_t count, size_t *room, size_t size)
{
    if (count < *room || reducer->failed)
        return items;
    void *more = reallocarray(items, 2 * *room + 64, size);
    reducer->failed = !more;
    *room = more ? 2 * *room + 64 : *room;
    return more ? more : items;
}

void reducer_record(Reducer *reducer, Step step)
{
    Presolve *record = reducer->record;
    record->steps = grown(reducer, record->steps, record->step_count, &record->step_room, sizeof step);
    step.term_start = record->term_count;
    if (!reducer->failed)
        record->steps[record->step_count++] = step;
    reducer->changed = true;
}

void reducer_add_term(Reducer *reducer, Index index, double value)
{
    Presolve *record = reducer->record;
    record->terms = grown(reducer, record->terms, record->term_count, &record->term_room, sizeof(Term));
    if (!reducer->failed)
        record->terms[record->term_count++] = (Term){index, value};
}

void reducer_drop_row(Reducer *reducer, Index i)
{
    FOR_ROW (entry, reducer, i)
        reducer_drop_entry(reducer, entry);
    reducer->row_length[i] = -1;
    reducer->removed++;
    reducer->changed = true;
}

void reducer_drop_column(Reducer *reducer, Index j)
{
    reducer->col_length[j] = -1;
    reducer->removed++;
}

void reducer_shift_row(Reducer *reducer, Index i, double term)
{
    reducer->rows[i] = (Range){reducer->rows[i].lo - term, reducer->rows[i].up - term};
    reducer->magnitude[i] = larger(fabs(term), reducer->magnitude[i]);
}

void reducer_touch_column(Reducer *reducer, Index j)
{
    queue_add(&reducer->col_queue, j);
    reducer->work += reducer->col_length[j];
    FOR_COLUMN (entry, reducer, j)
        queue_add(&reducer->row_queue, entry->row);
}

void reducer_fix(Reducer *reducer, Index j, double value)
{
    const Sparse *q = &reducer->problem->q;
    reducer_record(reducer,
                   (Step){STEP_FIXED_COLUMN,
                          .fixed_column = {
                              .col = j, .value = value, .cost = reducer->c[j], .bounds = reducer->cols[j]}});
    FOR_COLUMN (entry, reducer, j) {
        reducer_add_term(reducer, entry->row, entry->value);
        reducer_shift_row(reducer, entry->row, entry->value * value);
        reducer_drop_entry(reducer, entry);
    }
    reducer->constant += (reducer->c[j] + 0.5 * reducer->diagonal[j] * value) * value;
    for (Nonzero k = q->start[j]; k < q->start[j + 1]; k++) {
        Index other = q->index[k];
        if (reducer->col_length[other] < 0)
            continue;
        reducer_add_term(reducer, reducer->m + other, q->value[k]);
        reducer->c[other] += q->value[k] * value;
        reducer->coupled[other]--;
        queue_add(&reducer->col_queue, other);
    }
    reducer_drop_column(reducer, j);
}

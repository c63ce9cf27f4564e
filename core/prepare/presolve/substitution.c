/* A column whose rows imply its bounds is as good as free, and an equation that holds it can be solved for
 * it. The column and the equation then go. */
#include "core/prepare/presolve/activity.h"
#include "core/prepare/presolve/rules.h"

enum {
    LONGEST_COLUMN = 6,
    MAX_FILL = 2,         /* entries that one substitution may add */
    MAX_OVERLAP = 4,      /* no more than this many products are likely to fall on each entry that exists */
    LONGEST_RECOUNT = 64, /* a longer row that has changed waits for the next pass */
};

typedef enum {
    ROW_UNKNOWN,
    ROW_KNOWN,
    ROW_CHANGED,
} RowState;

typedef struct {
    Activity activity;
    double largest;
    RowState state;
} Row;

static const Row *know_row(Reducer *reducer, Row *rows, Index i)
{
    Row *row = &rows[i];
    if (row->state == ROW_KNOWN)
        return row;
    if (row->state == ROW_CHANGED && reducer->row_length[i] > LONGEST_RECOUNT)
        return NULL;
    Row counted = {.state = ROW_KNOWN};
    FOR_ROW (entry, reducer, i) {
        activity_add(&counted.activity, range_times(reducer->cols[entry->col], entry->value));
        counted.largest = larger(fabs(entry->value), counted.largest);
    }
    *row = counted;
    return row;
}

static bool is_implied_free(Reducer *reducer, Row *rows, Index j)
{
    Range bounds = reducer->cols[j];
    bool lo = bounds.lo == -INFINITY, up = bounds.up == INFINITY;
    FOR_COLUMN (entry, reducer, j) {
        if (lo && up)
            break;
        const Row *row = know_row(reducer, rows, entry->row);
        if (!row || !activity_implies(&row->activity, reducer->rows[entry->row]))
            continue;
        Range implied = activity_implied(&row->activity, reducer->rows[entry->row], bounds, entry->value);
        double allowance =
            smaller(activity_allowance(&row->activity) / fabs(entry->value), PRESOLVE.max_bound_error);
        lo = lo || implied.lo >= bounds.lo - allowance;
        up = up || implied.up <= bounds.up + allowance;
    }
    return lo && up;
}

/* The entry of column j in its shortest equation that is a safe pivot, or NULL. */
static Entry *choose_pivot(Reducer *reducer, Row *rows, Index j)
{
    Entry *best = NULL;
    double largest = 0.0;
    FOR_COLUMN (entry, reducer, j)
        largest = larger(fabs(entry->value), largest);
    FOR_COLUMN (entry, reducer, j) {
        Index i = entry->row;
        if (reducer->rows[i].lo != reducer->rows[i].up ||
            (best && reducer->row_length[i] >= reducer->row_length[best->row]))
            continue;
        const Row *row = know_row(reducer, rows, i);
        if (row && fabs(entry->value) >= PRESOLVE.pivot_threshold * larger(row->largest, largest) &&
            reducer_may_solve_for(reducer, entry))
            best = entry;
    }
    return best;
}

/* Whether the matrix would gain few entries, or none. */
static bool fills_little(Reducer *reducer, const Entry *pivot)
{
    int across = reducer->row_length[pivot->row] - 1, down = reducer->col_length[pivot->col] - 1;
    long allowed = across + down + 1L + MAX_FILL;
    if ((long)across * down <= allowed)
        return true;
    if ((long)across * down > MAX_OVERLAP * allowed)
        return false;
    FOR_COLUMN (target, reducer, pivot->col)
        FOR_ROW (term, reducer, pivot->row)
            if (target != pivot && term != pivot && !reducer_find_entry(reducer, target->row, term->col) &&
                --allowed < 0)
                return false;
    return true;
}

/* Takes the multiple of the equation from row r that clears its entry in the pivot's column. */
static void eliminate(Reducer *reducer, const Entry *pivot, Index r)
{
    Entry *own = reducer_find_entry(reducer, r, pivot->col);
    double ratio = own->value / pivot->value;
    reducer_add_term(reducer, r, own->value);
    reducer_drop_entry(reducer, own);
    reducer_shift_row(reducer, r, ratio * reducer->rows[pivot->row].lo);
    reducer->magnitude[r] = larger(fabs(ratio) * reducer->magnitude[pivot->row], reducer->magnitude[r]);
    FOR_ROW (term, reducer, pivot->row) {
        if (term == pivot)
            continue;
        Entry *there = reducer_find_entry(reducer, r, term->col);
        if (there)
            reducer_add_to_entry(reducer, there, -ratio * term->value);
        else
            reducer_link_entry(reducer, reducer->span[r].end++, (Entry){r, term->col, -ratio * term->value});
    }
}

static void substitute(Reducer *reducer, Row *rows, const Entry *pivot)
{
    Index i = pivot->row, j = pivot->col;
    Index others[LONGEST_COLUMN], count = 0;
    FOR_COLUMN (entry, reducer, j)
        if (entry != pivot)
            others[count++] = entry->row;
    for (Index k = 0; k < count; k++)
        if (!reducer_widen_row(reducer, others[k], reducer->row_length[i] - 1))
            return;

    double side = reducer->rows[i].lo, price = reducer->c[j] / pivot->value;
    Substitution step = {.row = i,
                         .col = j,
                         .column_terms = count,
                         .entry = pivot->value,
                         .cost = reducer->c[j],
                         .side = side};
    reducer_record(reducer, (Step){STEP_SUBSTITUTION, .substitution = step});
    for (Index k = 0; k < count; k++) {
        eliminate(reducer, pivot, others[k]);
        rows[others[k]].state = ROW_CHANGED;
    }
    FOR_ROW (term, reducer, i)
        if (term != pivot) {
            reducer_add_term(reducer, term->col, term->value);
            reducer->c[term->col] -= price * term->value;
        }
    reducer->constant += price * side;
    reducer_drop_row(reducer, i);
    reducer_drop_column(reducer, j);
}

static bool has_equation(const Reducer *reducer)
{
    for (Index i = 0; i < reducer->m; i++)
        if (reducer->row_length[i] > 0 && reducer->rows[i].lo == reducer->rows[i].up)
            return true;
    return false;
}

void reduce_free_columns(Reducer *reducer, long budget)
{
    if (!has_equation(reducer))
        return;
    Arena arena = {0};
    Row *rows = arena_array(&arena, reducer->m, sizeof *rows);
    reducer->failed |= arena.failed;
    for (Index j = 0; j < reducer->n && !reducer->failed && reducer->work < budget; j++) {
        if (deadline_reached_at(reducer->deadline, j))
            break;
        if (reducer->col_length[j] < 1 || reducer->col_length[j] > LONGEST_COLUMN ||
            !reducer_is_linear(reducer, j) || !is_implied_free(reducer, rows, j))
            continue;
        const Entry *pivot = choose_pivot(reducer, rows, j);
        if (pivot && reducer_may_move_cost(reducer, pivot) && fills_little(reducer, pivot))
            substitute(reducer, rows, pivot);
    }
    arena_free(&arena);
}

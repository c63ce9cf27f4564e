#include "core/prepare/presolve/rules.h"

/* The column that goes may be at most this many times the one that stays, or a share of it. */
static const double MAX_RATIO = 1e3;

/* Adds `ratio` times an entry to column k of its row, and takes it from its own column. */
static void move_entry(Reducer *reducer, int at, int k, double ratio)
{
    Entry *entry = &reducer->entries[at], *there = reducer_find_entry(reducer, entry->row, k);
    double added = ratio * entry->value;
    reducer_drop_entry(reducer, entry);
    if (there)
        reducer_add_to_entry(reducer, there, added);
    else
        reducer_link_entry(reducer, at, (Entry){entry->row, k, added});
}

void reduce_doubleton(Reducer *reducer, Index i)
{
    Entry pair[2] = {{0}};
    int count = 0;
    FOR_ROW (entry, reducer, i)
        pair[count++ > 0] = *entry;
    bool linear[] = {reducer_is_linear(reducer, pair[0].col), reducer_is_linear(reducer, pair[1].col)};
    int goes =
        linear[1] && (!linear[0] || reducer->col_length[pair[1].col] < reducer->col_length[pair[0].col]);
    Index j = pair[goes].col, k = pair[!goes].col;
    double side = reducer->rows[i].lo, a = pair[goes].value;
    Step step = {STEP_DOUBLETON,
                 .i = i,
                 .j = j,
                 .k = k,
                 .a = a,
                 .ratio = -pair[!goes].value / a,
                 .value = side / a,
                 .cost = reducer->c[j],
                 .bounds = reducer->cols[j]};
    if (!linear[goes] || fabs(step.ratio) > MAX_RATIO || fabs(step.ratio) < 1.0 / MAX_RATIO)
        return;
    Range implied = range_over((Range){step.bounds.lo - step.value, step.bounds.up - step.value}, step.ratio);
    if (!range_narrow(&reducer->cols[k], implied,
                      reducer_rounding(reducer, i, side) / fabs(pair[!goes].value), &step))
        return;

    reducer_drop_row(reducer, i);
    reducer_record(reducer, step);
    for (int at = reducer->first[j], next; at >= 0; at = next) {
        const Entry *entry = &reducer->entries[at];
        next = reducer->next[at];
        if (entry->value == 0.0)
            continue;
        reducer_add_term(reducer, entry->row, entry->value);
        reducer_shift_row(reducer, entry->row, entry->value * step.value);
        move_entry(reducer, at, k, step.ratio);
    }
    reducer_drop_column(reducer, j);
    reducer->c[k] += step.ratio * step.cost;
    reducer->constant += step.value * step.cost;
    if (step.gave_lo || step.gave_up)
        reducer_touch_column(reducer, k);
}

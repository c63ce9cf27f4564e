#include "core/prepare/presolve/rules.h"

/* Adds `ratio` times an entry to column k of its row, and takes it from its own column. */
static void move_entry(Reducer *reducer, Nonzero at, Index k, double ratio)
{
    Entry *entry = &reducer->entries[at];
    Entry *there = reducer_find_entry(reducer, entry->row, k);
    double added = ratio * entry->value;
    reducer_drop_entry(reducer, entry);
    if (there)
        reducer_add_to_entry(reducer, there, added);
    else
        reducer_link_entry(reducer, at, (Entry){entry->row, k, added});
}

static bool may_go(Reducer *reducer, Index i, Index j)
{
    return reducer_is_linear(reducer, j) &&
           (!reducer_is_integer(reducer, j) ||
            reducer_may_solve_for(reducer, reducer_find_entry(reducer, i, j)));
}

void reduce_doubleton(Reducer *reducer, Index i)
{
    Entry pair[2] = {{0}};
    int count = 0;
    FOR_ROW (entry, reducer, i)
        pair[count++ > 0] = *entry;
    bool may[] = {may_go(reducer, i, pair[0].col), may_go(reducer, i, pair[1].col)};
    bool whole[] = {reducer_is_integer(reducer, pair[0].col), reducer_is_integer(reducer, pair[1].col)};
    int goes = may[1] && (!may[0] || whole[0] > whole[1] ||
                          reducer->col_length[pair[1].col] < reducer->col_length[pair[0].col]);
    Index j = pair[goes].col, k = pair[!goes].col;
    double side = reducer->rows[i].lo, a = pair[goes].value;
    DoubletonEquation step = {.row = i,
                              .col = j,
                              .kept_col = k,
                              .entry = a,
                              .cost = reducer->c[j],
                              .offset = side / a,
                              .ratio = -pair[!goes].value / a};
    Range bounds = reducer->cols[j];
    if (!may[goes] || fabs(step.ratio) > 1.0 / PRESOLVE.pivot_threshold ||
        fabs(step.ratio) < PRESOLVE.pivot_threshold)
        return;
    if (!reducer_may_move_cost(reducer, reducer_find_entry(reducer, i, j)))
        return;
    Range implied = range_over((Range){bounds.lo - step.offset, bounds.up - step.offset}, step.ratio);
    double slack = reducer_rounding(reducer, i, side) / fabs(pair[!goes].value);
    if (!range_narrow(&reducer->cols[k], reducer_round_inward(reducer, k, implied, slack), slack,
                      &step.inherited))
        return;

    reducer_drop_row(reducer, i);
    reducer_record(reducer, (Step){STEP_DOUBLETON_EQUATION, .doubleton_equation = step});
    for (Nonzero at = reducer->first[j], next; at >= 0; at = next) {
        const Entry *entry = &reducer->entries[at];
        next = reducer->next[at];
        if (entry->value == 0.0)
            continue;
        reducer_add_term(reducer, entry->row, entry->value);
        reducer_shift_row(reducer, entry->row, entry->value * step.offset);
        move_entry(reducer, at, k, step.ratio);
    }
    reducer_drop_column(reducer, j);
    reducer->c[k] += step.ratio * step.cost;
    reducer->constant += step.offset * step.cost;
    if (step.inherited.lo || step.inherited.up)
        reducer_touch_column(reducer, k);
}

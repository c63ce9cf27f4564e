#include "core/prepare/presolve/rules.h"

/* Whether moving column j in this direction can violate no row. */
static bool moves_freely(Reducer *reducer, Index j, double direction)
{
    FOR_COLUMN (entry, reducer, j) {
        Range sides = reducer->rows[entry->row];
        reducer->work++;
        if (isfinite(direction * entry->value > 0.0 ? sides.up : sides.lo))
            return false;
    }
    return true;
}

/* Fixes a column at a bound towards which both its cost and its rows push it. */
static bool dominated_column(Reducer *reducer, Index j)
{
    Range bounds = reducer->cols[j];
    double c = reducer->c[j], q = reducer->diagonal[j];
    double best = q > 0.0 ? -c / q : 0.0;
    if (reducer->col_length[j] == 0 && (q > 0.0 || c == 0.0))
        reducer_fix(reducer, j,
                    clamp(reducer_is_integer(reducer, j) ? rint(best) : best, bounds.lo, bounds.up));
    else if (isfinite(bounds.lo) && c + q * bounds.lo >= 0.0 && moves_freely(reducer, j, -1.0))
        reducer_fix(reducer, j, bounds.lo);
    else if (isfinite(bounds.up) && c + q * bounds.up <= 0.0 && moves_freely(reducer, j, 1.0))
        reducer_fix(reducer, j, bounds.up);
    return reducer->col_length[j] < 0;
}

/* The sides that the row of a singleton column can be held to. If the column's cost pushes it where it has
 * no bound, the side that stops it is met exactly. Sides that cross mean that the column must stay. */
static Range sides_for_slack(const Reducer *reducer, const Entry *entry)
{
    Range sides = reducer->rows[entry->row], bounds = reducer->cols[entry->col];
    double c = reducer->c[entry->col];
    if (c == 0.0 || sides.lo == sides.up)
        return sides;
    if (isfinite(c > 0.0 ? bounds.lo : bounds.up))
        return (Range){INFINITY, -INFINITY};
    double side = c * entry->value > 0.0 ? sides.lo : sides.up;
    return (Range){side, side};
}

/* The column becomes the slack of its row, and its cost moves to the other columns there. A free column
 * leaves a free row, which then goes too. */
static void singleton_column(Reducer *reducer, Index j)
{
    Entry *own = reducer_live(reducer, &reducer->first[j]);
    Index i = own->row;
    SingletonColumn step = {.row = i,
                            .col = j,
                            .entry = own->value,
                            .cost = reducer->c[j],
                            .bounds = reducer->cols[j],
                            .sides = sides_for_slack(reducer, own)};
    if (sides_cross(step.sides.lo, step.sides.up))
        return;
    reducer->work += reducer->span[i].end - reducer->span[i].start;
    FOR_ROW (entry, reducer, i)
        if (step.cost != 0.0 && PRESOLVE.pivot_threshold * fabs(entry->value) > fabs(step.entry))
            return;
    if (!reducer_may_move_cost(reducer, own) || !reducer_may_solve_for(reducer, own))
        return;
    reducer_drop_entry(reducer, own);
    reducer_drop_column(reducer, j);
    reducer_record(reducer, (Step){STEP_SINGLETON_COLUMN, .singleton_column = step});
    double price = step.cost / step.entry;
    FOR_ROW (entry, reducer, i) {
        reducer_add_term(reducer, entry->col, entry->value);
        reducer->c[entry->col] -= price * entry->value;
        queue_add(&reducer->col_queue, entry->col);
    }
    Range slack = range_times(step.bounds, step.entry);
    reducer->constant += price != 0.0 ? price * step.sides.lo : 0.0;
    reducer->rows[i] = (Range){step.sides.lo - slack.up, step.sides.up - slack.lo};
    if (isfinite(step.sides.lo) && step.sides.lo == step.sides.up)
        reducer->magnitude[i] = larger(fabs(step.sides.lo), reducer->magnitude[i]);
}

void reduce_column(Reducer *reducer, Index j)
{
    if (reducer->col_length[j] < 0)
        return;
    if (reducer->cols[j].lo == reducer->cols[j].up) {
        reducer_fix(reducer, j, reducer->cols[j].lo);
        return;
    }
    if (reducer->coupled[j] > 0 || dominated_column(reducer, j))
        return;
    for (int direction = -1; reducer->integer && reducer->diagonal[j] == 0.0 && direction <= 1;
         direction += 2)
        if (direction * reducer->c[j] <= 0.0)
            reduce_single_lock(reducer, j, direction);
    if (reducer->col_length[j] == 1 && reducer->diagonal[j] == 0.0)
        singleton_column(reducer, j);
}

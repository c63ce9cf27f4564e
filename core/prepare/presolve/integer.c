/* The rules that only whole numbers allow. */
#include "core/model/discrete.h"
#include "core/prepare/presolve/activity.h"
#include "core/prepare/presolve/rules.h"
#include "linalg/whole.h"

Range reducer_round_inward(const Reducer *reducer, Index j, Range range, double tolerance)
{
    if (!reducer_is_integer(reducer, j))
        return range;
    return (Range){ceil(range.lo - smaller(tolerance + integer_tolerance(1.0 + fabs(range.lo)), 0.5)) + 0.0,
                   floor(range.up + smaller(tolerance + integer_tolerance(1.0 + fabs(range.up)), 0.5)) + 0.0};
}

static bool others_are_whole(const Reducer *reducer, const Entry *pivot, Range sides)
{
    if ((isfinite(sides.lo) && !is_whole(sides.lo / pivot->value)) ||
        (isfinite(sides.up) && !is_whole(sides.up / pivot->value)))
        return false;
    FOR_ROW (entry, reducer, pivot->row)
        if (entry != pivot && !(reducer->integer[entry->col] && is_whole(entry->value / pivot->value)))
            return false;
    return true;
}

bool reducer_may_solve_for(const Reducer *reducer, const Entry *pivot)
{
    return !reducer_is_integer(reducer, pivot->col) ||
           others_are_whole(reducer, pivot, reducer->rows[pivot->row]);
}

static Activity activity_of(Reducer *reducer, Index i)
{
    Activity activity = {0};
    FOR_ROW (entry, reducer, i)
        activity_add(&activity, range_times(reducer->cols[entry->col], entry->value));
    reducer->work += 3L * reducer->row_length[i];
    return activity;
}

static void touch_row(Reducer *reducer, Index i)
{
    reducer->changed = true;
    queue_add(&reducer->row_queue, i);
    FOR_ROW (entry, reducer, i)
        queue_add(&reducer->col_queue, entry->col);
}

/* A wide range must shrink by a good part, or two rows could narrow it step by step without end. */
static bool is_worth_narrowing(Range old, Range now)
{
    double width = old.up - old.lo, gain = larger(now.lo - old.lo, 0.0) + larger(old.up - now.up, 0.0);
    bool is_huge = (now.lo > old.lo && fabs(now.lo) > PRESOLVE.largest_new_bound) ||
                   (now.up < old.up && fabs(now.up) > PRESOLVE.largest_new_bound);
    return !is_huge && gain > 0.0 && gain >= PRESOLVE.least_narrowing * width;
}

static void tighten_bounds(Reducer *reducer, Index i, const Activity *activity, double tolerance)
{
    Range sides = reducer->rows[i];
    if (!activity_implies(activity, sides))
        return;
    FOR_ROW (entry, reducer, i) {
        Index j = entry->col;
        if (!reducer->integer[j])
            continue;
        Range old = reducer->cols[j], implied = activity_implied(activity, sides, old, entry->value);
        implied = reducer_round_inward(reducer, j, implied, tolerance / fabs(entry->value));
        Range now = {larger(implied.lo, old.lo), smaller(implied.up, old.up)};
        reducer->infeasible |= now.lo > now.up;
        if (reducer->infeasible || !is_worth_narrowing(old, now))
            continue;
        reducer->cols[j] = now;
        reducer->changed = true;
        reducer_touch_column(reducer, j);
    }
}

/* Where all terms are multiples of one step, so are the sides. An inequality is divided by it. */
static void round_sides(Reducer *reducer, Index i, double tolerance)
{
    Lattice lattice = {0};
    FOR_ROW (entry, reducer, i)
        if (!reducer->integer[entry->col] || !lattice_add(&lattice, entry->value))
            return;
    double step = lattice_step(&lattice), slack = smaller(tolerance / step + integer_tolerance(1.0), 0.5);
    Range sides = reducer->rows[i], steps = {ceil(sides.lo / step - slack), floor(sides.up / step + slack)};
    reducer->infeasible |= steps.lo > steps.up;
    if (reducer->infeasible || (step == 1.0 && steps.lo == sides.lo && steps.up == sides.up))
        return;
    FOR_ROW (entry, reducer, i)
        entry->value = rint(entry->value / step);
    reducer->rows[i] = (Range){steps.lo + 0.0, steps.up + 0.0};
    reducer->magnitude[i] = 0.0;
    touch_row(reducer, i);
}

/* In  a'x <= b,  let e be the most by which a'x can exceed b. A whole step of a column with |a| > e makes the
 * row hold, and still does with |a| = e. The new side is summed anew, so that a big-M leaves no rounding. */
static void tighten_coefficients(Reducer *reducer, Index i)
{
    Range *sides = &reducer->rows[i];
    double sign = sides->lo == -INFINITY ? 1.0 : -1.0, side = sign > 0.0 ? sides->up : -sides->lo;
    Sum sum = {-side, 0.0};
    double largest = 0.0;
    FOR_ROW (entry, reducer, i) {
        sum_add(&sum, range_times(reducer->cols[entry->col], sign * entry->value).up);
        largest = larger(reducer->integer[entry->col] ? fabs(entry->value) : 0.0, largest);
    }
    double excess = sum_value(sum);
    if (!(excess > PRESOLVE.least_excess * largest && largest > (1.0 + PRESOLVE.least_tightening) * excess))
        return;
    sum = (Sum){-excess, 0.0};
    FOR_ROW (entry, reducer, i) {
        if (reducer->integer[entry->col] && fabs(entry->value) > excess)
            entry->value = copysign(excess, entry->value);
        sum_add(&sum, range_times(reducer->cols[entry->col], sign * entry->value).up);
    }
    *(sign > 0.0 ? &sides->up : &sides->lo) = sign * sum_value(sum) + 0.0;
    touch_row(reducer, i);
}

static double finite_size(Range sides)
{
    return larger(isfinite(sides.lo) ? fabs(sides.lo) : 0.0, isfinite(sides.up) ? fabs(sides.up) : 0.0);
}

/* The search cannot tell the rounding of terms that are gone from a small side. */
static double without_noise(const Reducer *reducer, Index i, double side)
{
    return fabs(side) <= reducer_rounding(reducer, i, 0.0) ? 0.0 : side;
}

void reduce_integer_row(Reducer *reducer, Index i)
{
    reducer->rows[i] = (Range){without_noise(reducer, i, reducer->rows[i].lo),
                               without_noise(reducer, i, reducer->rows[i].up)};
    Activity activity = activity_of(reducer, i);
    Range sides = reducer->rows[i], range = activity_range(&activity);
    double size = finite_size(sides) + reducer->magnitude[i] + (reducer->row_length[i] == 0),
           tolerance = integer_tolerance(size + activity.size);
    reducer->infeasible |= range.lo > sides.up + tolerance || range.up < sides.lo - tolerance;
    if (!reducer->infeasible && reducer->row_length[i] == 0)
        reducer_drop_row(reducer, i);
    if (reducer->infeasible || reducer->row_length[i] < 0)
        return;
    tighten_bounds(reducer, i, &activity, tolerance);
    if (isinf(sides.lo) != isinf(sides.up))
        tighten_coefficients(reducer, i);
    round_sides(reducer, i, integer_tolerance(size));
}

/* Where one row alone stops the column from going the way of its cost, and does so before its bound, some
 * optimum has that row at its side. As an equation, it then lets the column go. */
void reduce_single_lock(Reducer *reducer, Index j, double direction)
{
    Entry *lock = NULL;
    FOR_COLUMN (entry, reducer, j) {
        Range sides = reducer->rows[entry->row];
        reducer->work++;
        if (isinf(direction * entry->value > 0.0 ? sides.up : sides.lo))
            continue;
        if (lock || sides.lo == sides.up)
            return;
        lock = entry;
    }
    if (!lock || (reducer->row_length[lock->row] > 2 && (reducer->col_length[j] > 1 || reducer->c[j] == 0.0)))
        return;
    Activity activity = activity_of(reducer, lock->row);
    Range *sides = &reducer->rows[lock->row], bounds = reducer->cols[j];
    Range implied = activity_implied(&activity, *sides, bounds, lock->value);
    if ((direction > 0.0 ? implied.up > bounds.up : implied.lo < bounds.lo) ||
        !reducer_may_solve_for(reducer, lock))
        return;
    sides->lo = sides->up = direction * lock->value > 0.0 ? sides->up : sides->lo;
    touch_row(reducer, lock->row);
}

/* With the other columns whole, an equation makes this one whole. Or if all its rows are like that, and its
 * bounds are whole, then so is its best value. */
static bool is_implied_integer(Reducer *reducer, Index j)
{
    Range bounds = reducer->cols[j];
    bool all = (isinf(bounds.lo) || is_whole(bounds.lo)) && (isinf(bounds.up) || is_whole(bounds.up));
    FOR_COLUMN (entry, reducer, j) {
        Range sides = reducer->rows[entry->row];
        bool whole = (all || sides.lo == sides.up) && others_are_whole(reducer, entry, sides);
        if (whole && sides.lo == sides.up)
            return true;
        all &= whole;
    }
    return all;
}

void reduce_implied_integers(Reducer *reducer)
{
    for (Index j = 0; j < reducer->n; j++) {
        if (reducer->integer[j] || reducer->col_length[j] < 1 || !reducer_is_linear(reducer, j) ||
            !is_implied_integer(reducer, j))
            continue;
        reducer->integer[j] = reducer->changed = true;
        reducer->cols[j] = reducer_round_inward(reducer, j, reducer->cols[j], PRESOLVE.max_bound_error);
        reducer->infeasible |= reducer->cols[j].lo > reducer->cols[j].up;
        reducer_touch_column(reducer, j);
    }
}

#include "core/methods/simplex/pushes.h"

#include "core/methods/simplex/primal_ratio.h"

/* For the first basis, as in lu_factor. */
static const double INDEPENDENT = 1e-4;

static const double LEAST_PIVOT = 1e-5;
static const double UPDATED_ERROR = 1e-7;

/* A face is wide with this many variables between their bounds for each row. */
static const double WIDE_FACE = 1.5;

enum {
    RUN = 4
};

/* Lists the variables that are further from their bounds than their multipliers are from zero, and puts the
 * others on a bound. Returns their count. */
static Index partition(Tableau *t, const Point *point)
{
    double balance = point_balance(point);
    vector_copy(t->n, t->value, point->x);
    sparse_multiply(&t->problem->a, point->x, t->value + t->n);
    Index count = 0;
    for (Index k = 0; k < t->total; k++) {
        double lo = t->lo[k], up = t->up[k], value = clamp(t->value[k], lo, up),
               d = point_multiplier(point, k);
        BasisStatus side = basis_nearest(value, lo, up);
        double distance = smaller(value - lo, up - value), pull = lo == up ? fabs(d) : -side * d;
        if (side == BASIS_FREE || distance * balance > larger(pull, 0.0)) {
            t->members[count++] = k;
            tableau_suspend(t, k, value);
        } else {
            t->d[k] = pull > 0.0 ? d : 0.0;
            tableau_place(t, k, side);
        }
    }
    return count;
}

/* The place in the pivot row of the variable whose reduced cost reaches zero first, as d -= step * row  goes
 * from a step of zero to this one; or -1. */
static Index first_to_vanish(Tableau *t, double step)
{
    const PivotRow *row = &t->row;
    double sign = copysign(1.0, step), bound = fabs(step), largest = 0.0;
    Index count = 0, first = -1;
    for (Index at = 0; at < row->count; at++) {
        Index k = row->index[at];
        double entry = sign * row->value[at],
               move = t->move[k] == MOVE_BOTH ? copysign(1.0, entry) : t->move[k];
        double pivot = entry * move, slack = t->d[k] * move;
        if (pivot > LEAST_PIVOT && slack <= bound * pivot) {
            t->members[count++] = at;
            bound = smaller(bound, larger(slack + t->dual_tol, 0.0) / pivot);
        }
    }
    for (Index c = 0; c < count && bound < fabs(step); c++) {
        Index at = t->members[c];
        double pivot = fabs(row->value[at]);
        if (sign * t->d[row->index[at]] / row->value[at] <= bound && pivot > largest) {
            largest = pivot;
            first = at;
        }
    }
    t->work += 3.0 * row->count;
    return first;
}

/* A basic variable at a bound gives up its multiplier, or its place. False if new factors are needed. */
static bool push_dual(Tableau *t, Index k)
{
    Index r = t->position[k];
    tableau_compute_row(t, r);
    Index at = first_to_vanish(t, t->d[k]);
    if (at < 0) {
        tableau_step_duals(t, t->d[k]);
        t->d[k] = 0.0;
        return true;
    }
    Index q = t->row.index[at];
    lu_solve_column(&t->lu, q, &t->column);
    if (pivots_differ(t->row.value[at], t->column.value[r], t->lu.updates > 0 ? UPDATED_ERROR : 1.0)) {
        if (t->lu.updates == 0)
            t->d[k] = 0.0;
        return t->lu.updates == 0;
    }
    double step = t->d[q] / t->row.value[at];
    if (step * t->d[k] > 0.0) {
        tableau_step_duals(t, step);
        t->d[k] -= step;
    }
    BasisStatus side = basis_nearest(t->basic[r].value, t->lo[k], t->up[k]);
    tableau_exchange(t, r, q, t->value[q]);
    tableau_place(t, k, side);
    return true;
}

static void push_duals(Progress *progress)
{
    Tableau *t = progress->tableau;
    for (Index k = t->n; k < t->total; k++)
        while (t->position[k] >= 0 && t->d[k] != 0.0 && progress_next(progress))
            if (!push_dual(t, k) || lu_is_worn(&t->lu, 0.0))
                tableau_refactor(t);
}

/* Towards its nearer bound, or towards zero. */
static void push_value(Progress *progress, Index k)
{
    Tableau *t = progress->tableau;
    BasisStatus side = basis_nearest(t->value[k], t->lo[k], t->up[k]);
    double direction = side != BASIS_FREE ? side : t->value[k] > 0.0 ? -1.0 : 1.0;
    lu_solve_column(&t->lu, k, &t->column);
    PrimalChoice choice = primal_ratio_test(t, k, direction, LEAST_PIVOT);
    if (isinf(choice.step)) {
        PrimalChoice back = primal_ratio_test(t, k, -direction, LEAST_PIVOT);
        direction = isinf(back.step) ? direction : -direction;
        choice = isinf(back.step) ? (PrimalChoice){-1, fabs(t->value[k]), BASIS_FREE} : back;
    }
    bool stays = choice.side == BASIS_FREE && choice.step == 0.0;
    if (!stays && progress_next(progress))
        primal_step(t, k, direction, choice);
}

static long count_pushes(const Tableau *t)
{
    long count = 0;
    for (Index k = 0; k < t->total; k++)
        count += t->position[k] >= 0 ? k >= t->n && t->d[k] != 0.0 : t->move[k] == MOVE_BOTH;
    return count;
}

/* In the order of the model, the pushes would leave long strands of basic variables behind them, and walk
 * those again and again. So the runs of variables take their turns at random. */
void push_values(Progress *progress)
{
    Tableau *t = progress->tableau;
    Index suspended = 0, runs = (t->total + RUN - 1) / RUN;
    for (Index k = 0; k < t->total; k++)
        suspended += t->move[k] == MOVE_BOTH;
    if (suspended == 0)
        return;
    random_permutation(&t->random, runs, t->order);
    for (Index turn = 0; turn < runs; turn++)
        for (Index k = t->order[turn] * RUN; k < t->total && k < (t->order[turn] + 1) * RUN; k++) {
            if (t->move[k] != MOVE_BOTH)
                continue;
            if (progress_is_over(progress))
                return;
            push_value(progress, k);
            if (lu_is_worn(&t->lu, 0.0))
                tableau_refactor(t);
        }
}

/* Where most of the variables between their bounds cannot be basic, a basis of some of them is denser than
 * any that the pushes come to from that of the rows. Meanwhile a row with a multiplier may not move. */
static void grow_basis(Progress *progress)
{
    Tableau *t = progress->tableau;
    for (Index k = t->n; k < t->total; k++)
        if (t->d[k] != 0.0)
            tableau_set_bounds(t, k, t->value[k], t->value[k]);
    tableau_factor(t, 0, INDEPENDENT);
    progress_foresee(progress, count_pushes(t));
    push_values(progress);
    for (Index k = t->n; k < t->total && !t->error; k++) {
        if (t->d[k] == 0.0)
            continue;
        tableau_set_bounds(t, k, problem_lower(t->problem, k), problem_upper(t->problem, k));
        if (t->position[k] < 0)
            tableau_place(t, k, basis_of_sign(t->d[k]));
    }
}

void push_to_basis(Progress *progress, const Point *point)
{
    Tableau *t = progress->tableau;
    Index count = partition(t, point);
    if (count > WIDE_FACE * t->m) {
        grow_basis(progress);
    } else {
        tableau_factor(t, count, INDEPENDENT);
        progress_foresee(progress, count_pushes(t));
    }
    push_duals(progress);
    push_values(progress);
    if (progress_is_over(progress))
        return;
    tableau_restore_costs(t);
    tableau_restore_bounds(t);
}

/* The crossover, from an optimal point to a basis that is optimal but for rounding (Megiddo; Bixby and
 * Saltzman). */
#include "core/methods/simplex/phases.h"

#include "core/methods/simplex/ratio_tests.h"

#include <string.h>

/* The primal pushes go through the variables in runs of this length. */
enum {
    RUN = 4
};

/* Lists the variables that are further from their bounds than their multipliers are from zero, and puts the
 * others on a bound. */
void simplex_set_point(Simplex *s, const Point *point, double max_factor_work)
{
    Point scaled;
    s->error = point_init(&scaled, s->m, s->n);
    if (s->error)
        return;
    scaling_apply(&s->scaling, point, &scaled);
    double balance = point_balance(&scaled);
    vector_copy(s->n, s->value, scaled.x);
    sparse_multiply(&s->problem.a, scaled.x, s->value + s->n);
    for (Index k = 0; k < s->total; k++) {
        double lo = s->lo[k], up = s->up[k], value = clamp(s->value[k], lo, up),
               d = point_multiplier(&scaled, k);
        BasisStatus side = basis_nearest(value, lo, up);
        double distance = smaller(value - lo, up - value), pull = lo == up ? fabs(d) : -side * d;
        if (side == BASIS_FREE || distance * balance > larger(pull, 0.0)) {
            s->members[s->pushes.candidates++] = k;
            revised_make_superbasic(s, k, value);
        } else {
            s->d[k] = pull > 0.0 ? d : 0.0;
            revised_place(s, k, side);
        }
    }
    point_free(&scaled);
    s->lu.most_work = max_factor_work;
    s->stale_bounds = s->stale_costs = true;
    s->phase = PHASE_FIRST_BASIS;
}

/* The place in the pivot row of the variable whose reduced cost reaches zero first, as d -= step * row  goes
 * from a step of zero to this one; or -1. */
static Index first_to_vanish(Simplex *s, double step)
{
    const PivotRow *row = &s->row;
    double sign = copysign(1.0, step), bound = fabs(step), largest = 0.0;
    Index count = 0, first = -1;
    for (Index at = 0; at < row->count; at++) {
        Index k = row->index[at];
        double entry = sign * row->value[at],
               move = s->move[k] == MOVE_BOTH ? copysign(1.0, entry) : s->move[k];
        double pivot = entry * move, slack = s->d[k] * move;
        if (pivot > SIMPLEX.min_push_pivot && slack <= bound * pivot) {
            s->members[count++] = at;
            bound = smaller(bound, larger(slack + s->dual_tol, 0.0) / pivot);
        }
    }
    for (Index c = 0; c < count && bound < fabs(step); c++) {
        Index at = s->members[c];
        double pivot = fabs(row->value[at]);
        if (sign * s->d[row->index[at]] / row->value[at] <= bound && pivot > largest) {
            largest = pivot;
            first = at;
        }
    }
    s->work += 3.0 * row->count;
    return first;
}

/* A basic variable at a bound gives up its multiplier, or its place. False if new factors are needed. */
static bool push_dual(Simplex *s, Index k)
{
    Index r = s->position[k];
    revised_compute_row(s, r);
    Index at = first_to_vanish(s, s->d[k]);
    if (at < 0) {
        revised_step_duals(s, s->d[k]);
        s->d[k] = 0.0;
        return true;
    }
    Index q = s->row.index[at];
    double pivot = lu_pivot_of_column(&s->lu, q);
    if (pivots_differ(s->row.value[at], pivot, s->lu.updates > 0 ? SIMPLEX.updated_error : 1.0)) {
        if (s->lu.updates == 0)
            s->d[k] = 0.0;
        return s->lu.updates == 0;
    }
    double step = s->d[q] / s->row.value[at];
    if (step * s->d[k] > 0.0) {
        revised_step_duals(s, step);
        s->d[k] -= step;
    }
    BasisStatus side = basis_nearest(s->basic[r].value, s->lo[k], s->up[k]);
    revised_exchange(s, r, q, pivot, s->value[q]);
    revised_place(s, k, side);
    return true;
}

bool push_duals(Simplex *s)
{
    for (Index *k = &s->pushes.next; *k < s->total; ++*k)
        while (s->position[*k] >= 0 && s->d[*k] != 0.0) {
            if (!revised_may_pivot(s))
                return false;
            s->pivots++;
            if (!push_dual(s, *k) || lu_needs_refactor(&s->lu, 0.0))
                revised_refactor(s);
        }
    return true;
}

/* Moves the variable towards its nearer bound, or towards zero. */
static void push_value(Simplex *s, Index k)
{
    BasisStatus side = basis_nearest(s->value[k], s->lo[k], s->up[k]);
    double direction = side != BASIS_FREE ? side : s->value[k] > 0.0 ? -1.0 : 1.0;
    lu_solve_column(&s->lu, k, &s->column);
    PrimalChoice choice = primal_ratio_test(s, k, direction, SIMPLEX.min_push_pivot);
    if (isinf(choice.step)) {
        PrimalChoice back = primal_ratio_test(s, k, -direction, SIMPLEX.min_push_pivot);
        direction = isinf(back.step) ? direction : -direction;
        choice = isinf(back.step) ? (PrimalChoice){-1, fabs(s->value[k]), BASIS_FREE} : back;
    }
    if (choice.side == BASIS_FREE && choice.step == 0.0)
        return;
    s->pivots++;
    primal_step(s, k, direction, choice);
}

static Index count_runs(const Simplex *s)
{
    return (s->total + RUN - 1) / RUN;
}

/* In the order of the model, the pushes would leave long chains of basic variables behind them, and walk
 * those again and again. So the runs of variables take their turns at random. */
Phase pushes_begin(Simplex *s, Phase phase)
{
    bool any = s->total > 0 && memchr(s->move, MOVE_BOTH, s->total);
    if (any)
        random_permutation(&s->random, count_runs(s), s->order);
    s->pushes.next = any ? 0 : RUN * count_runs(s);
    return phase;
}

bool push_values(Simplex *s)
{
    for (Index *next = &s->pushes.next; *next < RUN * count_runs(s); ++*next) {
        Index k = s->order[*next / RUN] * RUN + *next % RUN;
        if (k >= s->total || s->move[k] != MOVE_BOTH)
            continue;
        if (!revised_may_pivot(s))
            return false;
        push_value(s, k);
        if (lu_needs_refactor(&s->lu, 0.0))
            revised_refactor(s);
    }
    return true;
}

/* Where most of the variables between their bounds cannot be basic, a basis of some of them is denser than
 * any that the pushes come to from the slack basis. While it grows, a row with a multiplier may not move. */
Phase pushes_first_basis(Simplex *s)
{
    bool wide = s->pushes.candidates > SIMPLEX.wide_face * s->m;
    for (Index k = s->n; wide && k < s->total; k++)
        if (s->d[k] != 0.0)
            revised_set_bounds(s, k, s->value[k], s->value[k]);
    revised_factor(s, wide ? 0 : s->pushes.candidates, SIMPLEX.independence);
    s->pushes.end = s->pivots;
    for (Index k = 0; k < s->total; k++)
        s->pushes.end += s->position[k] >= 0 ? k >= s->n && s->d[k] != 0.0 : s->move[k] == MOVE_BOTH;
    s->pushes.next = s->n;
    return wide ? pushes_begin(s, PHASE_GROW_BASIS) : PHASE_PUSH_DUALS;
}

Phase pushes_end_growth(Simplex *s)
{
    for (Index k = s->n; k < s->total && !s->error; k++) {
        if (s->d[k] == 0.0)
            continue;
        revised_set_bounds(s, k, problem_lower(&s->problem, k), problem_upper(&s->problem, k));
        if (s->position[k] < 0)
            revised_place(s, k, basis_of_sign(s->d[k]));
    }
    s->pushes.next = s->n;
    return PHASE_PUSH_DUALS;
}

long simplex_count_pushes(const Simplex *s)
{
    return s->pushes.end > s->pivots ? s->pushes.end - s->pivots : 0;
}

/* The dual simplex method, with steepest-edge pricing (Forrest and Goldfarb; Koberstein). */
#include "core/methods/simplex/phases.h"

#include "core/methods/simplex/ratio_tests.h"

static inline double merit_of(const Basic *basic, double tol)
{
    double violation = basic_violation(basic);
    violation = violation > tol ? violation : 0.0;
    return violation * violation / basic->weight;
}

static void rank(const Simplex *s, Index i)
{
    ranking_set(&s->dual.ranking, i, merit_of(&s->basic[i], s->primal_tol));
}

static bool is_boxed(const Simplex *s, Index k)
{
    return s->up[k] - s->lo[k] < INFINITY;
}

/* Moves the nonbasic costs towards dual feasibility. */
static void perturb(Simplex *s)
{
    for (Index k = 0; k < s->total; k++) {
        if (s->move[k] == MOVE_NONE || s->move[k] == MOVE_BOTH)
            continue;
        double size = s->dual.perturbation * (s->cost_unit + fabs(s->cost[k]));
        bool will_flip = revised_dual_violation(s, k) > s->dual_tol && is_boxed(s, k);
        revised_shift_cost(s, k,
                           (will_flip ? -size : size) * s->move[k] * random_between(&s->random, 1.0, 2.0));
    }
    s->dual.perturbed_at = s->pivots;
    s->degenerate = 0;
    s->work += 5.0 * s->total;
}

/* Flips the variables whose reduced cost has the wrong sign, or else shifts their cost. Then it computes the
 * basic values and ranks them. */
static void make_dual_feasible(Simplex *s, bool values_are_stale)
{
    for (Index k = 0; k < s->total; k++) {
        if (revised_dual_violation(s, k) <= s->dual_tol)
            continue;
        if (is_boxed(s, k)) {
            revised_place(s, k, basis_of_sign(s->d[k]));
            values_are_stale = true;
        } else {
            double margin = s->move[k] == MOVE_BOTH ? 0.0 : s->move[k] * random_between(&s->random, 1.0, 2.0);
            revised_shift_cost(s, k, margin * s->dual_tol - s->d[k]);
        }
    }
    if (values_are_stale)
        revised_compute_values(s);
    for (Index i = 0; i < s->m && !s->error; i++)
        rank(s, i);
    s->dual.objective = NAN;
    s->work += 2.0 * s->total;
}

static void rebuild(Simplex *s)
{
    revised_refactor(s);
    revised_compute_duals(s);
    make_dual_feasible(s, true);
}

/* Solves for rho, whose squared norm is the exact weight. If that is much larger, the row is ranked again. */
static bool has_good_weight(Simplex *s, Index r)
{
    lu_solve_row(&s->lu, r, &s->rho);
    double weight = 0.0, assumed = s->basic[r].weight;
    for (Index at = 0; at < s->rho.count; at++)
        weight += s->rho.value[s->rho.index[at]] * s->rho.value[s->rho.index[at]];
    s->basic[r].weight = larger(weight, SIMPLEX.min_weight);
    s->work += 100.0 + 0.2 * s->dual.ranking.blocks + s->rho.count;
    bool repriced = assumed < SIMPLEX.reprice * weight && s->dual.repriced < SIMPLEX.max_repriced;
    s->dual.repriced = repriced ? s->dual.repriced + 1 : 0;
    if (!repriced)
        return true;
    rank(s, r);
    return false;
}

static void flip(Simplex *s, const DualChoice *choice)
{
    Indexed *flips = &s->dual.flips;
    indexed_clear(flips);
    for (Index at = 0; at < choice->flip_count; at++) {
        Index k = s->row.index[choice->flips[at].at];
        double change = s->move[k] * (s->up[k] - s->lo[k]);
        s->dual.objective += s->d[k] * change;
        s->value[k] = s->move[k] == MOVE_UP ? s->up[k] : s->lo[k];
        s->move[k] = (signed char)-s->move[k];
        revised_add_column(s, k, change, flips);
    }
    lu_solve(&s->lu, flips, flips);
    for (Index at = 0; at < flips->count; at++) {
        Index i = flips->index[at];
        s->basic[i].value -= flips->value[i];
        rank(s, i);
    }
    s->work += 20.0 * choice->flip_count + 4.0 * flips->count;
}

/* Updates the basic values, and with a = column / pivot the weights:  w_i += a_i (a_i w_r - 2 tau_i). */
static void step_values(Simplex *s, Index r, double step)
{
    const Ranking ranking = s->dual.ranking;
    const double *column = s->column.value, *tau = s->dual.tau.value;
    const Index *index = s->column.index;
    Basic *basics = s->basic;
    double inverse = 1.0 / column[r], weight = basics[r].weight * inverse * inverse, tol = s->primal_tol;
    for (Index at = 0, count = s->column.count; at < count; at++) {
        Index i = index[at];
        Basic *basic = &basics[i];
        basic->value -= step * column[i];
        basic->weight = larger(basic->weight + column[i] * (column[i] * weight - 2.0 * inverse * tau[i]),
                               SIMPLEX.min_weight);
        ranking_set(&ranking, i, merit_of(basic, tol));
    }
    basics[r].weight = larger(weight, SIMPLEX.min_weight);
    s->work += 5.0 * s->column.count;
}

static void pivot(Simplex *s, Index r, const DualChoice *choice, bool to_upper)
{
    Index q = s->row.index[choice->at];
    double dual_step = s->d[q] / s->row.value[choice->at];
    bool advances = to_upper ? dual_step > 0.0 : dual_step < 0.0;
    s->degenerate = advances && fabs(s->d[q]) > s->dual_tol ? 0 : s->degenerate + 1;
    if (advances) {
        s->dual.objective += dual_step * (s->basic[r].value - (to_upper ? s->basic[r].up : s->basic[r].lo));
        revised_step_duals(s, dual_step);
        if (choice->flip_count > 0)
            flip(s, choice);
    } else if (dual_step != 0.0) {
        revised_shift_cost(s, q, -s->d[q]);
        dual_step = 0.0;
    }
    s->step = fabs(dual_step);

    lu_solve(&s->lu, &s->rho, &s->dual.tau);
    const Basic *basic = &s->basic[r];
    double step = (basic->value - (to_upper ? basic->up : basic->lo)) / s->column.value[r];
    step_values(s, r, step);
    Index leaving = revised_exchange(s, r, q, s->column.value[r], s->value[q] + step);
    revised_place(s, leaving, to_upper ? BASIS_UPPER : BASIS_LOWER);
    s->d[leaving] = -dual_step;
    rank(s, r);
}

/* Shifts a bound whose violation no pivot can mend, and no ray proves: it is taken for rounding. */
static void tolerate(Simplex *s, Index r)
{
    const Basic *basic = &s->basic[r];
    revised_set_bounds(s, s->lu.column[r], smaller(basic->lo, basic->value), larger(basic->up, basic->value));
    rank(s, r);
}

/* False if the call must end with a Farkas ray. */
static bool iterate(Simplex *s, Index r)
{
    const Basic *basic = &s->basic[r];
    double excess = basic->value - clamp(basic->value, basic->lo, basic->up);
    bool fresh = s->lu.updates == 0;
    pivot_row_compute(&s->row, &s->rho);
    DualChoice choice = dual_ratio_test(s, excess, SIMPLEX.min_pivot);
    if (choice.unbounded && s->phase == PHASE_DUAL_TWO &&
        revised_found_ray(s, ENDING_INFEASIBLE, s->lu.column[r], copysign(1.0, excess)))
        return false;
    if (choice.at < 0 && fresh)
        choice = dual_ratio_test(s, excess, SIMPLEX.zero_pivot);
    if (choice.at >= 0)
        lu_solve_column(&s->lu, s->row.index[choice.at], &s->column);
    if (choice.at >= 0 && !pivots_differ(s->row.value[choice.at], s->column.value[r],
                                         fresh ? SIMPLEX.fresh_error : SIMPLEX.updated_error)) {
        s->pivots++;
        pivot(s, r, &choice, excess > 0.0);
    } else if (fresh) {
        tolerate(s, r);
    } else {
        rebuild(s);
    }
    return true;
}

double dual_lagrangian_bound(Simplex *s)
{
    double bound = s->problem.constant;
    for (Index k = 0; k < s->total; k++) {
        double cost = k < s->n ? s->problem.c[k] : 0.0, d = s->d[k] + (cost - s->cost[k]);
        double value = revised_value(s, k);
        double side = d > 0.0 ? problem_lower(&s->problem, k) : problem_upper(&s->problem, k);
        bound += cost * value + (isinf(side) && fabs(d) <= s->dual_tol ? 0.0 : d * (side - value));
    }
    s->work += 3.0 * s->total;
    return bound;
}

static bool is_cut_off(Simplex *s)
{
    if (s->limits.cutoff == INFINITY || s->phase != PHASE_DUAL_TWO || s->dual.objective < s->limits.cutoff)
        return false;
    s->dual.objective = dual_lagrangian_bound(s);
    s->ending = ENDING_CUTOFF;
    return s->dual.objective >= s->limits.cutoff;
}

bool dual_iterate(Simplex *s)
{
    Dual *dual = &s->dual;
    for (Index r; (r = ranking_best(&dual->ranking)) >= 0;) {
        if (is_cut_off(s) || !revised_may_pivot(s))
            return false;
        if (!has_good_weight(s, r))
            continue;
        if (!iterate(s, r))
            return false;
        bool grows = s->pivots > dual->perturbed_at + s->m / 2 + SIMPLEX.growth_pivots &&
                     dual->perturbation < SIMPLEX.max_perturbation;
        dual->perturbation *= grows ? SIMPLEX.perturbation : 1.0;
        if (grows || s->degenerate > (s->pace == PACE_CAREFUL ? SIMPLEX.dual_stall : SIMPLEX.node_stall))
            perturb(s);
        if (revised_needs_refactor(s))
            rebuild(s);
    }
    return true;
}

static bool needs_phase_one(const Simplex *s)
{
    for (Index k = 0; k < s->total; k++)
        if (revised_dual_violation(s, k) > s->dual_tol && !is_boxed(s, k))
            return true;
    return false;
}

/* With every finite bound at zero and every other at a unit, the optimal basis has the least dual
 * infeasibility (Fourer's subproblem). */
static void box_all(Simplex *s)
{
    pivot_row_reset(&s->row);
    for (Index k = 0; k < s->total; k++) {
        double range = (isinf(s->lo[k]) && isinf(s->up[k]) ? SIMPLEX.free_range : 1.0) * s->value_unit;
        revised_set_bounds(s, k, isinf(s->lo[k]) ? -range : 0.0, isinf(s->up[k]) ? range : 0.0);
        if (s->position[k] < 0)
            revised_place(s, k, basis_of_sign(s->d[k]));
    }
}

Phase dual_begin(Simplex *s, bool cold)
{
    s->dual.perturbation = SIMPLEX.perturbation * s->tolerance;
    s->dual.perturbed_at = s->pivots;
    s->degenerate = 0;
    if (cold)
        perturb(s);
    bool phase_one = cold && needs_phase_one(s);
    if (phase_one)
        box_all(s);
    make_dual_feasible(s, phase_one);
    return phase_one ? PHASE_DUAL_ONE : PHASE_DUAL_TWO;
}

Phase dual_end_phase_one(Simplex *s)
{
    pivot_row_reset(&s->row);
    revised_compute_duals(s);
    revised_restore_bounds(s);
    make_dual_feasible(s, false);
    return PHASE_DUAL_TWO;
}

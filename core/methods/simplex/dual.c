#include "core/methods/simplex/dual.h"

#include "core/methods/simplex/dual_ratio.h"
#include "core/methods/simplex/ranking.h"
#include "core/methods/simplex/rays.h"

/* The perturbation begins at so many tolerances. It grows whenever  m / 2 + PATIENCE  pivots have not been
 * enough, up to its limit: the primal method undoes a large one sooner than a small one gets past the ties.
 */
static const double PERTURBATION = 10.0;
static const double GROWTH = 10.0;
static const double MAX_PERTURBATION = 5e-3;
enum {
    PATIENCE = 200
};

static const double LEAST_WEIGHT = 1e-4;

/* A row is priced again if its weight was less than this share of the true one. */
static const double WEIGHT_SHARE = 0.25;

/* The least pivot in the ratio test, and the same where fresh factors find no other. */
static const double LEAST_PIVOT = 1e-7;
static const double LAST_PIVOT = 1e-11;

/* How far the two values of the pivot may differ: after updates, and with fresh factors. */
static const double UPDATED_ERROR = 1e-7;
static const double FRESH_ERROR = 1e-2;

/* In phase 1 a free variable has this many times the range of one with a bound. */
static const double FREE_RANGE = 1000.0;

enum {
    STALL = 50 /* steps of length zero in a row */
};

typedef struct {
    Progress *progress;
    Tableau *t;
    Ranking ranking; /* the positions, by  violation^2 / weight */
    Breakpoint *breakpoints;
    Indexed tau;   /* B^-1 rho */
    Indexed flips; /* what they take from the basic values */
    bool in_phase_one;
    long stalled;      /* steps of length zero in a row */
    long perturbed_at; /* the count of pivots */
    double perturbation;
} Dual;

static inline double merit_of(const Basic *basic, double tol)
{
    double violation = basic_violation(basic);
    violation = violation > tol ? violation : 0.0;
    return violation * violation / basic->weight;
}

static void rank(const Dual *dual, Index i)
{
    ranking_set(&dual->ranking, i, merit_of(&dual->t->basic[i], dual->t->primal_tol));
}

static bool is_boxed(const Tableau *t, Index k)
{
    return t->up[k] - t->lo[k] < INFINITY;
}

/* The nonbasic costs, towards dual feasibility. */
static void perturb(Dual *dual)
{
    Tableau *t = dual->t;
    for (Index k = 0; k < t->total; k++) {
        if (t->move[k] == MOVE_NONE || t->move[k] == MOVE_BOTH)
            continue;
        double size = dual->perturbation * (t->cost_unit + fabs(t->cost[k]));
        bool will_flip = tableau_dual_violation(t, k) > t->dual_tol && is_boxed(t, k);
        tableau_shift_cost(t, k,
                           (will_flip ? -size : size) * t->move[k] * random_between(&t->random, 1.0, 2.0));
    }
    dual->perturbed_at = dual->progress->pivots;
    dual->stalled = 0;
    t->work += 5.0 * t->total;
}

/* Flips the variables whose reduced cost has the wrong sign, or else shifts their cost. Then it computes the
 * basic values and ranks them. */
static void settle(Dual *dual, bool values_are_stale)
{
    Tableau *t = dual->t;
    for (Index k = 0; k < t->total; k++) {
        if (tableau_dual_violation(t, k) <= t->dual_tol)
            continue;
        if (is_boxed(t, k)) {
            tableau_place(t, k, basis_of_sign(t->d[k]));
            values_are_stale = true;
        } else {
            double margin = t->move[k] == MOVE_BOTH ? 0.0 : t->move[k] * random_between(&t->random, 1.0, 2.0);
            tableau_shift_cost(t, k, margin * t->dual_tol - t->d[k]);
        }
    }
    if (values_are_stale)
        tableau_compute_values(t);
    for (Index i = 0; i < t->m && !t->error; i++)
        rank(dual, i);
    t->work += 2.0 * t->total;
}

static void rebuild(Dual *dual)
{
    tableau_refactor(dual->t);
    tableau_compute_duals(dual->t);
    settle(dual, true);
}

/* Returns its position, with t->rho solved for, or -1. */
static Index choose_row(Dual *dual)
{
    Tableau *t = dual->t;
    for (Index r; (r = ranking_best(&dual->ranking)) >= 0;) {
        lu_solve_row(&t->lu, r, &t->rho);
        double weight = 0.0, assumed = t->basic[r].weight;
        for (Index at = 0; at < t->rho.count; at++)
            weight += t->rho.value[t->rho.index[at]] * t->rho.value[t->rho.index[at]];
        t->basic[r].weight = larger(weight, LEAST_WEIGHT);
        t->work += 100.0 + 0.2 * dual->ranking.blocks + t->rho.count;
        if (!(assumed < WEIGHT_SHARE * weight))
            return r;
        rank(dual, r);
    }
    return -1;
}

static void flip(Dual *dual, const DualChoice *choice)
{
    Tableau *t = dual->t;
    const Sparse *a = &t->problem->a;
    Indexed *flips = &dual->flips;
    indexed_clear(flips);
    for (Index at = 0; at < choice->flip_count; at++) {
        Index k = t->row.index[choice->flips[at].at];
        double change = t->move[k] * (t->up[k] - t->lo[k]);
        t->value[k] = t->move[k] == MOVE_UP ? t->up[k] : t->lo[k];
        t->move[k] = (signed char)-t->move[k];
        if (k >= t->n)
            indexed_add(flips, k - t->n, -change);
        else
            for (Nonzero p = a->start[k]; p < a->start[k + 1]; p++)
                indexed_add(flips, a->index[p], change * a->value[p]);
    }
    lu_solve(&t->lu, flips, flips);
    for (Index at = 0; at < flips->count; at++) {
        Index i = flips->index[at];
        t->basic[i].value -= flips->value[i];
        rank(dual, i);
    }
    t->work += 20.0 * choice->flip_count + 4.0 * flips->count;
}

/* With a the column over its pivot,  w_i += a_i (a_i w_r - 2 tau_i). */
static void step_values(Dual *dual, Index r, double step)
{
    Tableau *t = dual->t;
    const Ranking ranking = dual->ranking;
    const double *column = t->column.value, *tau = dual->tau.value;
    const Index *index = t->column.index;
    Basic *basics = t->basic;
    double inverse = 1.0 / column[r], weight = basics[r].weight * inverse * inverse, tol = t->primal_tol;
    for (Index at = 0, count = t->column.count; at < count; at++) {
        Index i = index[at];
        Basic *basic = &basics[i];
        basic->value -= step * column[i];
        basic->weight =
            larger(basic->weight + column[i] * (column[i] * weight - 2.0 * inverse * tau[i]), LEAST_WEIGHT);
        ranking_set(&ranking, i, merit_of(basic, tol));
    }
    basics[r].weight = larger(weight, LEAST_WEIGHT);
    t->work += 5.0 * t->column.count;
}

static void pivot(Dual *dual, Index r, const DualChoice *choice, bool to_upper)
{
    Tableau *t = dual->t;
    Index q = t->row.index[choice->at];
    double dual_step = t->d[q] / t->row.value[choice->at];
    bool advances = to_upper ? dual_step > 0.0 : dual_step < 0.0;
    dual->stalled = advances && fabs(t->d[q]) > t->dual_tol ? 0 : dual->stalled + 1;
    if (advances) {
        tableau_step_duals(t, dual_step);
        if (choice->flip_count > 0)
            flip(dual, choice);
    } else if (dual_step != 0.0) {
        tableau_shift_cost(t, q, -t->d[q]);
        dual_step = 0.0;
    }
    t->step = fabs(dual_step);

    lu_solve(&t->lu, &t->rho, &dual->tau);
    const Basic *basic = &t->basic[r];
    double step = (basic->value - (to_upper ? basic->up : basic->lo)) / t->column.value[r];
    step_values(dual, r, step);
    Index leaving = tableau_exchange(t, r, q, t->value[q] + step);
    tableau_place(t, leaving, to_upper ? BASIS_UPPER : BASIS_LOWER);
    t->d[leaving] = -dual_step;
    rank(dual, r);
}

/* For a violation that no pivot can mend, and that proves nothing: it is taken for rounding. */
static void tolerate(Dual *dual, Index r)
{
    Tableau *t = dual->t;
    const Basic *basic = &t->basic[r];
    tableau_set_bounds(t, t->lu.column[r], smaller(basic->lo, basic->value), larger(basic->up, basic->value));
    rank(dual, r);
}

static void iterate(Dual *dual, Index r)
{
    Tableau *t = dual->t;
    const Basic *basic = &t->basic[r];
    double excess = basic->value - clamp(basic->value, basic->lo, basic->up);
    bool fresh = t->lu.updates == 0;
    pivot_row_compute(&t->row, &t->rho);
    DualChoice choice = dual_ratio_test(t, excess, LEAST_PIVOT, dual->breakpoints);
    if (choice.endless && !dual->in_phase_one && offer_infeasible_row(t, r, excess)) {
        dual->progress->stopped = true;
        return;
    }
    if (choice.at < 0 && fresh)
        choice = dual_ratio_test(t, excess, LAST_PIVOT, dual->breakpoints);
    if (choice.at >= 0)
        lu_solve_column(&t->lu, t->row.index[choice.at], &t->column);
    if (choice.at < 0 ||
        pivots_differ(t->row.value[choice.at], t->column.value[r], fresh ? FRESH_ERROR : UPDATED_ERROR)) {
        if (fresh)
            tolerate(dual, r);
        else
            rebuild(dual);
    } else if (progress_next(dual->progress)) {
        pivot(dual, r, &choice, excess > 0.0);
    }
}

static void run_phase(Dual *dual)
{
    Tableau *t = dual->t;
    for (Index r; !progress_is_over(dual->progress) && (r = choose_row(dual)) >= 0;) {
        iterate(dual, r);
        bool grows = dual->progress->pivots > dual->perturbed_at + t->m / 2 + PATIENCE &&
                     dual->perturbation < MAX_PERTURBATION;
        dual->perturbation *= grows ? GROWTH : 1.0;
        if (grows || dual->stalled > STALL)
            perturb(dual);
        if (tableau_is_worn(t))
            rebuild(dual);
    }
}

static bool needs_phase_one(const Tableau *t)
{
    for (Index k = 0; k < t->total; k++)
        if (tableau_dual_violation(t, k) > t->dual_tol && !is_boxed(t, k))
            return true;
    return false;
}

/* With every finite bound at zero and every other at a unit, the optimal basis has the least dual
 * infeasibility (Fourer's subproblem). */
static void phase_one(Dual *dual)
{
    Tableau *t = dual->t;
    pivot_row_reset(&t->row);
    for (Index k = 0; k < t->total; k++) {
        double range = (isinf(t->lo[k]) && isinf(t->up[k]) ? FREE_RANGE : 1.0) * t->value_unit;
        tableau_set_bounds(t, k, isinf(t->lo[k]) ? -range : 0.0, isinf(t->up[k]) ? range : 0.0);
        if (t->position[k] < 0)
            tableau_place(t, k, basis_of_sign(t->d[k]));
    }
    dual->in_phase_one = true;
    settle(dual, true);
    run_phase(dual);
    dual->in_phase_one = false;
    pivot_row_reset(&t->row);
    tableau_compute_duals(t);
    tableau_restore_bounds(t);
}

void dual_simplex(Progress *progress, bool cold)
{
    Tableau *t = progress->tableau;
    Arena arena = task_arena(t->task);
    Dual dual = {.progress = progress,
                 .t = t,
                 .perturbation = PERTURBATION * t->tolerance,
                 .perturbed_at = progress->pivots,
                 .ranking = ranking_new(&arena, t->m),
                 .breakpoints = arena_unset(&arena, t->total + 1UL, sizeof(Breakpoint)),
                 .tau = indexed_new(&arena, t->m),
                 .flips = indexed_new(&arena, t->m)};
    if (arena.failed) {
        t->error = ERROR_MEMORY;
    } else {
        if (cold)
            perturb(&dual);
        if (cold && needs_phase_one(t))
            phase_one(&dual);
        settle(&dual, false);
        run_phase(&dual);
    }
    arena_free(&arena);
}

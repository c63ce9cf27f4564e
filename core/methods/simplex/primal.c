#include "core/methods/simplex/primal.h"

#include "core/methods/simplex/primal_ratio.h"
#include "core/methods/simplex/ranking.h"
#include "core/methods/simplex/rays.h"

/* In tolerances. */
static const double PERTURBATION = 10.0;

/* The least pivot in the ratio test, and the same where fresh factors find no other. */
static const double LEAST_PIVOT = 1e-7;
static const double LAST_PIVOT = 1e-11;

/* How far the two values of the pivot may differ: after updates, and with fresh factors. */
static const double UPDATED_ERROR = 1e-7;
static const double FRESH_ERROR = 1e-2;

/* The reference framework is renewed once so many weights have been this many times too large. */
static const double WEIGHT_ERROR = 9.0;
enum {
    BAD_WEIGHTS = 4
};

enum {
    STALL = 20 /* steps of length zero in a row */
};

typedef struct {
    Progress *progress;
    Tableau *t;
    Ranking ranking; /* the variables, by  d^2 / weight */
    double *weight;  /* [total] */
    bool *reference; /* [total] */
    int bad_weights;
    bool perturbed;
    long stalled;
} Primal;

static inline void rank(const Primal *primal, Index k)
{
    double violation = tableau_dual_violation(primal->t, k);
    violation = violation > primal->t->dual_tol ? violation : 0.0;
    ranking_set(&primal->ranking, k, violation * violation / primal->weight[k]);
}

static void rank_all(const Primal *primal)
{
    for (Index k = 0; k < primal->t->total; k++)
        rank(primal, k);
    primal->t->work += 3.0 * primal->t->total;
}

static void renew_reference(Primal *primal)
{
    for (Index k = 0; k < primal->t->total; k++) {
        primal->weight[k] = 1.0;
        primal->reference[k] = primal->t->position[k] < 0;
    }
    primal->bad_weights = 0;
    rank_all(primal);
}

static double margin_at(Tableau *t, double value)
{
    return PERTURBATION * t->tolerance * (t->value_unit + fabs(value)) * random_between(&t->random, 1.0, 2.0);
}

/* Moves each bound that the variable has reached a little beyond it. A fixed variable leaves for good, and
 * cannot take part in a cycle. */
static void widen(Tableau *t, Index position)
{
    const Basic *basic = &t->basic[position];
    bool low = basic->value<basic->lo + t->primal_tol, high = basic->value> basic->up - t->primal_tol;
    if (basic->lo < basic->up && (low || high))
        tableau_set_bounds(t, t->lu.column[position],
                           low ? basic->value - margin_at(t, basic->value) : basic->lo,
                           high ? basic->value + margin_at(t, basic->value) : basic->up);
}

static void shift_violated_bounds(Tableau *t)
{
    for (Index i = 0; i < t->m && !t->error; i++)
        if (basic_violation(&t->basic[i]) > t->primal_tol)
            widen(t, i);
}

static void rebuild(Primal *primal)
{
    Tableau *t = primal->t;
    tableau_refactor(t);
    tableau_compute_values(t);
    tableau_compute_duals(t);
    shift_violated_bounds(t);
    rank_all(primal);
}

/* The squared norm of the edge of q, within the reference framework. */
static double reference_weight(const Primal *primal, Index q)
{
    const Tableau *t = primal->t;
    double weight = primal->reference[q];
    for (Index at = 0; at < t->column.count; at++) {
        Index i = t->column.index[at];
        weight += primal->reference[t->lu.column[i]] * t->column.value[i] * t->column.value[i];
    }
    return larger(weight, 1.0);
}

static void pivot(Primal *primal, Index q, double direction, PrimalChoice choice)
{
    Tableau *t = primal->t;
    double entry = t->column.value[choice.position], dual_step = t->d[q] / entry;
    double exact = reference_weight(primal, q), weight = exact / (entry * entry);
    primal->bad_weights += primal->weight[q] > WEIGHT_ERROR * exact;
    for (Index at = 0; at < t->row.count; at++) {
        Index k = t->row.index[at];
        double value = t->row.value[at];
        t->d[k] -= dual_step * value;
        primal->weight[k] = larger(primal->weight[k], value * value * weight);
        rank(primal, k);
    }
    t->work += 5.0 * t->row.count + 2.0 * t->column.count;
    Index leaving = primal_step(t, q, direction, choice);
    t->d[leaving] = -dual_step;
    primal->weight[leaving] = larger(weight, 1.0);
    rank(primal, leaving);
    if (primal->perturbed)
        widen(t, choice.position);
    primal->stalled = choice.step * fabs(entry) > t->primal_tol ? 0 : primal->stalled + 1;
}

/* The pivot as the row has it. */
static double row_entry(Tableau *t, Index position, Index q)
{
    tableau_compute_row(t, position);
    return q < t->n ? sparse_column_dot(&t->problem->a, q, t->rho.value) : -t->rho.value[q - t->n];
}

static void iterate(Primal *primal, Index q)
{
    Tableau *t = primal->t;
    double direction = -copysign(1.0, t->d[q]);
    bool fresh = t->lu.updates == 0;
    lu_solve_column(&t->lu, q, &t->column);
    PrimalChoice choice = primal_ratio_test(t, q, direction, LEAST_PIVOT);
    if (isinf(choice.step) && offer_endless_column(t, q, direction)) {
        primal->progress->stopped = true;
        return;
    }
    if (isinf(choice.step) && fresh)
        choice = primal_ratio_test(t, q, direction, LAST_PIVOT);
    Index r = choice.position;
    if (isinf(choice.step) || (r >= 0 && pivots_differ(row_entry(t, r, q), t->column.value[r],
                                                       fresh ? FRESH_ERROR : UPDATED_ERROR))) {
        if (fresh)
            tableau_shift_cost(t, q, -t->d[q]);
        else
            rebuild(primal);
    } else if (progress_next(primal->progress)) {
        if (r >= 0)
            pivot(primal, q, direction, choice);
        else
            primal_step(t, q, direction, choice);
    }
    rank(primal, q);
    t->work += 100.0 + 0.2 * primal->ranking.blocks;
}

void primal_simplex(Progress *progress)
{
    Tableau *t = progress->tableau;
    Arena arena = task_arena(t->task);
    Primal primal = {.progress = progress,
                     .t = t,
                     .ranking = ranking_new(&arena, t->total),
                     .weight = arena_unset(&arena, t->total, sizeof(double)),
                     .reference = arena_unset(&arena, t->total, sizeof(bool))};
    if (arena.failed) {
        t->error = ERROR_MEMORY;
    } else {
        shift_violated_bounds(t);
        renew_reference(&primal);
    }
    for (Index q; !progress_is_over(progress) && (q = ranking_best(&primal.ranking)) >= 0;) {
        iterate(&primal, q);
        if (primal.stalled > STALL) {
            for (Index i = 0; i < t->m; i++)
                widen(t, i);
            primal.perturbed = true;
            primal.stalled = 0;
        }
        if (primal.bad_weights >= BAD_WEIGHTS)
            renew_reference(&primal);
        if (tableau_is_worn(t))
            rebuild(&primal);
    }
    arena_free(&arena);
}

/* A basic solution of  min c'v,  [A, -I] v = 0,  lo <= v <= up,  and what every pivot does to it. The
 * variables v are the columns and then the activities of the rows, so their reduced costs are z and then y.
 */
#ifndef CQP_CORE_METHODS_SIMPLEX_TABLEAU_H
#define CQP_CORE_METHODS_SIMPLEX_TABLEAU_H

#include "core/methods/simplex/pivot_row.h"
#include "core/model/basis.h"
#include "core/run/task.h"
#include "linalg/lu/lu.h"
#include "linalg/random.h"

/* The usual one. */
#define SIMPLEX_TOLERANCE 1e-7

/* Where a variable can go. */
enum {
    MOVE_DOWN = -1,
    MOVE_NONE = 0, /* it is basic or fixed */
    MOVE_UP = 1,
    MOVE_BOTH = 2 /* it is nonbasic, but not at a bound */
};

/* What an iteration needs of the variable at one position of the basis. */
typedef struct {
    double value, lo, up;
    double weight; /* the squared norm of its row of B^-1, as far as it is known */
} Basic;

typedef struct {
    const Task *task;
    const Problem *problem;
    Index m, n, total;

    /* [total]. Bounds and costs may be shifted or perturbed. */
    double *lo, *up, *cost;
    double *value; /* zero if it is basic */
    double *d;     /* the reduced costs; pivots do not update those of fixed variables */
    signed char *move;
    Index *position; /* in the basis, or -1 */
    bool bounds_changed, costs_changed;

    Basic *basic; /* [m] */
    Lu lu;
    double value_unit, cost_unit; /* what counts as 1 */
    double tolerance;             /* in those units */
    double primal_tol, dual_tol;

    /* Of the pivot under way: B^-T e, its product with [A, -I], and B^-1 times the entering column. */
    Indexed rho;
    PivotRow row;
    Indexed column;
    double step; /* of the last one, for the log */

    double *dense;          /* [m + 1] scratch */
    Basic *stash;           /* [m] scratch */
    Index *members, *order; /* [total] scratch */
    Random random;
    double work; /* but for that of `lu` and `row` */
    Error error; /* the first one; nothing may be used after it */
    Arena arena;
} Tableau;

/* There is no basis yet. Call tableau_free also after an error. */
Error tableau_init(Tableau *t, const Task *task);
void tableau_free(Tableau *t);

static inline void tableau_set_tolerance(Tableau *t, double tolerance)
{
    t->tolerance = tolerance;
    t->primal_tol = tolerance * t->value_unit;
    t->dual_tol = tolerance * t->cost_unit;
}

static inline double tableau_work(const Tableau *t)
{
    return t->work + t->lu.work + t->row.work;
}

/* The work of one pass over the problem. */
static inline double tableau_pass_work(const Tableau *t)
{
    return sparse_count(&t->problem->a) + 4.0 * t->total;
}

static inline double tableau_value(const Tableau *t, Index k)
{
    return t->position[k] >= 0 ? t->basic[t->position[k]].value : t->value[k];
}

static inline double basic_violation(const Basic *basic)
{
    return larger(basic->lo - basic->value, basic->value - basic->up);
}

/* By how much the reduced cost of a variable has the wrong sign. */
static inline double tableau_dual_violation(const Tableau *t, Index k)
{
    return t->move[k] == MOVE_BOTH ? fabs(t->d[k]) : -t->move[k] * t->d[k];
}

/* The largest of each. */
double tableau_primal_infeasibility(const Tableau *t);
double tableau_dual_infeasibility(const Tableau *t);

/* Puts a nonbasic variable on a bound: the one that is named, if it has it. The basic values stay. */
void tableau_place(Tableau *t, Index k, BasisStatus status);

/* Leaves it at this value, and free to move both ways. */
void tableau_suspend(Tableau *t, Index k, double value);

/* Makes a basis of the first `count` of t->members, as lu_factor does. Every variable keeps its value, and
 * those that are left out are suspended. */
void tableau_factor(Tableau *t, Index count, double least_pivot);

/* Factors the basis anew. A singular one is repaired, and then this returns true. */
bool tableau_refactor(Tableau *t);

/* Starts from statuses, which need not make a basis, or fit the bounds. */
void tableau_load(Tableau *t, const signed char *status);
void tableau_statuses(const Tableau *t, signed char *status);

/* The basic values from the others, and the reduced costs from the costs. */
void tableau_compute_values(Tableau *t);
void tableau_compute_duals(Tableau *t);

/* Back to the problem's own, with what depends on them computed anew. */
void tableau_restore_bounds(Tableau *t);
void tableau_restore_costs(Tableau *t);

/* Changes the bounds of a variable. A nonbasic one must be placed afterwards. */
void tableau_set_bounds(Tableau *t, Index k, double lo, double up);

static inline void tableau_shift_cost(Tableau *t, Index k, double shift)
{
    t->cost[k] += shift;
    t->d[k] += shift;
    t->costs_changed = true;
}

/* t->rho and t->row for this position. */
void tableau_compute_row(Tableau *t, Index position);

/* d -= step * row */
void tableau_step_duals(Tableau *t, double step);

/* The variable of t->column takes this position with this value. The one that leaves must be placed
 * afterwards, and is returned. */
Index tableau_exchange(Tableau *t, Index position, Index entering, double value);

/* Whether new factors, and the values computed from them, would pay. */
static inline bool tableau_is_worn(const Tableau *t)
{
    return lu_is_worn(&t->lu, 3.0 * tableau_pass_work(t));
}

/* Whether the pivot as the row has it and as the column has it are too far apart to trust the factors. */
static inline bool pivots_differ(double in_row, double in_column, double share)
{
    return !(fabs(in_row - in_column) <= share * smaller(fabs(in_row), fabs(in_column)));
}

#endif

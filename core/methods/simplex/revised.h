/* The state of the revised simplex method on  min c'v,  [A, -I] v = 0,  lo <= v <= up,  and what every pivot
 * does to it. The variables v are the columns and then the activities of the rows, so their reduced costs are
 * z and then y. */
#ifndef CQP_CORE_METHODS_SIMPLEX_REVISED_H
#define CQP_CORE_METHODS_SIMPLEX_REVISED_H

#include "core/methods/simplex/pivot_row.h"
#include "core/methods/simplex/ranking.h"
#include "core/methods/simplex/simplex.h"
#include "core/methods/simplex/tuning.h"
#include "core/model/basis.h"
#include "linalg/lu/lu.h"
#include "linalg/random.h"

/* Where a variable can go. */
enum {
    MOVE_DOWN = -1,
    MOVE_NONE = 0, /* it is basic or fixed */
    MOVE_UP = 1,
    MOVE_BOTH = 2 /* it is superbasic: nonbasic, but not at a bound */
};

/* What an iteration needs of the variable at one position of the basis. */
typedef struct {
    double value, lo, up;
    double weight; /* the squared norm of its row of B^-1, as far as it is known */
} Basic;

/* Where a reduced cost changes its sign along a dual step. */
typedef struct {
    double ratio;
    double pivot; /* its size */
    Index at;     /* in the pivot row */
    bool opens_group;
} Breakpoint;

typedef struct {
    Ranking ranking;         /* the positions, by  violation^2 / weight */
    Breakpoint *breakpoints; /* [total + 1] */
    Indexed tau;             /* B^-1 rho */
    Indexed flips;           /* B^-1 times the change of the flipped variables' columns */
    double objective;        /* an estimate, which says when to test the cutoff; NaN if there is none yet */
    double perturbation;
    int repriced;      /* rows, since the last one was taken */
    long perturbed_at; /* the count of pivots */
} Dual;

typedef struct {
    Ranking ranking; /* the variables, by  d^2 / weight */
    double *weight;  /* [total] */
    bool *reference; /* [total] Devex's reference framework */
    int bad_weights;
    bool perturbed;
} Primal;

typedef struct {
    Index candidates; /* for the first basis, in `members` */
    Index next;       /* the place in the order of the pushes under way */
    long end;         /* the count of pivots at which all will be made */
} Pushes;

/* The phases of a solve, in the order in which solve.c goes through them. */
typedef enum {
    PHASE_FIRST_BASIS, /* of a crossover, like the next three */
    PHASE_GROW_BASIS,
    PHASE_PUSH_DUALS,
    PHASE_PUSH_VALUES,
    PHASE_BEGIN, /* after any change */
    PHASE_ROUND,
    PHASE_DUAL_ONE,
    PHASE_DUAL_TWO,
    PHASE_PRIMAL,
    PHASE_SUPERBASICS,
    PHASE_REFINE,
    PHASE_DONE,
} Phase;

/* The corners that a solve cuts: see node.h. */
typedef enum {
    PACE_CAREFUL,
    PACE_NODE,  /* the updated reduced costs are trusted at the end */
    PACE_PROBE, /* and a refactorization waits as long as it can, since the pivots will be taken back */
} Pace;

struct Simplex {
    Problem problem; /* scaled */
    Scaling scaling;
    Index m, n, total;

    /* [total]. Bounds and costs may be shifted or perturbed. */
    double *lo, *up, *cost;
    double *value; /* zero if it is basic */
    double *d;     /* the reduced costs; pivots do not update those of fixed variables */
    signed char *move;
    Index *position; /* in the basis, or -1 */
    /* They are not the problem's own, or the values, or the reduced costs, must be computed anew. */
    bool stale_bounds, stale_costs;

    bool has_basis;
    Pace pace;
    bool
        has_moved; /* dual.flips holds [A, -I] times moves of nonbasic variables, which the basic ones lack */
    Basic *basic;  /* [m] */
    Lu lu;
    double value_unit, cost_unit; /* what counts as 1 */
    double tolerance;             /* in those units */
    double primal_tol, dual_tol;

    /* The pivot under way: rho = B^-T e by BTRAN, its product with [A, -I], and the entering column by FTRAN.
     */
    Indexed rho;
    PivotRow row;
    Indexed column;
    double step; /* of the last one, for the log */

    Phase phase;
    int round;
    long pivots;      /* of all calls */
    long round_began; /* at this count */
    long degenerate;  /* pivots in a row */
    Dual dual;
    Primal primal;
    Pushes pushes;
    bool is_optimal; /* after the last round */
    bool tight;      /* see simplex_tighten */
    Limits limits;   /* on the totals, for the call under way */
    Ending ending;   /* of that call */
    struct {
        Index k;          /* the basic variable that stays infeasible, or the one that nothing stops */
        double direction; /* of its violation, or of its move */
        bool rejected;
    } ray;

    double *dense;          /* [m + 1] scratch */
    Basic *stash;           /* [m] scratch */
    Index *members, *order; /* [total] scratch */
    Random random;
    double work; /* but for that of `lu` and `row` */
    Error error; /* the first one; nothing may be used after it */
    Arena arena;
};

/* v = factor * (the scaled v), for variable k. */
static inline double revised_scale(const Simplex *s, Index k)
{
    return k < s->n ? s->scaling.col[k] : 1.0 / s->scaling.row[k - s->n];
}

static inline double revised_work(const Simplex *s)
{
    return s->work + s->lu.work + s->row.work;
}

/* False, with the ending set, if the call must return before the next pivot. */
static inline bool revised_may_pivot(Simplex *s)
{
    s->ending = ENDING_LIMIT;
    return !s->error && s->pivots < s->limits.iterations && revised_work(s) < s->limits.work &&
           !deadline_reached(s->lu.deadline);
}

/* Whether the call must return with this ray. Not if it did so last time, and the ray was rejected. */
static inline bool revised_found_ray(Simplex *s, Ending ending, Index k, double direction)
{
    bool rejected = s->ray.rejected && s->ray.k == k;
    s->ray.k = k;
    s->ray.direction = direction;
    s->ray.rejected = false;
    s->ending = ending;
    return !rejected;
}

/* The work of one pass over the problem. */
static inline double revised_pass_work(const Simplex *s)
{
    return sparse_count(&s->problem.a) + 4.0 * s->total;
}

static inline double revised_value(const Simplex *s, Index k)
{
    return s->position[k] >= 0 ? s->basic[s->position[k]].value : s->value[k];
}

static inline double basic_violation(const Basic *basic)
{
    return larger(basic->lo - basic->value, basic->value - basic->up);
}

/* By how much the reduced cost of a variable has the wrong sign. */
static inline double revised_dual_violation(const Simplex *s, Index k)
{
    return s->move[k] == MOVE_BOTH ? fabs(s->d[k]) : -s->move[k] * s->d[k];
}

/* Makes the next solve begin from the present basis, after a change. */
void revised_begin_anew(Simplex *s);

/* The largest violation of a bound, and of the sign of a reduced cost. */
double revised_primal_infeasibility(const Simplex *s);
double revised_dual_infeasibility(const Simplex *s);

void revised_set_move(Simplex *s, Index k, int move);

/* Puts a nonbasic variable on a bound: the one that is named, if it has it. The basic values stay. */
void revised_place(Simplex *s, Index k, BasisStatus status);

void revised_make_superbasic(Simplex *s, Index k, double value);

/* Makes a basis of the first `count` of s->members, as lu_factor does. Every variable keeps its value, and
 * those that are left out become superbasic. */
void revised_factor(Simplex *s, Index count, double least_pivot);

/* Factors the basis anew. A singular one is repaired, and then this returns true. */
bool revised_refactor(Simplex *s);

/* Loads statuses as simplex_set_basis does. weight[total] has the edge weights of the basic variables, or is
 * NULL. */
void revised_load(Simplex *s, const signed char *status, const double *weight);

/* The basic values from the others, and the reduced costs from the costs. */
void revised_compute_values(Simplex *s);
void revised_compute_duals(Simplex *s);

/* Restores the problem's own bounds, or costs, and computes anew what depends on them. */
void revised_restore_bounds(Simplex *s);
void revised_restore_costs(Simplex *s);

/* Restores the bounds and the costs, as far as they are stale. */
static inline void revised_restore(Simplex *s)
{
    if (s->stale_costs)
        revised_restore_costs(s);
    if (s->stale_bounds)
        revised_restore_bounds(s);
}

/* Changes the bounds of a variable. A nonbasic one must be placed afterwards. */
void revised_set_bounds(Simplex *s, Index k, double lo, double up);

static inline void revised_shift_cost(Simplex *s, Index k, double shift)
{
    s->cost[k] += shift;
    s->d[k] += shift;
    s->stale_costs = true;
}

/* v += factor times the column of variable k. */
static inline void revised_add_column(const Simplex *s, Index k, double factor, Indexed *v)
{
    const Sparse *a = &s->problem.a;
    if (k >= s->n)
        indexed_add(v, k - s->n, -factor);
    else
        for (Nonzero p = a->start[k]; p < a->start[k + 1]; p++)
            indexed_add(v, a->index[p], factor * a->value[p]);
}

/* Computes s->rho by BTRAN, and s->row, for this position. */
void revised_compute_row(Simplex *s, Index position);

/* d -= step * row */
void revised_step_duals(Simplex *s, double step);

/* The variable whose column was last solved for takes this position with this value. The one that leaves must
 * be placed afterwards, and is returned. */
Index revised_exchange(Simplex *s, Index position, Index entering, double pivot, double value);

static inline bool revised_needs_refactor(const Simplex *s)
{
    return lu_needs_refactor(&s->lu, s->pace == PACE_PROBE ? INFINITY : 3.0 * revised_pass_work(s));
}

/* Whether the pivot from BTRAN and that from FTRAN are too far apart to trust the factors. */
static inline bool pivots_differ(double in_row, double in_column, double error)
{
    return !(fabs(in_row - in_column) <= error * smaller(fabs(in_row), fabs(in_column)));
}

#endif

/* One round of separation: the LP's solution as the families of cuts see it, and the way to the pool.
 * Variable k is column k, or the activity of the LP's row k - n. */
#ifndef CQP_CORE_SEARCH_CUTS_SEPARATOR_H
#define CQP_CORE_SEARCH_CUTS_SEPARATOR_H

#include "core/search/cuts/tuning.h"
#include "core/search/domain/implications.h"
#include "core/search/relax/lp.h"

/* One of the two ends of a variable: v >= bound, for the variable or its negative. */
typedef struct {
    double bound;
    double distance;              /* to the nearer of this and the variable bound */
    const VariableBound *varying; /* the nearest, if it is as near as the bound; else NULL */
} End;

typedef struct {
    double value;
    double size; /* that rounding errors of its coefficient are multiplied by */
    double norm; /* of its row; 1 for a column */
    End end[2];
    bool integer;
} Variable;

/* A term  a t  of a knapsack, where t >= 0 is the distance of signed variable s from an end. */
typedef struct {
    Index s;
    const VariableBound *varying; /* that end, or NULL for the bound */
    double a, t, range;
} Item;

/* The sum of the items is at most the side. Those that are integer come first, and among them those with
 * t > 0. A continuous item has a < 0. */
typedef struct {
    Item *items;
    Index support, integers, count;
    double side;
    double size; /* of all that was added up for it */
} Knapsack;

typedef struct {
    Lp *lp;
    const Domain *domain;
    const Implications *implications;
    Cuts *pool;
    Index n, m;
    Variable *variables; /* [n + m] */
    double longest;      /* cut */

    /* The sum of some rows, less their activities, which is zero. */
    Indexed sum;
    double sum_size;

    /* Scratch. */
    Knapsack knapsack;
    Indexed whole, cut;
    double *first, *second, *sums; /* [n + m + 1] */
    Ranked *ranked;                /* [2 (n + m)] */
    double work;
    Arena arena; /* its `failed` is that of the round */
} Separator;

void separator_init(Separator *separator, Lp *lp, const Domain *domain, const Implications *implications,
                    Cuts *pool);

/* How far a variable is from its nearer end. */
static inline double variable_distance(const Variable *variable)
{
    return smaller(variable->end[0].distance, variable->end[1].distance);
}

void separator_clear_sum(Separator *separator);
void separator_add_row(Separator *separator, Index i, double multiplier);

/* Cleans  separator->cut times x <= side,  and adds it to the pool if it is violated and sound. `size` is
 * that of the terms that went into it. It clears separator->cut. */
bool separator_offer(Separator *separator, double side, double size);

/* knapsack.c: looks for a cut from  sign * sum <= 0,  by rounding and by covers. */
bool separate_sum(Separator *separator, double sign);

/* These two give the coefficients of the items and the side of an inequality, and return its efficacy, or 0.
 * Both may complement items. */
double mir_inequality(Separator *separator, double *coefficients, double *side);
double cover_inequality(Separator *separator, double *coefficients, double *side);

/* The item becomes the distance from its other bound. */
static inline void knapsack_complement(Knapsack *knapsack, Item *item)
{
    knapsack->side -= item->a * item->range;
    knapsack->size += fabs(item->a * item->range);
    *item = (Item){item->s ^ 1, NULL, -item->a, item->range - item->t, item->range};
}

/* The families. Each stops when separator->work has grown by the budget. */
void separate_paths(Separator *separator, double budget);
void separate_tableau(Separator *separator, double budget);
void separate_cliques(Separator *separator, double budget);
void separate_implied_bounds(Separator *separator, double budget);

#endif

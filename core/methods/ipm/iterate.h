/* What every interior-point method iterates on, and how far that is from a solution.
 *
 * Each pair of pairs.h has a slack t > 0 and a multiplier w > 0. The slack is a variable of its own, so x
 * need not lie inside anything. The multiplier of an inequality row, and z, are sums of s w. */
#ifndef CQP_CORE_METHODS_IPM_ITERATE_H
#define CQP_CORE_METHODS_IPM_ITERATE_H

#include "core/model/measures.h"
#include "core/model/pairs.h"
#include "core/run/task.h"
#include "linalg/extended.h"

/* A point or a direction. x, y, t and w lie one after another. */
typedef struct {
    double *x, *y; /* [n], [m] */
    double *t, *w; /* [pairs] */
} Variables;

typedef struct {
    double primal, dual; /* for x and t; for y and w */
} Lengths;

/* Some entries of v, and their pairs. Threads share each pass over the iterate by these. */
typedef struct {
    Stretch entries;
    Stretch pairs[2];  /* of the lower sides, and of the upper */
    Stretch equations; /* its part of the list of fixed columns, or of equalities */
    bool has_rows;
} Section;

/* The sign s of the lower sides, and of the upper. */
static const double SIDE_SIGN[] = {1.0, -1.0};

/* Rows or columns. */
typedef struct {
    Index *item;
    Index count;
} IndexList;

/* The problem as the method sees it. It does not change. */
typedef struct {
    const Problem *problem;
    Index n, m;
    Pairs pairs;
    const Products *products;
    Section *section;     /* [products->sections] */
    IndexList equalities; /* rows */
    IndexList fixed;      /* columns */
    IndexList free;       /* columns without a side */
    double *unit;         /* [n + m] the unscaled size of one unit of v */
    double cost_scale;    /* the scaled objective over the unscaled one */
} Layout;

/* The values and residuals at the iterate, entry by entry. */
typedef struct {
    double *v;                     /* [n + m] x, then Ax */
    double *multiplier;            /* [n + m] z, then y */
    double *dual_residual;         /* [n] Qx + c - A'y - z */
    double *row_residual;          /* [m] Ax - b on equalities, and 0 elsewhere */
    double *slack_residual;        /* [pairs] s (v - b) - t */
    double *inverse_t, *inverse_w; /* [pairs] */
    double *qx;                    /* [n] scratch for products with Q */
    Dot *rows;                     /* [m] the sums of Ax in extended precision */
} Evaluation;

/* The sums and norms of the Evaluation. */
typedef struct {
    double mu;            /* the mean of t w */
    double primal, dual;  /* largest residuals, as scaled */
    double residual_norm; /* of both together, Euclidean */
    double objective;     /* from here on, without scaling */
    Residuals absolute;   /* estimates of the measures: presolve is not undone */
    Residuals relative;
    double primal_error, dual_error; /* the relative residual, or what it adds to the gap if that is more */
    double primal_weight;            /* what the primal residual adds to the gap, over the sum of t w */
    double error;                    /* the largest of these and the relative gap */
    double farkas_error;             /* |A'y + z| over the contradiction that (y, z) would prove, as scaled */
} Progress;

typedef struct {
    Layout layout;
    Variables at;   /* set by start.c, and moved by step.c */
    Evaluation now; /* these three by iterate_evaluate alone */
    Progress progress;
    Point point;   /* `at` as a point of the problem */
    bool extended; /* the residuals are summed in extended precision; the loop may set it */
} Iterate;

/* Takes its arrays from the arena. */
Error iterate_init(Iterate *iterate, const Task *task, const Products *products, Arena *arena);

/* Allocates variables, and leaves them unset. The arena's `failed` tells whether that worked. */
Variables variables_new(const Layout *layout, Arena *arena);

static inline Index variables_length(const Layout *layout)
{
    return layout->n + layout->m + 2 * layout->pairs.count;
}

/* For pairs p in the section, with k(p) their entries:
 *     gather:   result[p - pairs.begin] = v[k(p)],  in v itself or in the room,
 *     scatter:  v[k(p)] += factor * from_pairs[p - pairs.begin]. */
const double *section_gather(const Layout *layout, const Section *section, Stretch pairs, const double *v,
                             double *room);
void section_scatter(const Layout *layout, const Section *section, Stretch pairs, double factor,
                     const double *from_pairs, double *v);

/* v[n + m] = (x, Ax) */
void iterate_values(const Iterate *iterate, double *v);

/* Sets now, progress, point and the y of inequalities, after `at` has changed. */
void iterate_evaluate(Iterate *iterate);

#endif

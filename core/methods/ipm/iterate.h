/* What every interior-point method iterates on.
 *
 * With v = (x, Ax), each finite side b of an entry that is no equality makes a pair: a slack
 * t = s (v - b) > 0 and a multiplier w > 0, where s is +1 for a lower side and -1 for an upper. The slack is
 * a variable of its own, so x need not lie inside anything. The multiplier of an inequality row, and z,
 * are sums of s w. */
#ifndef CQP_CORE_METHODS_IPM_ITERATE_H
#define CQP_CORE_METHODS_IPM_ITERATE_H

#include "core/run/task.h"

/* A point or a direction. x, y, t and w lie one after another. */
typedef struct {
    double *x, *y; /* [n], [m] */
    double *t, *w; /* [pairs] */
} Variables;

/* How far the iterate is from a solution. */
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
    Task *task;
    const Problem *problem;
    Kkt *kkt;
    Index n, m;
    int pairs, lowers;         /* those of lower sides come first */
    int *entry;                /* [pairs] of v */
    double *side;              /* [pairs] s b */
    int *equality, equalities; /* rows */
    int *fixed, fixed_count;   /* columns */
    int *free, free_count;     /* columns without a side */
    double *unit;              /* [n + m] the unscaled size of one unit of v */

    Variables at;
    Variables step;                /* the last direction taken */
    double primal_step, dual_step; /* and its lengths */
    double shown_step, previous_mu, previous_objective;
    Progress progress;
    double *v, *z;          /* [n + m], [n] */
    double *residual;       /* [n + m] Qx + c - A'y - z, then Ax - b on equalities and 0 elsewhere */
    double *slack_residual; /* [pairs] s (v - b) - t */
    Sum *sums;              /* [m] for compensated residuals, or NULL */

    /* The Newton system: see newton.h. */
    double rho, delta;
    double rho_level, delta_level; /* the same, free of the sizes of x and y */
    double primal_share; /* of the primal residual, that a full step is to remove; 1 unless a method says */
    int primal_held, dual_held;    /* steps in a row after which delta, or rho, held its residual up */
    int refinements;               /* that the last checked direction took */
    double *inverse_t, *inverse_w; /* [pairs] */
    double *diagonal;              /* [n + m] p, then d */
    double *row_inverse;           /* [m] one over the sum of w / t; 0 for a row without pairs */
    double *rhs, *solution;        /* [n + m] */

    Point point; /* room for the task's view of the iterate */
    Arena arena;
} Ipm;

/* Call ipm_free also after an error. */
Error ipm_init(Ipm *ipm, Task *task);
void ipm_free(Ipm *ipm);

/* Zeros from ipm->arena, whose `failed` tells whether that worked. */
Variables ipm_variables(Ipm *ipm);

static inline int ipm_length(const Ipm *ipm)
{
    return ipm->n + ipm->m + 2 * ipm->pairs;
}

static inline double ipm_sign(const Ipm *ipm, int p)
{
    return p < ipm->lowers ? 1.0 : -1.0;
}

/* Sets v from x. */
void ipm_activity(Ipm *ipm);

/* Sets v, z, the y of inequalities, the residuals and `progress`. */
void ipm_measure(Ipm *ipm);

/* The iterate as last measured. */
const Point *ipm_point(Ipm *ipm);

#endif

/* The pivots of a stage: their table in the log, and their limits. */
#ifndef CQP_CORE_METHODS_SIMPLEX_PROGRESS_H
#define CQP_CORE_METHODS_SIMPLEX_PROGRESS_H

#include "core/methods/simplex/tableau.h"

typedef enum {
    ROLE_METHOD,    /* its pivots are the run's iterations, and it has a table */
    ROLE_RESUMED,   /* the same after postsolve, without the table */
    ROLE_TRIAL,     /* it has no table, and its pivots count only if it succeeds */
    ROLE_CROSSOVER, /* it finishes the work of another method, which keeps the credit and the count */
} Role;

typedef struct {
    Tableau *tableau;
    Role role;
    long pivots, max_pivots;
    long logged; /* the count of pivots at the last row of the table, or -1 */
    double logged_work;
    double cold_work; /* only a lower bound, until more is needed */
    bool knows_cold_work;
    double next_review; /* of the budget, at this work */
    Index most_infeasible;
    long foreseen;         /* the count of pivots that it will come to at least */
    double work_at_outset; /* when that was foreseen, before the first pivot */
    bool stopped;          /* by a limit, or by the end of the run */
} Progress;

/* Begins a stage. With a budget, it takes only a part of the user's limit on iterations. */
Progress progress_begin(Tableau *t, Role role);

/* Before the first pivot: there will be at least so many. */
void progress_foresee(Progress *progress, long pivots);

/* Counts a pivot that is about to be made, if it may be. */
bool progress_next(Progress *progress);

/* Logs the basic solution, unless the last row shows it. */
void progress_log(Progress *progress);

static inline bool progress_is_over(const Progress *progress)
{
    return progress->stopped || progress->tableau->error;
}

#endif

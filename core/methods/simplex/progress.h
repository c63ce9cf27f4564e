/* The pivots of a stage: their table in the log, and their limits. */
#ifndef CQP_CORE_METHODS_SIMPLEX_PROGRESS_H
#define CQP_CORE_METHODS_SIMPLEX_PROGRESS_H

#include "core/methods/simplex/tableau.h"

typedef enum {
    ROLE_METHOD,    /* its pivots are the run's iterations, and it has a table */
    ROLE_RESUMED,   /* the same after postsolve, without the table */
    ROLE_CROSSOVER, /* it finishes the work of another method, which keeps the credit and the count */
} Role;

typedef struct {
    Tableau *tableau;
    Role role;
    long pivots, max_pivots;
    long logged; /* the count of pivots at the last row of the table, or -1 */
    double logged_work;
    double max_work;
    double cold_share; /* if not zero, max_work is only a lower bound on this share of a cold solve */
    bool stopped;      /* by a limit, or by the end of the run */
} Progress;

/* Begins a stage. */
Progress progress_begin(Tableau *t, Role role);

/* Allows it this share of the modelled work of an interior-point solve, and a part of the user's limit. */
void progress_ration(Progress *progress, double cold_share);

/* Counts a pivot that is about to be made, if it may be. */
bool progress_next(Progress *progress);

/* Logs the basic solution, unless the last row shows it. */
void progress_log(Progress *progress);

static inline bool progress_is_over(const Progress *progress)
{
    return progress->stopped || progress->tableau->error;
}

#endif

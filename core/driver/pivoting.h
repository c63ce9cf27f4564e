/* One stage of the simplex method, cut into calls between which the log gets its rows and the budget is
 * reviewed. */
#ifndef CQP_CORE_DRIVER_PIVOTING_H
#define CQP_CORE_DRIVER_PIVOTING_H

#include "core/driver/ahead.h"
#include "core/driver/driver.h"

/* So many reviews back, a trial had done half its work. */
enum {
    PIVOTING_HISTORY = 7
};

/* Set the first four, and leave the rest zero. */
typedef struct {
    const PlanStep *step;
    Task task;
    bool is_postsolve; /* it goes on from the basis of the presolved problem */
    Simplex *simplex;

    long pivots, max_pivots;
    double work;
    long logged; /* the count of pivots at the last row of the table, or -1 */
    double logged_work;
    double ipm_work; /* only a lower bound, until more is needed */
    bool knows_ipm_work;
    double next_review; /* of the budget, at this work */
    double setup_work;  /* before the first pivot */
    Index most_infeasible;
    Index infeasible[PIVOTING_HISTORY]; /* at the last reviews, as a ring */
    int reviews;
    Ahead ahead;
} Pivoting;

/* `start` may be NULL. It is in the terms of the simplex object. */
Error pivoting_begin(Pivoting *pivoting, const Point *start);

/* Calls simplex_solve within the limits and the budget of the step. The result counts nothing. */
MethodResult pivoting_run(Pivoting *pivoting);

/* After a vertex that has failed its check: asks for more accuracy. False if there is none to have. */
bool pivoting_tighten(Pivoting *pivoting);

/* Adds the work of checking a ray. */
void pivoting_count_check(Pivoting *pivoting);

/* Logs how it ended. */
void pivoting_end(Pivoting *pivoting, MethodResult result);

#endif

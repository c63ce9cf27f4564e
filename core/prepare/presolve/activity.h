/* The range that bounds on its variables leave to a sum, and the bounds that sides on the sum imply. */
#ifndef CQP_CORE_PREPARE_PRESOLVE_ACTIVITY_H
#define CQP_CORE_PREPARE_PRESOLVE_ACTIVITY_H

#include "core/prepare/presolve/reducer.h"

/* Start from {0}. */
typedef struct {
    Range finite;         /* the sums of the finite extremes of the terms */
    double size;          /* of those, without their signs */
    int open_lo, open_up; /* terms without a least, or a greatest, value */
} Activity;

static inline void activity_add(Activity *activity, Range term)
{
    bool open_lo = term.lo <= -INFINITY, open_up = term.up >= INFINITY;
    double lo = zero_if(term.lo, open_lo), up = zero_if(term.up, open_up);
    activity->finite = (Range){activity->finite.lo + lo, activity->finite.up + up};
    activity->size += larger(fabs(lo), fabs(up));
    activity->open_lo += open_lo;
    activity->open_up += open_up;
}

static inline Range activity_range(const Activity *activity)
{
    return (Range){activity->open_lo > 0 ? -INFINITY : activity->finite.lo,
                   activity->open_up > 0 ? INFINITY : activity->finite.up};
}

/* How far the range may be off by rounding. */
static inline double activity_rounding(const Activity *activity)
{
    return PRESOLVE.rounding * activity->size;
}

/* A side that the range misses by no more than this counts as met. With huge terms, nothing is let pass. */
static inline double activity_allowance(const Activity *activity)
{
    return activity_rounding(activity) <= PRESOLVE.max_activity_error
               ? PRESOLVE.activity_margin * activity_rounding(activity)
               : 0.0;
}

/* Whether these sides can bound any term. */
static inline bool activity_implies(const Activity *activity, Range sides)
{
    return (activity->open_up <= 1 && sides.lo > -INFINITY) ||
           (activity->open_lo <= 1 && sides.up < INFINITY);
}

/* The bounds that the sides and the other terms imply for the variable of one term, which has these
 * bounds and that coefficient. They err outwards where huge terms have cancelled. */
static inline Range activity_implied(const Activity *activity, Range sides, Range bounds, double coefficient)
{
    Range term = range_times(bounds, coefficient);
    bool open_lo = term.lo <= -INFINITY, open_up = term.up >= INFINITY;
    double margin = activity_rounding(activity) > PRESOLVE.max_activity_error * fabs(coefficient)
                        ? activity_rounding(activity)
                        : 0.0;
    double rest_lo =
        activity->open_lo > open_lo ? -INFINITY : activity->finite.lo - zero_if(term.lo, open_lo);
    double rest_up = activity->open_up > open_up ? INFINITY : activity->finite.up - zero_if(term.up, open_up);
    return range_over((Range){sides.lo - rest_up - margin, sides.up - rest_lo + margin}, coefficient);
}

#endif

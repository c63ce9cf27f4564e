/* Each row and column on its own. One large number anywhere in a model hides all smaller errors from the
 * three measures; here an error e is set against the sum T of the terms of its own equation, and passes if
 *
 *     e <= min( share * (T + 10 unit),  cap,  finest * min(f, 3e-3 (T + f)) )
 * or  e <= rounding * (T + 1e-4 coarse unit),
 *
 * where f is the finest term of a row, or the gradient of a column: what a change of one unit there moves. */
#ifndef CQP_CORE_VERIFY_ENTRIES_H
#define CQP_CORE_VERIFY_ENTRIES_H

#include "core/verify/optimality.h"
#include "core/verify/units.h"

typedef struct {
    double share;
    double cap; /* for a dual residual, times 1 + the terms of its gradient */
    double finest;
} Margin;

typedef struct {
    bool coarse; /* which Level gives the units */
    Margin primal, dual;
    double rounding;
    double objective; /* the share of the objective that may be in doubt */
    double excused;   /* the most that rounding may add to that share */
} Allowance;

/* The error that is largest beside what is allowed there. */
typedef struct {
    double value, allowed;
    Index place; /* column j, or n + i for row i; or -1 */
} Worst;

typedef struct {
    Worst violation, residual;
    /* With g = multiplier * (value - its side) for each row and column, and r the dual residual,
     *     max(sum of g > 0, -sum of g < 0, |r|'|x|):
     * the gap without the cancelling of its terms. A column counts instead with z + r as its multiplier, if
     * that points at a bound, and its r does not pass or counts for more. */
    Worst objective;
    double rounding;     /* of the objective, as far as it is excused */
    double gap_rounding; /* the same with that of the dual objective */
    double dual_excess;  /* the largest dual residual that is more than the rounding of its terms */
} Entries;

/* For the point that the evaluator has measured last. */
Entries entries_judge(const Evaluator *evaluator, const Units *units, const Allowance *allowance,
                      const Point *point, const Measures *measures);

/* The largest, over the rows, of  T / (|side| + fine unit),  where the unit has no cap. */
double entries_remoteness(const Evaluator *evaluator, const Units *units);

#endif

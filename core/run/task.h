/* All that a method sees. It is a view, and never changes: the driver makes one for each attempt.
 *
 * A method never sets a status. It counts its iterations through stage.h, and offers points and rays through
 * offer.h, which carries them back to the original model and has them verified there:
 *
 *     stage_begin(task, &(Stage){"name", MAX_ITERATIONS, &TABLE});
 *     for (;;) {
 *         stage_log_row(task, cells);
 *         if (looks_converged && offer_solution(task, &point).accepted)
 *             return ERROR_NONE;
 *         offer_estimate(task, &point, error_estimate);
 *         if (stalled || !stage_next_iteration(task))
 *             return ERROR_NONE;
 *         take a step;
 *     }
 *
 * What happens when it gives up is for core/driver/plan.c to say. */
#ifndef CQP_CORE_RUN_TASK_H
#define CQP_CORE_RUN_TASK_H

#include "core/kkt/kkt.h"
#include "core/model/observer.h"
#include "core/model/settings.h"
#include "core/prepare/scaling.h"

typedef struct Run Run; /* see run.h, which is not for methods */

/* What a method may spend:  (fraction + earned * progress^2) * the IPM work.  Each method has its own measure
 * of progress, from 0 to 1. {0} is no limit. */
typedef struct {
    double fraction, earned;
    double most; /* that the IPM work counts as; 0 is no cap */
} Budget;

static inline double budget_allowance(Budget budget, double progress, double ipm_work)
{
    return (budget.fraction + budget.earned * progress * progress) *
           (budget.most > 0.0 && budget.most < ipm_work ? budget.most : ipm_work);
}

typedef struct {
    const Problem *problem; /* no sides cross; n and m may be zero */
    const Scaling *scaling; /* how it was scaled */
    bool presolved;         /* it has other rows and columns than the model */
    KktForm kkt;            /* that its system is to have */
    bool convex;
    const Settings *settings;
    const Point *start; /* for this problem: finite, but not always feasible; or NULL */
    Budget budget;
    const Observer *observer; /* for observer_note; may be NULL */
    Resources resources;
    Run *run;
} Task;

/* A method may give up with ERROR_PIVOT or ERROR_STOPPED. Any other error fails its step. */
typedef Error MethodRun(const Task *task);

/* The system on the problem's A and Q. It is analysed at the first call, and shared by all who ask. */
Error task_kkt(const Task *task, Kkt **kkt);
KktLender task_lender(const Task *task); /* of that system */

/* The IPM work: the estimated work of an interior-point solve, in the unit of LdlSize, with the best order so
 * far; INFINITY if the system is too large to analyse. A better order is sought first if the caller has
 * `spent` clearly more than that takes. */
Error task_ipm_work(const Task *task, double spent, double *work);
double ipm_work_at_least(const Problem *problem); /* without an analysis */
double ipm_work_with(const Problem *problem, const KktSize *size);

/* An empty arena for a method's workspace. Where the solver lives on, it has the arrays of the last solve. */
Arena task_arena(const Task *task);

#endif

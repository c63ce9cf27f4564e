#include "core/methods/ipm/hybrid.h"

#include "core/methods/ipm/arc.h"
#include "core/methods/ipm/predictor_corrector.h"
#include "core/methods/ipm/tuning.h"
#include "core/run/offer.h"

#include <math.h>
#include <stdlib.h>

/* The context starts with the state of the method, so that one pointer serves both. */
typedef struct {
    PredictorCorrector pc;
    bool slow;
} Watch;

static bool sees_slow_tail(void *context, const Ipm *ipm)
{
    Watch *watch = context;
    const Progress *progress = &ipm->iterate.progress;
    const Step *step = &ipm->step;
    bool lags = progress->error < IPM.tail_error && progress->mu > IPM.tail_rate * step->before.mu &&
                smaller(step->lengths.primal, step->lengths.dual) > IPM.tail_step;
    watch->slow = (lags || progress->error <= ipm->task->settings->tol) && arc_is_unsettled(ipm);
    return watch->slow;
}

/* Whether a column with curvature may still be far from its place: the measures show only the square of that
 * distance, and it falls at least like sqrt(mu). */
static bool is_still_moving(const Ipm *ipm)
{
    const Iterate *iterate = &ipm->iterate;
    const Step *step = &ipm->step;
    const Sparse *q = &ipm->task->problem->q;
    if (!step->taken)
        return false;
    double to_come = step->lengths.primal * sqrt(iterate->progress.mu / step->before.mu);
    double settled = IPM.x_accuracy * sqrt(ipm->task->settings->tol / settings_default().tol);
    for (Index j = 0; j < q->cols; j++) {
        double unit = iterate->layout.unit[j];
        if (q->start[j + 1] > q->start[j] &&
            to_come * fabs(step->direction.x[j]) * unit > settled * (1.0 + fabs(iterate->at.x[j]) * unit))
            return true;
    }
    return false;
}

bool hybrid_is_small(const Kkt *kkt)
{
    return kkt_size(kkt)->bytes <= IPM.small_bytes;
}

Error hybrid_run(const Task *task, bool may_pause, IpmPause **pause)
{
    bool quadratic = !problem_is_linear(task->problem);
    Settings defaults = settings_default();
    Watch watch = {0};
    Arc arc;
    IpmMethod first = predictor_corrector_method(&watch.pc), second = arc_method(&arc);
    first.leave = quadratic ? sees_slow_tail : NULL;
    Ipm ipm;
    Error error =
        *pause ? ipm_resume(&ipm, task, &first, *pause)
               : ipm_begin(&ipm, task, &first, task->start, predictor_corrector_start_rule(task->settings));
    free(*pause);
    bool is_small = error || hybrid_is_small(ipm.newton.kkt);
    first.pause_error = !may_pause ? 0.0 : is_small ? IPM.crossover_error : IPM.large_crossover_error;
    first.pause_delay = is_small ? 0 : IPM.large_pause_delay;
    if (!error)
        error = predictor_corrector_init(&watch.pc, &ipm);
    if (!error && quadratic)
        error = arc_init(&arc, &ipm, &defaults);
    if (!error)
        error = ipm_iterate(&ipm, &first);
    if (!error && watch.slow) {
        observer_note(task->observer, NOTE_INFO, "The solution is degenerate; finishing with Puiseux arcs");
        ipm_hand_over(&ipm, &second);
        error = ipm_iterate(&ipm, &second);
    }
    if (!error && quadratic && is_still_moving(&ipm))
        offer_request_polish(task);
    *pause = ipm.pause;
    ipm_free(&ipm);
    return error;
}

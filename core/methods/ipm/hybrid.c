#include "core/methods/ipm/hybrid.h"

#include "core/methods/ipm/arc.h"
#include "core/methods/ipm/predictor_corrector.h"

/* The tail is slow if, below this error, steps this long leave that share of mu. */
static const double TAIL_ERROR = 1e-5, TAIL_STEP = 0.8, TAIL_FALL = 0.03;

/* Starts with the state of the method, so that one pointer is the context of both. */
typedef struct {
    PredictorCorrector pc;
    bool slow;
} Watch;

static bool sees_slow_tail(void *context, Ipm *ipm)
{
    Watch *watch = context;
    const Progress *progress = &ipm->progress;
    bool lags = progress->error < TAIL_ERROR && progress->mu > TAIL_FALL * ipm->previous_mu &&
                smaller(ipm->primal_step, ipm->dual_step) > TAIL_STEP;
    watch->slow = (lags || progress->error <= ipm->task->settings->tol) && arc_is_unsettled(ipm);
    return watch->slow;
}

static Error finish_with_arcs(Ipm *ipm)
{
    Settings settings = settings_default();
    Arc arc;
    IpmMethod method = arc_method(&arc);
    observer_note(ipm->task->observer, NOTE_INFO, "The solution is degenerate; finishing with Puiseux arcs");
    ipm_hand_over(ipm, &method);
    Error error = arc_init(&arc, ipm, &settings);
    return error ? error : ipm_iterate(ipm, &method);
}

Error hybrid_run(Task *task)
{
    Watch watch = {0};
    IpmMethod method = predictor_corrector_method(&watch.pc);
    method.leave = problem_is_linear(task->problem) ? NULL : sees_slow_tail;
    Ipm ipm;
    Error error = ipm_begin(&ipm, task, &method);
    if (!error)
        error = predictor_corrector_init(&watch.pc, &ipm);
    if (!error)
        error = ipm_start(&ipm, NULL, START_RULE_CLOSE);
    if (!error)
        error = ipm_iterate(&ipm, &method);
    if (!error && watch.slow)
        error = finish_with_arcs(&ipm);
    ipm_free(&ipm);
    return error;
}

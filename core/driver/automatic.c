#include "core/driver/automatic.h"

#include "core/driver/nonconvex.h"
#include "core/driver/warm.h"
#include "core/methods/active_set/polish.h"
#include "core/methods/ipm/arc.h"
#include "core/methods/ipm/predictor_corrector.h"
#include "core/run/life.h"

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

static Error run_interior(Task *task)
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

Error automatic_run(Task *task)
{
    if (!task->convex)
        return auto_nonconvex_run(task);
    Error error = task->start ? auto_warm_run(task) : ERROR_NONE;
    return error || task_finished(task) ? error : run_interior(task);
}

/* Each attempt changes what can have spoiled the one before. */
typedef struct {
    const char *what;
    MethodRun *run;
    bool presolve, scaling;
    KktForm kkt;
    StartRule start_rule;
} Attempt;

static const Attempt ATTEMPTS[] = {
    {"on the augmented system, without presolve", predictor_corrector_run, false, true, KKT_AUGMENTED,
     START_RULE_MEHROTRA},
    {"from a far point", arc_run, true, true, KKT_AUTO, START_RULE_FAR},
    {"without scaling", predictor_corrector_run, true, false, KKT_AUTO, START_RULE_MEHROTRA},
};

Error automatic_fall_back(Task *task)
{
    const Settings *given = task->settings;
    Error error = ERROR_NONE;
    for (size_t k = 0; k < sizeof ATTEMPTS / sizeof *ATTEMPTS && !error && !task_finished(task); k++) {
        const Attempt *attempt = &ATTEMPTS[k];
        Settings settings = *given;
        settings.kkt = given->kkt == KKT_AUTO ? attempt->kkt : given->kkt;
        settings.start_rule = attempt->start_rule;
        observer_note(task->observer, NOTE_INFO, "Trying again %s", attempt->what);
        task->settings = &settings;
        error = task_prepare_again(task, given->presolve && attempt->presolve,
                                   given->scaling && attempt->scaling);
        task->start = NULL;
        if (!error)
            error = attempt->run(task);
        if (!error && !task_finished(task))
            error = polish_run(task);
        task->settings = given;
    }
    return error;
}

#include "core/driver/automatic.h"

#include "core/driver/nonconvex.h"
#include "core/driver/warm.h"
#include "core/methods/active_set/polish.h"
#include "core/methods/ipm/arc.h"
#include "core/methods/ipm/hybrid.h"
#include "core/methods/ipm/predictor_corrector.h"
#include "core/run/life.h"

Error automatic_run(Task *task)
{
    if (!task->convex)
        return auto_nonconvex_run(task);
    Error error = task->start ? auto_warm_run(task) : ERROR_NONE;
    return error || task_finished(task) ? error : hybrid_run(task);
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

#include "scripts/papers/study/study.h"

#include "core/run/run.h"

/* Starts with the state of the method, so that one pointer is the context of both. */
typedef struct {
    PredictorCorrector pc;
    const Study *study;
} Watched;

static bool leave(void *context, const Ipm *ipm)
{
    const Study *study = ((const Watched *)context)->study;
    return study->watch(study->context, ipm);
}

static Error iterate(const Study *study, const Task *task)
{
    Watched watched = {.study = study};
    IpmMethod method = predictor_corrector_method(&watched.pc);
    method.leave = leave;
    Ipm ipm;
    Error error = ipm_begin(&ipm, task, &method, NULL, START_RULE_CLOSE);
    if (!error)
        error = predictor_corrector_init(&watched.pc, &ipm);
    if (!error)
        error = ipm_iterate(&ipm, &method);
    ipm_free(&ipm);
    return error;
}

Error study_iterate(const Study *study)
{
    Settings settings = study->settings;
    settings.correctors = 0;
    Run run;
    Prepared prepared = {0};
    run_open(&run, &(RunSetup){.problem = study->original, .convexity = CONVEX, .settings = &settings});
    Error error = run.failure;
    if (!error)
        error =
            prepared_build(&prepared, study->original, (Preparation){.scaling = true}, (Resources){0}, NULL);
    if (!error) {
        run_attach(&run, &prepared, NULL);
        Task task = run_task(&run);
        error = run.failure ? run.failure : iterate(study, &task);
    }
    Solution solution;
    run_close(&run, &solution);
    solution_free(&solution);
    prepared_free(&prepared);
    return error;
}

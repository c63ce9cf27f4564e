#include "core/driver/attempts.h"

void announce(const Run *run, const char *text)
{
    if (!run_is_over(run))
        observer_note(run->setup.observer, NOTE_INFO, "%s", text);
}

void attempt(Run *run, MethodRun *method)
{
    Task task = run_task(run);
    run_attempt(&task, method);
}

void attempt_from(Run *run, MethodRun *method, const Point *start)
{
    Task task = run_task(run);
    task.start = start;
    run_attempt(&task, method);
}

Preparation preparation(const Policy *policy, Preparation allowed)
{
    const Settings *settings = policy->settings;
    return (Preparation){allowed.presolve && settings->presolve && run_is_convex(policy->run),
                         allowed.scaling && settings->scaling,
                         settings->kkt == KKT_AUTO ? allowed.kkt : settings->kkt, allowed.penalties,
                         &policy->run->incumbent.verifier.units.scaling};
}

void prepare(Policy *policy, Preparation allowed, Cache *cache, const Point *start, const Observer *observer)
{
    Run *run = policy->run;
    if (run_is_over(run))
        return;
    run_detach(run);
    prepared_free(&policy->spare);
    Preparation how = preparation(policy, allowed);
    Prepared *prepared = &policy->spare;
    Error error = cache ? cache_prepare(cache, run->original, how, run->setup.resources, observer, &prepared)
                        : prepared_build(prepared, run->original, how, run->setup.resources, observer);
    run_fail(run, error);
    if (!error)
        run_attach(run, prepared, start);
}

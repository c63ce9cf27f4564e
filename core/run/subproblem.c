#include "core/run/subproblem.h"

#include "core/run/run.h"

Error subproblem_solve(const Task *task, const Subproblem *subproblem, Solution *solution)
{
    Settings settings = *subproblem->settings;
    settings.max_iterations = counter_remaining(&task->run->counter);
    Run run;
    Preparation how = {settings.presolve && subproblem->convex, settings.scaling, true, .kkt = settings.kkt};
    Prepared prepared = {0};
    run_open(&run, &(RunSetup){subproblem->problem, subproblem->convex ? CONVEX : NOT_CONVEX, &settings,
                               subproblem->start, .resources = task->resources});
    if (!run_is_over(&run))
        run_fail(&run, prepared_build(&prepared, subproblem->problem, how, task->resources, NULL));
    if (!run_is_over(&run))
        run_fail(&run, run_attach(&run, &prepared, subproblem->start));
    if (!run_is_over(&run)) {
        Task inner = run_task(&run);
        run_fail(&run, run_end_attempt(&run, subproblem->method(&inner)).error);
    }
    if (!run_is_over(&run) && !run_is_solved(&run)) {
        run_settle(&run);
        run_fail(&run, run.attempt.result.error);
    }
    counter_add_inner(&task->run->counter, &run.counter);
    run_close(&run, solution);
    prepared_free(&prepared);
    return solution->error;
}

#include "core/run/subproblem.h"

#include "core/run/run.h"

Error subproblem_solve(const Task *task, const Subproblem *subproblem, Solution *solution)
{
    Settings settings = *subproblem->settings;
    settings.max_iterations = limits_remaining(&task->run->limits);
    Run run;
    Preparation how = {settings.presolve && subproblem->convex, settings.scaling, settings.kkt, true,
                       &run.incumbent.verifier.units.scaling};
    Prepared prepared = {0};
    run_open(&run, &(RunSetup){subproblem->problem, subproblem->convex ? CONVEX : NOT_CONVEX, &settings,
                               subproblem->start, .resources = task->resources});
    if (!run_is_over(&run))
        run_fail(&run, prepared_build(&prepared, subproblem->problem, how, task->resources, NULL));
    if (!run_is_over(&run)) {
        run_attach(&run, &prepared, subproblem->start);
        Task inner = run_task(&run);
        run_attempt(&inner, subproblem->method);
    }
    run_last_resort(&run);
    limits_add_inner(&task->run->limits, &run.limits);
    run_close(&run, solution);
    prepared_free(&prepared);
    return solution->error;
}

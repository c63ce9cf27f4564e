#include "core/driver/warm.h"

#include "core/run/offer.h"

static const Budget BUDGET = {.share = 0.5};

/* The start of an LP with a larger relative residual is from another problem, and shows no active set. */
static const double MAX_RESIDUAL = 0.05;

static Error prepare_whole(const Policy *policy, Warm *warm)
{
    const Run *run = policy->run;
    Preparation how = {.scaling = policy->settings->scaling,
                       .kkt = policy->settings->kkt,
                       .whole = &run->incumbent.verifier.units.scaling};
    if (warm->prepared.problem.c && (how.scaling != warm->prepared.how.scaling || how.kkt != warm->prepared.how.kkt))
        warm_free(warm);
    if (warm->has_matrices) {
        scaling_apply_to_vectors(&warm->prepared.scaling, run->original, &warm->prepared.problem);
        return ERROR_NONE;
    }
    Error error = prepared_build(&warm->prepared, run->original, how, run->setup.resources, NULL);
    if (!error && warm->carried.kkt)
        kkt_refresh(warm->carried.kkt);
    warm->has_matrices = !error;
    return error;
}

static bool is_far_off(const Task *task)
{
    Residuals relative = offer_solution(task, task->start).measures.relative;
    bool has_duals = vector_norm_inf(task->problem->m + task->problem->n, task->start->y) > 0.0;
    return (has_duals ? smaller(larger(relative.primal, relative.dual), relative.gap) : relative.primal) > MAX_RESIDUAL;
}

static void follow_start(Run *run, Warm *warm)
{
    Task task = run_task(run);
    task.budget = BUDGET;
    if (!task.start || run_is_over(run))
        return;
    if (problem_is_linear(task.problem) && is_far_off(&task)) {
        announce(run, "The start is too far off to help; starting afresh");
        return;
    }
    if (!run_is_over(run))
        run_fail(run, resume_run(&task, &warm->carried, warm->cold_work));
    run_do_without_factor(run);
    announce(run, "The start did not lead to a solution within its budget; starting afresh");
}

void warm_start(Policy *policy)
{
    Run *run = policy->run;
    Warm own = {0}, *warm = policy->cache ? &policy->cache->warm : &own;
    if (run_is_over(run))
        return;
    run_fail(run, prepare_whole(policy, warm));
    if (!run->failure) {
        run_attach(run, &warm->prepared, run->setup.start);
        follow_start(run, warm);
        run_detach(run);
    }
    warm_free(&own);
}

void warm_note_cold_work(const Policy *policy)
{
    const Prepared *prepared = policy->run->attached.prepared;
    Task task = run_task(policy->run);
    if (policy->cache && prepared && prepared->kkt)
        policy->cache->warm.cold_work = task_cold_work_with(&task, kkt_size(prepared->kkt));
}

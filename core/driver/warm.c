#include "core/driver/warm.h"

#include "core/run/offer.h"
#include "core/run/stage.h"

/* Following a neighbour's solution may cost as much as a cold solve, and any other start a little. */
static const Budget NEIGHBOUR_BUDGET = {.share = 1.0};
static const Budget STRANGER_BUDGET = {.share = 0.15};

/* A start with a larger relative residual may be from another problem. That of an LP shows no active set. */
static const double MAX_RESIDUAL = 0.05;

static Error prepare_whole(const Policy *policy, Warm *warm)
{
    const Run *run = policy->run;
    Preparation how = preparation(policy, (Preparation){.scaling = true, .kkt = KKT_AUTO});
    if (warm->prepared.problem.c &&
        (how.scaling != warm->prepared.how.scaling || how.kkt != warm->prepared.how.kkt))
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

static void follow(const Task *attached, Budget budget, Carried *carried, double cold_work)
{
    Task task = *attached;
    task.budget = budget;
    if (!run_is_over(task.run))
        run_fail(task.run, resume_run(&task, carried, cold_work));
    run_do_without_factor(task.run);
    announce(task.run, "The start did not lead to a solution within its budget; starting afresh");
}

static void judge_and_follow(const Task *task, Carried *carried, double cold_work)
{
    stage_begin(task, &(Stage){"lagrangian", 0, NULL});
    Residuals relative = offer_solution(task, task->start).measures.relative;
    bool has_duals = vector_norm_inf(task->problem->m + task->problem->n, task->start->y) > 0.0;
    double residual =
        has_duals ? smaller(larger(relative.primal, relative.dual), relative.gap) : relative.primal;
    if (residual > MAX_RESIDUAL && problem_is_linear(task->problem))
        announce(task->run, "The start is too far off to help; starting afresh");
    else
        follow(task, has_duals && residual <= MAX_RESIDUAL ? NEIGHBOUR_BUDGET : STRANGER_BUDGET, carried,
               cold_work);
}

void warm_start_in_sequence(Policy *policy)
{
    Run *run = policy->run;
    Warm *warm = &policy->cache->warm;
    if (run_is_over(run))
        return;
    run_fail(run, prepare_whole(policy, warm));
    if (run->failure)
        return;
    run_attach(run, &warm->prepared, run->setup.start);
    Task task = run_task(run);
    if (task.start && problem_is_linear(task.problem))
        judge_and_follow(&task, &warm->carried, warm->cold_work);
    else if (task.start)
        follow(&task, NEIGHBOUR_BUDGET, &warm->carried, warm->cold_work);
    run_detach(run);
}

Error warm_start_run(const Task *task)
{
    Carried carried = {0};
    if (task->start)
        judge_and_follow(task, &carried, 0.0);
    kkt_free(carried.kkt);
    return ERROR_NONE;
}

void warm_note_cold_work(const Policy *policy)
{
    const Prepared *prepared = policy->run->attached.prepared;
    Task task = run_task(policy->run);
    if (policy->cache && prepared && prepared->kkt)
        policy->cache->warm.cold_work = task_cold_work_with(&task, kkt_size(prepared->kkt));
}

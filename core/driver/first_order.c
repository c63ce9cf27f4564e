#include "core/driver/first_order.h"

#include "core/methods/pdhg/pdhg.h"
#include "core/run/offer.h"

static const Budget TRIAL = {.share = 0.12, .earned = 0.5};

/* The factor is dear if the cold work would pay for DEAR_STEPS steps, and is above DEAR_WORK. Fewer steps
 * would not repay setting them up. */
static const double DEAR_STEPS = 800.0;
static const double DEAR_WORK = 1e8;

const Point *first_order_try(Run *run)
{
    if (run_is_over(run) || run->setup.settings->max_iterations != SETTING_AUTOMATIC)
        return NULL;
    Task task = run_task(run);
    double cold;
    run_fail(run, task_cold_work(&task, 0.0, &cold));
    if (run_is_over(run) || cold < larger(DEAR_STEPS * pdhg_step_cost(task.problem), DEAR_WORK))
        return NULL;
    task.budget = TRIAL;
    run_attempt(&task, pdhg_run);
    return problem_is_linear(task.problem) ? offer_best(&task) : NULL;
}

bool first_order_take_over(Run *run)
{
    if (!run_do_without_factor(run))
        return false;
    announce(run, "The factor does not fit in memory; going on with pdhg");
    Task task = run_task(run);
    attempt_from(run, pdhg_run, offer_best(&task) ? offer_best(&task) : task.start);
    return true;
}

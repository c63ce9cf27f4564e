/* Read it from policy_run, at the end. Each step does nothing once the run is over, so a step is reached only
 * if all before it have given up. */
#include "core/driver/policy.h"

#include "core/driver/diagnosis.h"
#include "core/driver/first_order.h"
#include "core/driver/linear.h"
#include "core/driver/multistart.h"
#include "core/driver/warm.h"
#include "core/methods/active_set/crossover.h"
#include "core/methods/active_set/polish.h"
#include "core/methods/active_set/working_set/working_set.h"
#include "core/methods/ipm/arc.h"
#include "core/methods/ipm/hybrid.h"
#include "core/methods/ipm/predictor_corrector.h"
#include "core/methods/nonconvex/trust_region.h"
#include "core/run/offer.h"
#include "core/run/stage.h"

#include <stdio.h>

/* From a start, changing one constraint at a time is the quicker way up to this many rows and columns. */
enum {
    WORKING_SET_SIZE = 2000
};

static const Preparation FULL_PREPARATION = {
    .presolve = true, .scaling = true, .kkt = KKT_AUTO, .penalties = true};
static const Preparation WITHOUT_PRESOLVE = {
    .presolve = false, .scaling = true, .kkt = KKT_AUTO, .penalties = true};

/* The retries of `auto`. Each changes what can have spoiled the attempts before it. */
typedef struct {
    const char *what;
    MethodRun *method;
    Preparation allowed;
    StartRule start_rule;
} Retry;

static const Retry RETRIES[] = {
    {"in extended precision, without presolve",
     predictor_corrector_run,
     {.scaling = true, .kkt = KKT_EXTENDED},
     START_RULE_MEHROTRA},
    {"from a far point", arc_run, {.presolve = true, .scaling = true, .kkt = KKT_AUTO}, START_RULE_FAR},
};

static void refuse_unless_fit(const Policy *policy)
{
    Run *run = policy->run;
    char why[MESSAGE_SIZE];
    if (policy->method->linear && !problem_is_linear(run->original)) {
        run_refuse(run, "the objective is quadratic, and method simplex needs a linear one; use auto, or "
                        "working-set for a method of the same kind");
    } else if (run_is_convex(run)) {
        return;
    } else if (!policy->settings->nonconvex) {
        run_refuse(run, "the objective is not convex (not concave, when maximising); --nonconvex accepts a "
                        "local solution");
    } else if (!policy->method->local) {
        snprintf(why, sizeof why,
                 "the objective is not convex, and method %s needs a convex one; use auto, trust-region, "
                 "working-set, newton-barrier or newton-affine",
                 policy->method->name);
        run_refuse(run, why);
    }
}

/* A method that the user named, from the user's start, and from its own if that stalls it. */
static void attempt_named(const Policy *policy)
{
    Run *run = policy->run;
    attempt(run, policy->method->run);
    if (policy->method->needs_interior && run_task(run).start && !run->limits.stage_reached) {
        announce(run, "The start led to a stall; starting afresh");
        attempt_from(run, policy->method->run, NULL);
    }
}

static void attempt_interior(Policy *policy, const Point *start)
{
    attempt_from(policy->run, hybrid_run, start);
    if (problem_is_linear(policy->run->original))
        linear_from_near_point(policy);
}

/* `auto` on a convex problem. */
static void attempt_convex(Policy *policy)
{
    Run *run = policy->run;
    if (!policy->cache)
        attempt(run, warm_start_run);
    const Point *start = first_order_try(run);
    if (start) {
        attempt_interior(policy, start);
        announce(run, "The point of pdhg led to a stall; starting afresh");
    }
    attempt_interior(policy, NULL);
    warm_note_cold_work(policy);
    if (run->doubts_values) {
        run_resume(run);
        attempt(run, polish_values_run);
    }
}

/* `auto` on any other. It has the form of a method, since multistart runs it again from each start. */
static Error attempt_local(const Task *task)
{
    Run *run = task->run;
    if (task->start && task->problem->n + task->problem->m <= WORKING_SET_SIZE)
        attempt(run, working_set_run);
    attempt(run, trust_region_run);
    if (offer_best(task))
        attempt_from(run, working_set_run, offer_best(task));
    return ERROR_NONE;
}

static void attempt_first(Policy *policy)
{
    Run *run = policy->run;
    MethodRun *named = policy->method->run;
    if (!run_is_convex(run)) {
        attempt(run, named ? named : attempt_local);
        multistart_run(run, named ? named : attempt_local);
    } else if (named) {
        attempt_named(policy);
    } else {
        attempt_convex(policy);
    }
}

/* A ray of descent needs a feasible point, and the least one rounds best. */
static void seek_certificate(Run *run)
{
    if (run_is_over(run))
        return;
    announce(run, "Looking for a certificate of infeasibility or unboundedness");
    bool had_descent = run->incumbent.has_descent;
    if (had_descent)
        attempt(run, diagnose_by_least_point);
    attempt(run, diagnose_by_violations);
    if (!had_descent && run->incumbent.has_descent)
        attempt(run, diagnose_by_least_point);
}

static void retry_automatic(Policy *policy)
{
    Run *run = policy->run;
    for (size_t k = 0; k < sizeof RETRIES / sizeof *RETRIES && !run_is_over(run); k++) {
        const Retry *retry = &RETRIES[k];
        observer_note(run->setup.observer, NOTE_INFO, "Trying again %s", retry->what);
        prepare(policy, retry->allowed, NULL, NULL, run->setup.observer);
        Settings settings = *policy->settings;
        settings.start_rule = retry->start_rule;
        Task task = run_task(run);
        task.settings = &settings;
        run_attempt(&task, retry->method);
        attempt(run, polish_run);
    }
}

static void retry_named(Policy *policy)
{
    Run *run = policy->run;
    if (run->limits.stage_reached)
        return;
    announce(run, "Trying again in extended precision, without presolve");
    prepare(policy, RETRIES[0].allowed, NULL, run->setup.start, run->setup.observer);
    attempt_named(policy);
    attempt(run, polish_run);
}

/* After the first methods have given up. */
static void recover(Policy *policy)
{
    Run *run = policy->run;
    bool automatic = !policy->method->run, convex = run_is_convex(run);
    attempt(run, polish_run);
    run_measure_candidate(run);
    bool close = run->incumbent.is_close;
    if (!close)
        seek_certificate(run);
    if (automatic && problem_is_linear(run->original))
        linear_after_stall(policy);
    if (convex && automatic)
        retry_automatic(policy);
    else if (convex && !policy->method->linear)
        retry_named(policy);
    if (close)
        seek_certificate(run);
}

/* On the whole model, from its solution. The working-set method ends with exact sides by itself. */
static void cross_over_quadratic(Policy *policy)
{
    Run *run = policy->run;
    const Solution *solution = &run->incumbent.solution;
    if (!run_is_solved(run) || solution->side)
        return;
    run_resume(run);
    prepare(policy, WITHOUT_PRESOLVE, policy->cache, &solution->point, NULL);
    attempt(run, crossover_run);
    if (!solution->side) {
        run_resume(run);
        attempt(run, working_set_run);
    }
    if (!solution->side && !run->failure)
        observer_note(run->setup.observer, NOTE_WARNING,
                      "the crossover did not finish; the solution is optimal, but not exactly complementary");
}

/* For `auto` on a convex problem, before anything is prepared. */
static void use_start(Policy *policy)
{
    Run *run = policy->run;
    if (run->setup.basis && problem_is_linear(run->original)) {
        linear_from_basis(policy);
    } else if (run->setup.start && !run->failure) {
        if (!policy->settings->crossover)
            run_offer_start(run);
        if (run_is_solved(run))
            observer_note(run->setup.observer, NOTE_INFO, "The start is still optimal");
        if (policy->cache)
            warm_start_in_sequence(policy);
    }
}

void policy_run(Run *run, Cache *cache)
{
    const Settings *settings = run->setup.settings;
    Policy policy = {
        .run = run, .settings = settings, .method = method_named(settings->method), .cache = cache};
    bool automatic = !policy.method->run, convex = run_is_convex(run),
         linear = problem_is_linear(run->original);

    refuse_unless_fit(&policy);
    if (automatic && convex)
        use_start(&policy);
    if (policy.method->linear) {
        linear_by_simplex(&policy);
    } else {
        prepare(&policy, FULL_PREPARATION, cache,
                linear && automatic && run->setup.basis ? NULL : run->setup.start, run->setup.observer);
        if (automatic && linear)
            linear_try_simplex_first(&policy);
        attempt_first(&policy);
    }
    policy.has_no_factor = automatic ? convex && (first_order_take_over(run) || run_lacks_room(run))
                                     : policy.method->factors_nothing;
    run_accept_close(run);
    if (!policy.has_no_factor)
        recover(&policy);
    run_last_resort(run);
    if (linear)
        linear_finish(&policy);
    else if (settings->crossover)
        cross_over_quadratic(&policy);
    if (!linear && run_is_solved(run) && (settings->basis || settings->ranges))
        observer_note(run->setup.observer, NOTE_WARNING, "the objective is quadratic, and only an LP has %s",
                      settings->ranges ? "ranges" : "a basis");

    run_detach(run);
    prepared_free(&policy.spare);
}

/* Read it from policy_run, at the end. Each step does nothing once the run is over, so a step is reached only
 * if all before it have given up. */
#include "core/driver/policy.h"

#include "core/driver/diagnosis.h"
#include "core/driver/methods.h"
#include "core/driver/multistart.h"
#include "core/driver/warm.h"
#include "core/methods/active_set/crossover/crossover.h"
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
    {"without scaling", predictor_corrector_run, {.presolve = true, .kkt = KKT_AUTO}, START_RULE_MEHROTRA},
};

typedef struct {
    Run *run;
    const Settings *settings;
    const Method *method;
    Cache *cache;   /* may be NULL */
    Prepared spare; /* for whatever is not kept */
} Policy;

static void note(const Run *run, const char *text)
{
    if (!run_is_over(run))
        observer_note(run->setup.observer, NOTE_INFO, "%s", text);
}

static void attempt(Run *run, MethodRun *method)
{
    Task task = run_task(run);
    run_attempt(&task, method);
}

static void attempt_from(Run *run, MethodRun *method, const Point *start)
{
    Task task = run_task(run);
    task.start = start;
    run_attempt(&task, method);
}

/* What the settings ask for, within what is allowed. */
static Preparation preparation(const Policy *policy, Preparation allowed)
{
    const Settings *settings = policy->settings;
    return (Preparation){allowed.presolve && settings->presolve && run_is_convex(policy->run),
                         allowed.scaling && settings->scaling,
                         settings->kkt == KKT_AUTO ? allowed.kkt : settings->kkt, allowed.penalties,
                         &policy->run->incumbent.verifier.units.scaling};
}

/* Prepares the model afresh, in the cache if there is one, and attaches it. */
static void prepare(Policy *policy, Preparation allowed, Cache *cache, const Point *start,
                    const Observer *observer)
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

static void refuse_unless_fit(const Policy *policy)
{
    Run *run = policy->run;
    char why[MESSAGE_SIZE];
    if (run_is_convex(run))
        return;
    if (!policy->settings->nonconvex) {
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
        note(run, "The start led to a stall; starting afresh");
        attempt_from(run, policy->method->run, NULL);
    }
}

/* `auto` on a convex problem. */
static void attempt_convex(Run *run)
{
    if (run_task(run).start)
        attempt(run, warm_start_run);
    attempt(run, hybrid_run);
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

static void attempt_first(const Policy *policy)
{
    Run *run = policy->run;
    MethodRun *named = policy->method->run;
    if (!run_is_convex(run)) {
        attempt(run, named ? named : attempt_local);
        multistart_run(run, named ? named : attempt_local);
    } else if (named) {
        attempt_named(policy);
    } else {
        attempt_convex(run);
    }
}

/* A ray of descent needs a feasible point, and the least one rounds best. */
static void seek_certificate(Run *run)
{
    if (run_is_over(run))
        return;
    note(run, "Looking for a certificate of infeasibility or unboundedness");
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
    note(run, "Trying again in extended precision, without presolve");
    prepare(policy, RETRIES[0].allowed, NULL, run->setup.start, run->setup.observer);
    attempt_named(policy);
    attempt(run, polish_run);
}

/* On the whole model, from its solution. The working-set method ends with exact sides on a QP by itself. */
static void cross_over(Policy *policy)
{
    Run *run = policy->run;
    const Solution *solution = &run->incumbent.solution;
    bool linear = problem_is_linear(run->original);
    if (!run_is_solved(run) || (solution->side && !linear))
        return;
    run_resume(run);
    prepare(policy, WITHOUT_PRESOLVE, policy->cache, &solution->point, NULL);
    attempt(run, crossover_run);
    if (!solution->side && !linear) {
        run_resume(run);
        attempt(run, working_set_run);
    }
    if (!solution->side && !run->failure)
        observer_note(run->setup.observer, NOTE_WARNING,
                      "the crossover did not finish; the solution is optimal, but not exactly complementary");
}

void policy_run(Run *run, Cache *cache)
{
    const Settings *settings = run->setup.settings;
    Policy policy = {
        .run = run, .settings = settings, .method = method_named(settings->method), .cache = cache};
    bool automatic = !policy.method->run, convex = run_is_convex(run);

    refuse_unless_fit(&policy);
    if (automatic && convex && run->setup.start && !settings->crossover && !run->failure) {
        run_offer_start(run);
        if (run_is_solved(run))
            observer_note(run->setup.observer, NOTE_INFO, "The start is still optimal");
    }
    prepare(&policy, FULL_PREPARATION, cache, run->setup.start, run->setup.observer);
    attempt_first(&policy);
    run_accept_close(run);
    attempt(run, polish_run);
    run_measure_candidate(run);
    bool close = run->incumbent.is_close;
    if (!close)
        seek_certificate(run);
    if (convex && automatic)
        retry_automatic(&policy);
    else if (convex)
        retry_named(&policy);
    if (close)
        seek_certificate(run);
    run_last_resort(run);
    if (settings->crossover)
        cross_over(&policy);

    run_detach(run);
    prepared_free(&policy.spare);
}

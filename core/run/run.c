#include "core/run/run.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* Once a point holds to reduced accuracy, a better one is sought for  max(GRACE / iteration cost, MIN_GRACE)
 * iterations. */
static const double GRACE = 1e8;
enum {
    MIN_GRACE = 2,
    SOLVES_PER_ITERATION = 8
};

/* A start with a residual of so many tolerances is not worth verifying. */
static const double PLAIN_FAILURE = 1e4;

/* Adds to the message. */
static void say(Solution *solution, const char *text)
{
    size_t used = strlen(solution->message);
    snprintf(solution->message + used, sizeof solution->message - used, "%s%s", used > 0 ? "; " : "", text);
}

void run_open(Run *run, const RunSetup *setup)
{
    const Problem *problem = setup->problem;
    const Settings *settings = setup->settings;
    *run = (Run){.setup = *setup,
                 .original = problem,
                 .counter = {.max_iterations = settings->max_iterations},
                 .method = settings->method,
                 .arena = {.store = setup->store}};
    run_begin_attempt(run, LIMIT_USERS);
    run_fail(run, incumbent_init(&run->incumbent,
                                 &(CurvatureTest){problem, setup->convexity, settings->tol, setup->resources},
                                 settings->abs_tol, &run->arena));
    run->refiner = (RayRefiner){&run->incumbent.verifier, &run->units.scaling, .resources = setup->resources};
    run->trial_ray = arena_unset(&run->arena, problem->n, sizeof(double));
    run->trial = point_in(&run->arena, problem->m, problem->n);
    if (run->arena.failed)
        run_fail(run, ERROR_MEMORY);
    if (!run->failure && problem_find_crossed_sides(problem) >= 0 &&
        incumbent_try_infeasible(&run->incumbent, &run->trial, run->method, &run->failure))
        say(&run->incumbent.solution, "a lower side lies above its upper side");
}

const Units *run_units(Run *run)
{
    if (!run->units.scaling.col)
        run_fail(run,
                 units_init(&run->units, run->original, run->setup.scaling, run->setup.resources.deadline));
    return run->units.scaling.col ? &run->units : NULL;
}

bool run_is_solved(const Run *run)
{
    Status status = run->incumbent.solution.status;
    return status == STATUS_OPTIMAL || status == STATUS_LOCAL_OPTIMAL;
}

bool run_is_over(const Run *run)
{
    Status status = run->incumbent.solution.status;
    return run->failure || run->refusal[0] || status == STATUS_INFEASIBLE || status == STATUS_UNBOUNDED ||
           run->counter.reached || deadline_reached(run->setup.resources.deadline);
}

void run_fail(Run *run, Error error)
{
    if (!run->failure && error != ERROR_STOPPED)
        run->failure = error;
}

void run_refuse(Run *run, const char *why)
{
    snprintf(run->refusal, sizeof run->refusal, "%s", why);
}

Error run_attach(Run *run, Prepared *prepared, const Point *start)
{
    Attached *attached = &run->attached;
    *attached = (Attached){.prepared = prepared, .arena = {.store = run->setup.store}};
    attached->candidate.point = point_in(&attached->arena, prepared->problem.m, prepared->problem.n);
    attached->curvature =
        arena_doubles(&attached->arena, run->setup.convexity == CONVEX ? 0 : prepared->problem.n);
    return run_set_start(run, start);
}

Error run_set_start(Run *run, const Point *start)
{
    Attached *attached = &run->attached;
    const Problem *problem = &attached->prepared->problem;
    if (start && !attached->start.x)
        attached->start = point_in(&attached->arena, problem->m, problem->n);
    if (attached->arena.failed)
        return ERROR_MEMORY;
    if (start) {
        point_copy(&run->trial, start);
        prepared_reduce_point(attached->prepared, &run->trial, &attached->start);
    }
    attached->has_start = start && point_is_finite(&attached->start);
    return ERROR_NONE;
}

void run_detach(Run *run)
{
    run_measure_candidate(run);
    arena_free(&run->attached.arena);
    run->attached = (Attached){0};
}

Task run_task(Run *run)
{
    const Prepared *prepared = run->attached.prepared;
    return (Task){.problem = prepared ? &prepared->problem : run->original,
                  .scaling = prepared ? &prepared->scaling : NULL,
                  .presolved = prepared && prepared->presolve,
                  .convex = run_is_convex(run),
                  .kkt = prepared ? prepared->how.kkt : KKT_AUTO,
                  .settings = run->setup.settings,
                  .start = run->attached.has_start ? &run->attached.start : NULL,
                  .observer = run->setup.observer,
                  .resources = run->setup.resources,
                  .run = run};
}

void run_begin_attempt(Run *run, LimitRule rule)
{
    run->attempt = (RunAttempt){.result = {.ending = ENDING_STALLED, .iterations = -run->counter.iterations}};
    run->counter.rule = rule;
}

static void fail_attempt(Run *run, Error error)
{
    if (error == ERROR_NONE || error == ERROR_PIVOT || error == ERROR_STOPPED || run->attempt.result.error)
        return;
    run->attempt.result.error = error;
    run->attempt.is_over = true;
}

static bool has_lost_trial(const Run *run)
{
    const Counter *counter = &run->counter;
    return counter->rule == LIMIT_TRIAL &&
           (counter_is_past_limit(counter) ||
            !(run_is_solved(run) || run_is_over(run) || counter_grace_is_over(counter)));
}

MethodResult run_end_attempt(Run *run, Error error)
{
    fail_attempt(run, error);
    MethodResult result = run->attempt.result;
    if (has_lost_trial(run)) {
        counter_add_pivots(&run->counter, -(result.iterations + run->counter.iterations));
        result.ending = ENDING_LIMIT;
    }
    result.iterations += run->counter.iterations;
    if (result.error)
        result.ending = ENDING_FAILED;
    else if (result.ending == ENDING_STALLED && (run->counter.stage_reached || run_is_over(run)))
        result.ending = ENDING_LIMIT;
    return result;
}

bool run_attempt_is_over(const Run *run)
{
    return run->attempt.is_over || run_is_over(run) ||
           (!run_is_solved(run) && counter_grace_is_over(&run->counter));
}

static void begin_grace(Run *run)
{
    const Prepared *prepared = run->attached.prepared;
    double cost = run->counter.iteration_cost;
    if (cost == 0.0 && prepared && prepared->kkt) {
        const LdlSize *size = &kkt_size(prepared->kkt)->ldl;
        cost = size->factor_cost + SOLVES_PER_ITERATION * size->solve_cost + 1.0;
    }
    if (cost > 0.0)
        run->counter.grace_end = run->counter.iterations + (long)larger(GRACE / cost, MIN_GRACE);
}

/* Returns `holds`, which ends the attempt in this way. */
static bool record_claim(Run *run, bool holds, Ending ending)
{
    fail_attempt(run, run->refiner.error);
    run->refiner.error = ERROR_NONE;
    if (holds)
        run->attempt.result.ending = ending;
    return holds;
}

/* A saddle of an objective that passed for convex refuses the run. */
static bool record_finding(Run *run, Finding finding)
{
    fail_attempt(run, finding.error);
    if (run->incumbent.has_reduced_accuracy && run->counter.grace_end == 0)
        begin_grace(run);
    if (finding.is_saddle && run_is_convex(run))
        run_refuse(run, "the objective is not convex (not concave, when maximising): the method ended at a "
                        "saddle point; --nonconvex accepts a local solution");
    return record_claim(run, finding.holds, ENDING_CONVERGED);
}

Finding run_take_verdict(Run *run, const Verdict *verdict)
{
    if (counter_is_past_limit(&run->counter)) {
        Finding finding = incumbent_consider(&run->incumbent, &run->trial, verdict, run->method);
        run->attempt.is_over |= finding.holds;
        finding.holds = false;
        return finding;
    }
    Finding finding = incumbent_try_solution(&run->incumbent, &run->trial, verdict, run->method);
    record_finding(run, finding);
    return finding;
}

Finding run_check_solution(Run *run)
{
    Verdict verdict = incumbent_verify(&run->incumbent, &run->trial);
    return run_take_verdict(run, &verdict);
}

static void consider_trial(Run *run)
{
    Verdict verdict = incumbent_verify(&run->incumbent, &run->trial);
    incumbent_consider(&run->incumbent, &run->trial, &verdict, run->method);
}

static bool may_claim_ray(Run *run)
{
    return !run->attempt.result.error && !counter_is_past_limit(&run->counter) && run_units(run);
}

bool run_check_farkas_ray(Run *run)
{
    bool holds = may_claim_ray(run) && ray_refine_farkas(&run->refiner, &run->trial) &&
                 incumbent_try_infeasible(&run->incumbent, &run->trial, run->method, &run->refiner.error);
    return record_claim(run, holds, ENDING_INFEASIBLE);
}

bool run_check_descent_ray(Run *run)
{
    bool holds = may_claim_ray(run) && ray_refine_descent(&run->refiner, NULL, run->trial_ray) &&
                 incumbent_try_descent(&run->incumbent, run->trial_ray);
    return record_claim(run, holds, run->attempt.result.ending);
}

bool run_check_unbounded(Run *run, double *ray, bool least)
{
    bool holds = may_claim_ray(run) &&
                 (ray == run->incumbent.descent || ray_refine_descent(&run->refiner, run->trial.x, ray)) &&
                 incumbent_try_unbounded(&run->incumbent, &run->trial, ray, least, run->method);
    return record_claim(run, holds, ENDING_UNBOUNDED);
}

void run_measure_candidate(Run *run)
{
    Candidate *candidate = &run->attached.candidate;
    if (candidate->state != CANDIDATE_ESTIMATED || run_is_solved(run))
        return;
    prepared_restore_point(run->attached.prepared, &candidate->point, &run->trial);
    consider_trial(run);
    candidate->state = CANDIDATE_MEASURED;
}

/* Where the reduced cost of a column outweighs its distance from the bound, it becomes the multiplier. False
 * as soon as a dual equation plainly fails. */
static bool renew_bound_multipliers(const Problem *problem, double tol, Point *point)
{
    for (Index j = 0; j < problem->n; j++) {
        double qx = sparse_column_dot(&problem->q, j, point->x),
               aty = sparse_column_dot(&problem->a, j, point->y);
        double cost = problem->c[j] + qx - aty;
        if (fabs(point->x[j] - (cost > 0.0 ? problem->col_lo[j] : problem->col_up[j])) < fabs(cost))
            point->z[j] = cost;
        if (fabs(cost - point->z[j]) >
            PLAIN_FAILURE * tol * (1.0 + fabs(problem->c[j]) + fabs(qx) + fabs(aty)))
            return false;
    }
    return true;
}

void run_check_start(Run *run)
{
    point_copy(&run->trial, run->setup.start);
    if (renew_bound_multipliers(run->original, run->setup.settings->tol, &run->trial))
        run_check_solution(run);
}

void run_settle(Run *run)
{
    Incumbent *incumbent = &run->incumbent;
    run_measure_candidate(run);
    if (record_finding(run, incumbent_settle(incumbent)))
        say(&incumbent->solution,
            "solved to reduced accuracy: the point meets the tolerance with little to spare");
    else if (record_claim(run, incumbent_settle_infeasible(incumbent), ENDING_INFEASIBLE))
        say(&incumbent->solution, "the ray proves it with little to spare, and is accepted as a last resort");
}

/* A run that ends before any method offers a point reports the start, or the point of the bounds nearest 0.
 */
static void consider_first_guess(Run *run)
{
    point_clear(&run->trial);
    if (run->setup.start)
        point_copy(&run->trial, run->setup.start);
    consider_trial(run);
}

/* Sets the status of a run that ends without a claim. */
static void explain_stop(const Run *run, Solution *solution)
{
    const Deadline *deadline = run->setup.resources.deadline;
    const char *why = "the method stalled short of the tolerance";
    if (deadline_interrupted(deadline)) {
        solution->status = STATUS_INTERRUPTED;
        why = "the solve was interrupted";
    } else if (deadline_reached(deadline)) {
        solution->status = STATUS_TIME_LIMIT;
        why = "the time limit was reached";
    } else if (run->counter.reached ||
               (run->counter.stage_reached && run->counter.max_iterations == SETTING_AUTOMATIC)) {
        solution->status = STATUS_ITERATION_LIMIT;
        why = "the iteration limit was reached";
    }
    snprintf(solution->message, sizeof solution->message, "%s; the best point is reported", why);
}

void run_close(Run *run, Solution *solution)
{
    run_detach(run);
    if (run->failure) {
        *solution = solution_of_error(run->failure, run->setup.settings->method);
        if (run->failure == ERROR_NO_ROOM && run->unfit.bytes > 0.0)
            snprintf(solution->message, sizeof solution->message,
                     "out of memory: the factor has at least %.0f nonzeros, so the solve needs %.0f MB, of "
                     "%.0f MB; "
                     "method pdhg needs no factor",
                     run->unfit.ldl.entries, run->unfit.bytes / MEGABYTE, run->room / MEGABYTE);
    } else if (run->refusal[0]) {
        *solution = (Solution){.status = STATUS_UNSUPPORTED, .method = run->setup.settings->method};
        say(solution, run->refusal);
    } else {
        if (!run->incumbent.has_point)
            consider_first_guess(run);
        *solution = run->incumbent.solution;
        run->incumbent.solution = (Solution){0};
    }
    if (solution->status == STATUS_INACCURATE)
        explain_stop(run, solution);
    if (solution->status == STATUS_LOCAL_OPTIMAL)
        say(solution,
            run_is_convex(run)
                ? "the objective is convex only up to rounding: this is a local solution, and a better one "
                  "may exist"
                : "the objective is not convex: this is a local solution, and a better one may exist");
    solution->iterations = run->counter.iterations;
    solution->analyses = run->analyses;
    incumbent_free(&run->incumbent);
    ray_refiner_free(&run->refiner);
    units_free(&run->units);
    arena_free(&run->arena);
}

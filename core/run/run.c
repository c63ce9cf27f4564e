#include "core/run/run.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* Looking harder at a close point may take iterations of this modelled cost, and at least so many. */
static const double PATIENCE = 1e8;
static const double MIN_PATIENCE = 2.0;
static const double SOLVES_PER_ITERATION = 8.0;

/* The modelled cost of an interior-point solve:
 *     ordering + COLD_ITERATIONS * iteration,
 *     iteration = factorization + COLD_SOLVES * solve + 2 products + VECTOR_COST * (n + m). */
static const double COLD_ITERATIONS = 10.0;
static const double COLD_SOLVES = 3.0;
static const double VECTOR_COST = 40.0;

/* A better order may cut that tenfold. It is worth knowing once this many times its cost has been spent. */
static const double REORDERING_RENT = 2.0;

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
                 .limits = {.max_iterations = settings->max_iterations},
                 .method = settings->method,
                 .arena = {.store = setup->store}};
    run_fail(run, verifier_init(&run->incumbent.verifier, problem,
                                (Tolerances){settings->tol, settings->abs_tol, 0.0}, setup->convexity,
                                setup->resources, &(VerifierMemory){setup->store, setup->scaling}));
    run_fail(run, incumbent_init(&run->incumbent));
    run->trial_ray = arena_unset(&run->arena, problem->n, sizeof(double));
    run->basis = arena_unset(&run->arena, (size_t)problem->n + problem->m, 1);
    run->trial = point_in(&run->arena, problem->m, problem->n);
    if (run->arena.failed)
        run_fail(run, ERROR_MEMORY);
    if (!run->failure && problem_find_crossed_sides(problem) >= 0 &&
        incumbent_try_infeasible(&run->incumbent, &run->trial, run->method).holds)
        say(&run->incumbent.solution, "a lower side lies above its upper side");
}

bool run_is_solved(const Run *run)
{
    Status status = run->incumbent.solution.status;
    return status == STATUS_OPTIMAL || status == STATUS_LOCAL_OPTIMAL;
}

/* For any other reason than that looking harder has cost enough. */
static bool has_ended(const Run *run)
{
    bool answered =
        run_is_solved(run) ? !run->seeks_better : status_is_proven(run->incumbent.solution.status);
    return run->failure || answered || run->refusal[0] || run->limits.reached ||
           deadline_reached(run->setup.resources.deadline);
}

bool run_is_over(const Run *run)
{
    return has_ended(run) || (!run_is_solved(run) && limits_patience_is_over(&run->limits));
}

/* Once a point is close. */
static void set_patience(Run *run)
{
    const Prepared *prepared = run->attached.prepared;
    double cost = run->limits.iteration_cost;
    if (cost == 0.0 && prepared && prepared->kkt) {
        const LdlSize *size = &kkt_size(prepared->kkt)->ldl;
        cost = size->factor_cost + SOLVES_PER_ITERATION * size->solve_cost + 1.0;
    }
    if (run->incumbent.is_close && run->limits.patience_end == 0 && cost > 0.0)
        run->limits.patience_end = run->limits.iterations + (long)larger(PATIENCE / cost, MIN_PATIENCE);
}

void run_fail(Run *run, Error error)
{
    if (!run->failure && error != ERROR_PIVOT && error != ERROR_STOPPED)
        run->failure = error;
}

bool run_do_without_factor(Run *run)
{
    if (run->failure != ERROR_NO_ROOM && run->failure != ERROR_TOO_LARGE)
        return false;
    run->failure = ERROR_NONE;
    return true;
}

bool run_lacks_room(const Run *run)
{
    const Prepared *prepared = run->attached.prepared;
    return run->attached.is_too_large ||
           (prepared && prepared->kkt && !prepared->is_allocated && !kkt_fits(prepared->kkt));
}

bool run_heed(Run *run, Verdict verdict)
{
    run_fail(run, verdict.error);
    set_patience(run);
    if (verdict.second_order == SECOND_ORDER_FAILS && run_is_convex(run))
        run_refuse(run, "the objective is not convex (not concave, when maximising): the method ended at a "
                        "saddle point; --nonconvex accepts a local solution");
    return verdict.holds;
}

void run_refuse(Run *run, const char *why)
{
    snprintf(run->refusal, sizeof run->refusal, "%s", why);
}

void run_resume(Run *run)
{
    run->seeks_better = true;
}

void run_rest(Run *run)
{
    run->seeks_better = false;
}

void run_attach(Run *run, Prepared *prepared, const Point *start)
{
    Attached *attached = &run->attached;
    Index m = prepared->problem.m, n = prepared->problem.n;
    *attached = (Attached){.prepared = prepared, .arena = {.store = run->setup.store}};
    attached->candidate.point = point_in(&attached->arena, m, n);
    attached->curvature = arena_doubles(&attached->arena, run_is_convex(run) ? 0 : n);
    Point reduced = start ? point_in(&attached->arena, m, n) : (Point){0};
    if (attached->arena.failed)
        run_fail(run, ERROR_MEMORY);
    if (!start || run->failure)
        return;
    point_copy(&run->trial, start);
    prepared_reduce_point(prepared, &run->trial, &reduced);
    if (point_is_finite(&reduced))
        attached->start = reduced;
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
    return (Task){.problem = prepared ? &prepared->problem : NULL,
                  .scaling = prepared ? &prepared->scaling : NULL,
                  .presolved = prepared && prepared->presolve,
                  .kkt = prepared ? prepared->how.kkt : KKT_AUTO,
                  .convex = run_is_convex(run),
                  .value_unit = run->incumbent.verifier.units.fine.value,
                  .cost_unit = run->incumbent.verifier.units.fine.cost,
                  .settings = run->setup.settings,
                  .start = run->attached.start.x ? &run->attached.start : NULL,
                  .observer = run->setup.observer,
                  .resources = run->setup.resources,
                  .run = run};
}

static Error analyse(const Task *task)
{
    Prepared *prepared = task->run->attached.prepared;
    Attached *attached = &task->run->attached;
    if (prepared->kkt || attached->is_too_large)
        return prepared->kkt ? ERROR_NONE : ERROR_TOO_LARGE;
    task->run->analyses++;
    Error error = prepared_analyse(prepared, task->resources);
    attached->is_too_large = error == ERROR_TOO_LARGE;
    return error;
}

Error task_kkt(const Task *task, Kkt **kkt)
{
    Run *run = task->run;
    Prepared *prepared = run->attached.prepared;
    Error error = analyse(task);
    if (!error)
        error = prepared_allocate(prepared, task->observer);
    if (error == ERROR_NO_ROOM) {
        run->unfit = *kkt_size(prepared->kkt);
        run->room = kkt_room(prepared->kkt);
    }
    if (error) {
        kkt_free(prepared->kkt);
        prepared->kkt = NULL;
    }
    *kkt = prepared->kkt;
    return error;
}

static Error lend_whole(const void *task, Kkt **whole)
{
    return task_kkt(task, whole);
}

KktLender task_lender(const Task *task)
{
    return (KktLender){lend_whole, task};
}

double task_least_cold_work(const Task *task)
{
    return COLD_ITERATIONS * VECTOR_COST * (task->problem->n + task->problem->m);
}

double task_cold_work_with(const Task *task, const KktSize *size)
{
    double iteration = size->ldl.factor_cost + COLD_SOLVES * size->ldl.solve_cost + 2.0 * size->refine_cost;
    return size->ldl.ordering_cost + COLD_ITERATIONS * iteration + task_least_cold_work(task);
}

Error task_cold_work(const Task *task, double spent, double *work)
{
    const Prepared *prepared = task->run->attached.prepared;
    if (prepared->released.bytes > 0.0) {
        *work = task_cold_work_with(task, &prepared->released);
        return ERROR_NONE;
    }
    Error error = analyse(task);
    if (!error && spent > REORDERING_RENT * kkt_size(prepared->kkt)->ldl.reordering_cost)
        error = kkt_reorder(prepared->kkt);
    *work = error ? INFINITY : task_cold_work_with(task, kkt_size(prepared->kkt));
    return error == ERROR_TOO_LARGE ? ERROR_NONE : error;
}

Arena task_arena(const Task *task)
{
    return (Arena){.store = task->run->setup.store};
}

void run_attempt(const Task *task, MethodRun *method)
{
    if (run_is_over(task->run))
        return;
    run_fail(task->run, method(task));
    run_rest(task->run);
}

void run_measure_candidate(Run *run)
{
    Candidate *candidate = &run->attached.candidate;
    if (candidate->state != CANDIDATE_ESTIMATED)
        return;
    prepared_restore_point(run->attached.prepared, &candidate->point, &run->trial);
    incumbent_consider(&run->incumbent, &run->trial, run->method);
    candidate->state = CANDIDATE_MEASURED;
}

/* Where the reduced cost of a column outweighs its distance from the bound, it becomes the multiplier. False
 * as soon as a dual equation plainly fails. */
static bool renew_bound_multipliers(const Problem *problem, double tol, Point *point)
{
    for (Index j = 0; j < problem->n; j++) {
        double bend = sparse_column_dot(&problem->q, j, point->x),
               priced = sparse_column_dot(&problem->a, j, point->y);
        double cost = problem->c[j] + bend - priced;
        if (fabs(point->x[j] - (cost > 0.0 ? problem->col_lo[j] : problem->col_up[j])) < fabs(cost))
            point->z[j] = cost;
        if (fabs(cost - point->z[j]) >
            PLAIN_FAILURE * tol * (1.0 + fabs(problem->c[j]) + fabs(bend) + fabs(priced)))
            return false;
    }
    return true;
}

void run_offer_start(Run *run)
{
    bool kept;
    point_copy(&run->trial, run->setup.start);
    if (renew_bound_multipliers(run->original, run->setup.settings->tol, &run->trial))
        run_heed(run, incumbent_try_solution(&run->incumbent, &run->trial, run->method, &kept));
}

void run_accept_close(Run *run)
{
    const Incumbent *incumbent = &run->incumbent;
    if (!has_ended(run) && limits_patience_is_over(&run->limits) &&
        residuals_largest(&incumbent->solution.measures.relative) <= run->setup.settings->tol &&
        run_heed(run, incumbent_settle(&run->incumbent)))
        observer_note(run->setup.observer, NOTE_INFO,
                      "The point meets the tolerance; a wider margin would be dear");
}

void run_last_resort(Run *run)
{
    if (has_ended(run))
        return;
    run_measure_candidate(run);
    if (run_heed(run, incumbent_settle(&run->incumbent)))
        say(&run->incumbent.solution,
            "the point meets the tolerance with little to spare, and is accepted as a last resort");
    else if (run_heed(run, incumbent_settle_infeasible(&run->incumbent)))
        say(&run->incumbent.solution,
            "the ray proves it with little to spare, and is accepted as a last resort");
}

/* For a run that ends before any method offers a point: the start, or the point of the bounds nearest 0. */
static void consider_first_guess(Run *run)
{
    point_clear(&run->trial);
    if (run->setup.start)
        point_copy(&run->trial, run->setup.start);
    incumbent_consider(&run->incumbent, &run->trial, run->method);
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
    } else if (run->limits.reached || run->limits.stage_reached) {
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
        say(solution, "the objective is not convex: this is a local solution, and a better one may exist");
    solution->iterations = run->limits.iterations;
    solution->analyses = run->analyses;
    incumbent_free(&run->incumbent);
    arena_free(&run->arena);
}

#include "core/driver/integer.h"

#include "core/search/lowering.h"
#include "core/verify/discreteness.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char METHOD[] = "branch-and-cut";

typedef struct {
    const SolveRequest *request;
    const Discrete *discrete;
    Settings settings; /* for the continuous problems */
    Lowering lowering;
    Problem restricted;
    double *pattern; /* [n] */
    Solution best;   /* without a point until there is one */
    Error error;
    Arena arena;
} Host;

/* Only the root may use the team: the rest runs on its members. */
static void solve_continuous(void *context, const Problem *problem, bool is_root, Solution *solution)
{
    const Host *host = context;
    Settings settings = host->settings;
    Resources resources = host->request->resources;
    settings.basis = is_root;
    if (!is_root)
        resources = (Resources){.deadline = resources.deadline, .memory_limit = resources.memory_limit};
    solve(&(SolveRequest){problem, &settings, .resources = resources}, solution);
}

static bool is_all_fixed(const Problem *problem)
{
    for (Index j = 0; j < problem->n; j++)
        if (problem->col_lo[j] != problem->col_up[j])
            return false;
    return true;
}

/* With nothing left to solve for, the bounds take all the gradient. */
static Solution fixed_solution(const Problem *problem)
{
    Solution solution = {.status = STATUS_OPTIMAL, .activity = vector_new(problem->m, 0.0)};
    if (!solution.activity || point_init(&solution.point, problem->m, problem->n)) {
        solution_free(&solution);
        return solution_of_error(ERROR_MEMORY, METHOD);
    }
    vector_copy(problem->n, solution.point.x, problem->col_lo);
    for (Index j = 0; j < problem->n; j++)
        solution.point.z[j] = problem->c[j] + sparse_column_dot_compensated(&problem->q, j, problem->col_lo);
    return solution;
}

/* Puts the point exactly within the bounds that it was solved for, and verifies it as `cqp check` will. */
static bool holds(Host *host, Solution *solution)
{
    const Problem *problem = host->request->problem;
    Problem *restricted = &host->restricted;
    Point *point = &solution->point;
    restriction_fix(restricted, problem, host->discrete, host->pattern, NULL);
    for (Index j = 0; j < problem->n; j++)
        point->x[j] = clamp(point->x[j], restricted->col_lo[j], restricted->col_up[j]);
    restriction_fix(restricted, problem, host->discrete, point->x, solution->ray);
    Arena arena = {0};
    Verifier verifier;
    Verdict verdict = {.accuracy = ACCURACY_NONE};
    if (verifier_init(&verifier, restricted, (Tolerances){host->settings.tol, host->settings.abs_tol, 0.0},
                      &arena)) {
        verdict = solution->ray ? verify_unbounded(&verifier, point, true, solution->ray)
                                : verify_first_order(&verifier, point);
        extended_multiply(&problem->a, point->x, verifier.rows);
        extended_round(problem->m, verifier.rows, solution->activity);
    }
    host->error = arena.failed ? ERROR_MEMORY : host->error;
    arena_free(&arena);
    solution->measures = verdict.measures;
    snprintf(solution->message, sizeof solution->message, "%s",
             verdict.accuracy == ACCURACY_REDUCED ? "solved to reduced accuracy" : "");
    return verdict.accuracy != ACCURACY_NONE &&
           verify_discreteness(restricted, problem, host->discrete, point->x, 0.0).value == 0.0;
}

/* A ray of the problem with the integer columns left free has a multiple that keeps them whole (Meyer, 1974).
 */
static void look_for_ray(Host *host, const double *x, Solution *solution)
{
    const Problem *problem = host->request->problem;
    double *may_move = vector_new(problem->n, 0.0);
    Solution free_solution = solution_of_error(ERROR_MEMORY, METHOD);
    if (may_move) {
        lowering_find_free(&host->lowering, x, may_move);
        restriction_fix(&host->restricted, problem, host->discrete, host->pattern, may_move);
        solve_continuous(host, &host->restricted, false, &free_solution);
    }
    solution->error = free_solution.error;
    solution->ray = free_solution.ray;
    free_solution.ray = NULL;
    if (solution->ray)
        vector_fill(problem->m + problem->n, solution->point.y, 0.0);
    solution_free(&free_solution);
    free(may_move);
}

static double judge(void *context, const double *x, bool may_descend)
{
    Host *host = context;
    const Problem *problem = host->request->problem;
    Solution solution;
    lowering_raise_point(&host->lowering, problem, x, host->pattern);
    restriction_fix(&host->restricted, problem, host->discrete, host->pattern, NULL);
    if (is_all_fixed(&host->restricted))
        solution = fixed_solution(&host->restricted);
    else
        solve_continuous(host, &host->restricted, false, &solution);
    if (may_descend && solution.status == STATUS_OPTIMAL)
        look_for_ray(host, x, &solution);
    host->error = solution.error == ERROR_MEMORY ? solution.error : host->error;
    bool is_sound =
        (solution.status == STATUS_OPTIMAL || solution.status == STATUS_UNBOUNDED) && holds(host, &solution);
    double objective = !is_sound ? INFINITY : solution.ray ? -INFINITY : solution.measures.objective;
    bool improves = objective < (host->best.point.x ? host->best.measures.objective : INFINITY);
    solution_free(improves ? &host->best : &solution);
    if (improves)
        host->best = solution;
    return objective;
}

static SearchResult run_search(Host *host, Witness *witness)
{
    const SolveRequest *request = host->request;
    const Mip *mip = &host->lowering.mip;
    Settings settings = *request->settings;
    double *start = arena_doubles(&host->arena, mip->problem.n),
           *known = witness ? arena_doubles(&host->arena, mip->problem.n) : NULL;
    Floors floors;
    if (!floors_init(&floors, request->problem, &host->arena))
        return (SearchResult){ENDING_FAILED, .error = ERROR_MEMORY};
    bool has_start = request->start &&
                     lowering_lower_start(&host->lowering, request->problem->n, request->start->x, start);
    if (witness) {
        vector_fill(mip->problem.n, known, NAN);
        vector_copy(request->problem->n, known, witness->x);
        witness->x = known;
    }
    SearchRequest search = {
        mip,
        &settings,
        request->observer,
        request->resources,
        {solve_continuous, host},
        judge,
        true,
        mip->problem.constant,
        floors.objective,
        INFINITY,
        has_start ? start : NULL,
        settings.node_limit < 0 ? LONG_MAX : settings.node_limit,
        {settings.max_iterations < 0 ? LONG_MAX : settings.max_iterations, INFINITY, INFINITY},
        .witness = witness};
    SearchResult result = search_run(&search);
    free(result.x);
    if (result.ending != ENDING_STALLED || !settings.presolve)
        return result;
    observer_note(request->observer, NOTE_INFO,
                  "A solution of the presolved model has failed on the original; searching that");
    settings.presolve = false;
    search.objective = result.objective;
    search.start = NULL;
    search.node_limit -= result.nodes;
    search.limits.iterations -= result.iterations;
    SearchResult again = search_run(&search);
    free(again.x);
    again.bound = larger(smaller(result.bound, again.objective), again.bound);
    again.nodes += result.nodes;
    again.iterations += result.iterations;
    return again;
}

/* A Farkas ray, if the relaxation has one. */
static void explain_infeasible(Host *host, Solution *solution)
{
    const Problem *problem = host->request->problem;
    Problem relaxed = host->restricted;
    restriction_relax(&relaxed, problem, host->discrete);
    relaxed.c = host->pattern;
    vector_fill(problem->n, relaxed.c, 0.0);
    solve_continuous(host, &relaxed, false, solution);
    if (solution->status == STATUS_INFEASIBLE)
        return;
    bool is_feasible = solution->status == STATUS_OPTIMAL;
    solution_free(solution);
    *solution = (Solution){.status = STATUS_INFEASIBLE};
    snprintf(solution->message, sizeof solution->message, "the search has found no solution%s",
             is_feasible ? ": the relaxation is feasible, so the integer conditions are the cause" : "");
}

/* The vertex, the basis or the ranges of the problem that the solution leaves. */
static void finish_at_vertex(Host *host)
{
    const SolveRequest *request = host->request;
    Solution vertex;
    Settings settings = *request->settings;
    settings.max_iterations = SETTING_AUTOMATIC;
    vector_copy(request->problem->n, host->pattern, host->best.point.x);
    restriction_fix(&host->restricted, request->problem, host->discrete, host->pattern, NULL);
    solve(&(SolveRequest){&host->restricted, &settings, .resources = request->resources}, &vertex);
    bool is_sound = vertex.status == STATUS_OPTIMAL && holds(host, &vertex);
    solution_free(is_sound ? &host->best : &vertex);
    if (is_sound)
        host->best = vertex;
}

static void note_limit(const SolveRequest *request, const SearchResult *result, Solution *solution)
{
    const Deadline *deadline = request->resources.deadline;
    long nodes = request->settings->node_limit;
    solution->status = result->ending == ENDING_STALLED ? STATUS_INACCURATE
                       : deadline_interrupted(deadline) ? STATUS_INTERRUPTED
                       : deadline_reached(deadline)     ? STATUS_TIME_LIMIT
                                                        : STATUS_ITERATION_LIMIT;
    const char *why = solution->status == STATUS_INACCURATE
                          ? "some nodes were too close to call, so the gap stays open"
                      : solution->status == STATUS_INTERRUPTED ? "the search was interrupted"
                      : solution->status == STATUS_TIME_LIMIT  ? "the time limit was reached"
                      : nodes >= 0 && result->nodes >= nodes   ? "the limit on nodes was reached"
                                                               : "the limit on iterations was reached";
    snprintf(solution->message, sizeof solution->message, "%s; %s", why,
             solution->point.x ? "this is the best solution so far" : "no solution was found");
}

static Solution conclude(Host *host, const SearchResult *result)
{
    Solution solution = {0};
    if (result->ending == ENDING_CONVERGED && !host->best.point.x) {
        explain_infeasible(host, &solution);
    } else {
        if (host->best.point.x && !host->best.ray && settings_need_vertex(host->request->settings))
            finish_at_vertex(host);
        else
            solution_drop_basis(&host->best);
        solution = host->best;
        host->best = (Solution){0};
        solution.status = solution.ray ? STATUS_UNBOUNDED : STATUS_OPTIMAL;
        if (result->ending == ENDING_LIMIT || result->ending == ENDING_STALLED)
            note_limit(host->request, result, &solution);
    }
    solution.method = METHOD;
    solution.step_count = 0;
    solution.iterations = result->iterations;
    solution.was_searched = true;
    solution.nodes = result->nodes;
    solution.bound = solution.status == STATUS_INFEASIBLE ? INFINITY
                     : solution.point.x ? smaller(result->bound, solution.measures.objective)
                                        : result->bound;
    return solution;
}

/* Writes why the search does not apply, if it does not. */
static Error find_refusal(const SolveRequest *request, const Discrete *discrete, char *refusal, size_t size)
{
    const Problem *problem = request->problem;
    char features[160];
    Convexity convexity = CONVEX;
    discrete_describe(discrete, problem->n, features, sizeof features);
    if (strcmp(request->settings->method, "auto") != 0) {
        snprintf(refusal, size,
                 "the model has %s, which the method %s does not take; auto does, and --relax-integrality "
                 "solves the continuous relaxation",
                 features, request->settings->method);
        return ERROR_NONE;
    }
    const Indicator *odd = discrete_find_odd_indicator(discrete, problem);
    Error error =
        problem_is_linear(problem) ? ERROR_NONE : convexity_test(problem, request->resources, &convexity);
    if (odd)
        snprintf(refusal, size, "column %d is the indicator of row %d, so it must be binary", odd->column,
                 odd->row);
    else if (!error && convexity != CONVEX)
        snprintf(refusal, size,
                 "the model has %s, and its objective is not convex; cqp solves only one or the other",
                 features);
    return error == ERROR_STOPPED ? ERROR_NONE : error;
}

void solve_discrete(const SolveRequest *request, const Discrete *discrete, Witness *witness,
                    Solution *solution)
{
    *solution = (Solution){.status = STATUS_UNSUPPORTED, .method = request->settings->method};
    Error error = find_refusal(request, discrete, solution->message, sizeof solution->message);
    if (solution->message[0])
        return;
    Host host = {request, discrete, .settings = *request->settings};
    host.settings.max_iterations = SETTING_AUTOMATIC;
    host.settings.crossover = host.settings.no_crossover = host.settings.ranges = host.settings.nonconvex =
        false;
    host.restricted = restriction_new(request->problem, &host.arena);
    host.pattern = arena_doubles(&host.arena, request->problem->n);
    if (!error)
        error = host.arena.failed ? ERROR_MEMORY : lowering_init(&host.lowering, request->problem, discrete);
    SearchResult result = error ? (SearchResult){ENDING_FAILED, .error = error} : run_search(&host, witness);
    error = result.error ? result.error : host.error;
    *solution = error ? solution_of_error(error, METHOD) : conclude(&host, &result);
    solution_free(&host.best);
    lowering_free(&host.lowering);
    arena_free(&host.arena);
}

/* A solve, its start and its result. */
#include "core/driver/integer.h"

#include "api/arrays.h"
#include "api/solver.h"
#include "core/model/basis.h"
#include "core/model/restriction.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const Status STATUSES[] = {
    [CQP_OPTIMAL] = STATUS_OPTIMAL,         [CQP_LOCAL_OPTIMAL] = STATUS_LOCAL_OPTIMAL,
    [CQP_INFEASIBLE] = STATUS_INFEASIBLE,   [CQP_UNBOUNDED] = STATUS_UNBOUNDED,
    [CQP_TIME_LIMIT] = STATUS_TIME_LIMIT,   [CQP_ITERATION_LIMIT] = STATUS_ITERATION_LIMIT,
    [CQP_INTERRUPTED] = STATUS_INTERRUPTED, [CQP_INACCURATE] = STATUS_INACCURATE,
    [CQP_UNSUPPORTED] = STATUS_UNSUPPORTED, [CQP_FAILED] = STATUS_ERROR,
};

const char *cqp_status_name(cqp_status status)
{
    return (size_t)status < sizeof STATUSES / sizeof *STATUSES ? status_name(STATUSES[status]) : "unknown";
}

static cqp_status public_status(Status status)
{
    cqp_status found = CQP_OPTIMAL;
    while (found < CQP_FAILED && STATUSES[found] != status)
        found++;
    return found;
}

static void copy_or_unknown(Index count, double *to, double sign, const double *from)
{
    for (Index k = 0; k < count; k++)
        to[k] = from ? sign * from[k] : NAN;
}

_Static_assert((int)CQP_AT_LOWER == BASIS_LOWER && (int)CQP_BASIC == BASIS_BASIC &&
                   (int)CQP_AT_UPPER == BASIS_UPPER && (int)CQP_AT_ZERO == BASIS_FREE,
               "a basis passes between the library and the solver as it is");

/* NULL forgets it. */
static Error keep_basis(Loaded *loaded, const signed char *basis)
{
    size_t total = (size_t)loaded->model.problem.n + loaded->model.problem.m;
    free(loaded->basis);
    loaded->basis = basis ? malloc(total + 1) : NULL;
    if (loaded->basis)
        memcpy(loaded->basis, basis, total);
    return basis && !loaded->basis ? ERROR_MEMORY : ERROR_NONE;
}

cqp_error cqp_set_basis(cqp_solver *solver, const signed char *basis)
{
    cqp_error code = solver_enter_loaded(solver);
    if (code)
        return code;
    const Problem *problem = &solver->loaded.model.problem;
    for (Index k = 0; basis && k < problem->n + problem->m; k++)
        if (basis[k] < CQP_AT_LOWER || basis[k] > CQP_AT_ZERO)
            return solver_refuse(solver, CQP_ERROR_ARGUMENT, "basis[%d] is %d, which is no cqp_basis_status",
                                 k, basis[k]);
    return solver_fail(solver, keep_basis(&solver->loaded, basis));
}

cqp_error cqp_set_start(cqp_solver *solver, const double *x, const double *y, const double *z)
{
    cqp_error code = solver_enter_loaded(solver);
    if (code)
        return code;
    Loaded *loaded = &solver->loaded;
    Index m = loaded->model.problem.m, n = loaded->model.problem.n;
    Complaint complaint = {0};
    if (!x && !y && !z) {
        loaded->next_start = START_AFRESH;
        return solver_fail(solver, keep_basis(loaded, NULL));
    }
    if (!arrays_hold_no_infinity("x", n, x, &complaint) || !arrays_hold_no_infinity("y", m, y, &complaint) ||
        !arrays_hold_no_infinity("z", n, z, &complaint))
        return solver_complain(solver, &complaint);
    Point *start = &loaded->given_start;
    code = solver_fail(solver, start->x ? ERROR_NONE : point_init(start, m, n));
    if (code)
        return code;
    solver_apply_sense(solver);
    copy_or_unknown(n, start->x, 1.0, x);
    copy_or_unknown(m, start->y, loaded->model.sense, y);
    copy_or_unknown(n, start->z, loaded->model.sense, z);
    loaded->next_start = START_FROM_GIVEN;
    return solver_fail(solver, keep_basis(loaded, NULL));
}

static bool has_objective(const Solution *solution)
{
    return solution->point.x && solution->status != STATUS_INFEASIBLE && solution->status != STATUS_UNBOUNDED;
}

/* A certificate is no start. Nor is a point on which every method has stalled. */
const Point *solver_next_start(const Loaded *loaded)
{
    const Solution *last = &loaded->solution;
    if (loaded->next_start == START_FROM_GIVEN)
        return &loaded->given_start;
    bool usable = has_objective(last) && last->status != STATUS_INACCURATE && point_is_finite(&last->point);
    return loaded->next_start == START_FROM_LAST && usable ? &last->point : NULL;
}

static void note_relaxation(Solution *solution)
{
    char rest[sizeof solution->message];
    memcpy(rest, solution->message, sizeof rest);
    snprintf(solution->message, sizeof solution->message, "%s%s%.*s", MODEL_RELAXED, rest[0] ? "; " : "",
             (int)(sizeof rest - sizeof MODEL_RELAXED "; "), rest);
}

static void run(cqp_solver *solver, Solution *solution)
{
    Loaded *loaded = &solver->loaded;
    const Model *model = &loaded->model;
    const Settings *settings = &solver->options.settings;
    if (model->unsupported) {
        *solution = (Solution){.status = STATUS_UNSUPPORTED, .method = settings->method};
        snprintf(solution->message, sizeof solution->message, "line %ld: %s", model->unsupported_line,
                 model->unsupported);
        return;
    }
    Index total = model->problem.m + model->problem.n;
    if (model->sense < 0.0 && (!loaded->multipliers || loaded->multiplier_count != total)) {
        free(loaded->multipliers);
        loaded->multipliers = vector_new(total, 0.0);
        loaded->multiplier_count = total;
    }
    Observer observer = solver_observer(solver);
    SolveRequest request = {
        &model->problem, settings,  solver_next_start(loaded),
        loaded->basis,   &observer, .cache = solver->host.solves_once ? NULL : &loaded->cache};
    Error error = model->sense < 0.0 && !loaded->multipliers ? ERROR_MEMORY
                                                             : solver_resources(solver, &request.resources);
    if (error)
        *solution = solution_of_error(error, settings->method);
    else if (discrete_is_present(&model->discrete))
        solve_discrete(&request, &model->discrete, NULL, solution);
    else
        solve(&request, solution);
}

/* The solution in the terms of the problem as it was stated. */
static cqp_result publish(Loaded *loaded, double seconds)
{
    const Solution *solution = &loaded->solution;
    const Point *point = &solution->point;
    double sense = loaded->model.sense;
    const double *y = point->y;
    if (y && sense < 0.0 && solution->status != STATUS_INFEASIBLE) {
        for (Index k = 0; k < point->m + point->n; k++)
            loaded->multipliers[k] = 0.0 - y[k];
        y = loaded->multipliers;
    }
    double *ranges = solution->ranges;
    for (Index j = 0; ranges && sense < 0.0 && j < point->n; j++) {
        double least = ranges[2L * j];
        ranges[2L * j] = 0.0 - ranges[2L * j + 1];
        ranges[2L * j + 1] = 0.0 - least;
    }
    Residuals relative = has_objective(solution) ? solution->measures.relative : (Residuals){NAN, NAN, NAN};
    return (cqp_result){.status = public_status(solution->status),
                        .message = solution->message,
                        .method = solution->method,
                        .objective =
                            has_objective(solution) ? sense * solution->measures.objective + 0.0 : NAN,
                        .x = point->x,
                        .y = y,
                        .z = y ? y + point->m : NULL,
                        .activity = solution->activity,
                        .ray = solution->ray,
                        .side = solution->side,
                        .primal_residual = relative.primal,
                        .dual_residual = relative.dual,
                        .gap = relative.gap,
                        .iterations = solution->iterations,
                        .analyses = solution->analyses,
                        .solve_seconds = seconds,
                        .basis = solution->basis,
                        .cost_range = ranges,
                        .side_range = ranges ? ranges + 2L * point->n : NULL,
                        .backward_error = point->x ? solution->measures.backward_error : NAN,
                        .bound = solution->was_searched ? sense * solution->bound + 0.0 : NAN,
                        .nodes = solution->nodes};
}

cqp_error cqp_solve(cqp_solver *solver)
{
    cqp_error code = solver_enter_loaded(solver);
    if (code)
        return code;
    Complaint complaint = {0};
    if (!solver_options_check(&solver->options, solver_option_differs, &solver->options, &complaint))
        return solver_complain(solver, &complaint);
    solver_apply_sense(solver);

    Solution solution;
    double began = deadline_clock();
    solver_begin_work(solver);
    run(solver, &solution);
    solver_end_work(solver);

    Loaded *loaded = &solver->loaded;
    if (has_objective(&solution) && keep_basis(loaded, solution.basis)) {
        solution_free(&solution);
        solution = solution_of_error(ERROR_MEMORY, solver->options.settings.method);
    }
    if (loaded->model.relaxed && solution.point.x)
        note_relaxation(&solution);
    solution_free(&loaded->solution);
    loaded->solution = solution;
    loaded->result = publish(loaded, deadline_clock() - began);
    loaded->solved = true;
    loaded->next_start = START_FROM_LAST;
    if (solution.error == ERROR_NO_ROOM)
        return solver_refuse(solver, CQP_ERROR_MEMORY, "%s", solution.message);
    return solver_fail(solver, solution.error);
}

const cqp_result *cqp_get_result(const cqp_solver *solver)
{
    return solver && solver->loaded.solved ? &solver->loaded.result : NULL;
}

const Solution *solver_solution(const cqp_solver *solver)
{
    return &solver->loaded.solution;
}

Error solver_find_conflict(cqp_solver *solver, Conflict *conflict)
{
    const Loaded *loaded = &solver->loaded;
    Resources resources;
    *conflict = (Conflict){0};
    solver_begin_work(solver);
    Error error = solver_resources(solver, &resources);
    Arena arena = {0};
    Problem relaxed = restriction_new(&loaded->model.problem, &arena);
    error = arena.failed ? ERROR_MEMORY : error;
    if (!error) {
        restriction_relax(&relaxed, &loaded->model.problem, &loaded->model.discrete);
        error = conflict_find(&relaxed, &loaded->solution.point, resources, conflict);
    }
    arena_free(&arena);
    solver_end_work(solver);
    return error;
}

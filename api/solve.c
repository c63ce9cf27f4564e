/* A solve, its start and its result. */
#include "core/driver/solve.h"

#include "api/arrays.h"
#include "api/solver.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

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
        return CQP_OK;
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
    return CQP_OK;
}

static bool has_objective(const Solution *solution)
{
    return solution->point.x && solution->status != STATUS_INFEASIBLE && solution->status != STATUS_UNBOUNDED;
}

/* A certificate is no start. Nor is a point on which every method has stalled. */
static const Point *choose_start(const Loaded *loaded)
{
    const Solution *last = &loaded->solution;
    if (loaded->next_start == START_FROM_GIVEN)
        return &loaded->given_start;
    bool usable = has_objective(last) && last->status != STATUS_INACCURATE && point_is_finite(&last->point);
    return loaded->next_start == START_FROM_LAST && usable ? &last->point : NULL;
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
    if (model->sense < 0.0 && !loaded->multipliers)
        loaded->multipliers = vector_new(model->problem.m + model->problem.n, 0.0);
    Observer observer = solver_observer(solver);
    SolveRequest request = {&model->problem, settings, choose_start(loaded), .observer = &observer,
                            .cache = solver->host.solves_once ? NULL : &loaded->cache};
    Error error = model->sense < 0.0 && !loaded->multipliers ? ERROR_MEMORY
                                                             : solver_resources(solver, &request.resources);
    if (error)
        *solution = solution_of_error(error, settings->method);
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
                        .solve_seconds = seconds};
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
    solution_free(&loaded->solution);
    loaded->solution = solution;
    loaded->result = publish(loaded, deadline_clock() - began);
    loaded->solved = true;
    loaded->next_start = START_FROM_LAST;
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
    if (!error)
        error = conflict_find(&loaded->model.problem, &loaded->solution.point, resources, conflict);
    solver_end_work(solver);
    return error;
}

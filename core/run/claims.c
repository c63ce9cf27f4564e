/* Every claim is made here, on the original model. */
#include "core/run/state.h"
#include "core/verify/certificate.h"
#include "core/verify/second_order.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Beyond the three measures, a point is accepted only with Measures.objective_error and .side_violation
 * within these multiples of the tolerance. A tolerance below the floor tightens the measures alone. */
static const double OBJECTIVE_GUARD = 10.0, SIDE_GUARD = 1000.0, GUARD_FLOOR = 1e-10;

/* When every method has stalled and no certificate was found, the first guard widens by this much and
 * the second falls away: a row whose terms are 1e12 cannot be met to 1e-5. */
static const double LAST_RESORT = 10.0;

/* The feasible point of an unbounded model meets each side to this, relative to that side. */
static const double FEASIBLE_SIDE = 1e-7;

/* Rays are tried again without their entries below these shares of the largest, which may be noise. */
static const double NOISE_LEVELS[] = {0.0, 1e-12, 1e-9, 1e-6};
enum {
    NOISE_LEVEL_COUNT = sizeof NOISE_LEVELS / sizeof *NOISE_LEVELS
};

static void restore(const Task *task, const Point *point)
{
    TaskState *state = task->state;
    Prepared *prepared = &state->prepared;
    scaling_undo(&prepared->scaling, point, prepared->presolve ? &prepared->unscaled : &state->trial);
    if (prepared->presolve)
        presolve_restore_point(prepared->presolve, &prepared->unscaled, &state->trial);
}

static double guard_unit(const Task *task)
{
    return larger(task->settings->tol, GUARD_FLOOR);
}

/* At most 1 for a point that passes as a last resort. */
static double score(const Task *task, const Measures *measures)
{
    double excess = optimality_excess(measures, task->settings->tol, task->settings->abs_tol);
    return larger(measures->objective_error / (LAST_RESORT * OBJECTIVE_GUARD * guard_unit(task)), excess);
}

static void adopt_trial(TaskState *state, double new_score)
{
    point_copy(&state->solution.point, &state->trial);
    vector_copy(state->original->m, state->solution.activity, state->evaluator.activity);
    state->solution.measures = state->trial_measures;
    state->solution.method = state->stage.method;
    state->score = new_score;
    free(state->solution.side);
    state->solution.side = NULL;
}

bool task_weigh_trial(Task *task)
{
    TaskState *state = task->state;
    state->trial_measures = optimality_measure(&state->evaluator, &state->trial);
    double trial_score = score(task, &state->trial_measures);
    if (state->solution.status != STATUS_INACCURATE || trial_score > state->score)
        return false;
    adopt_trial(state, trial_score);
    return true;
}

void task_settle_kept(Task *task)
{
    Prepared *prepared = &task->state->prepared;
    if (prepared->best_error == 0.0 || prepared->best_error == INFINITY)
        return;
    restore(task, &prepared->best);
    task_weigh_trial(task);
    prepared->best_error = 0.0;
}

void task_keep(Task *task, const Point *point, double error)
{
    TaskState *state = task->state;
    Prepared *prepared = &state->prepared;
    double to_beat = prepared->best_error == 0.0 ? state->score * task->settings->tol : prepared->best_error;
    if (!(error < to_beat) || (prepared->best_error == 0.0 && error < task->settings->tol))
        return;
    point_copy(&prepared->best, point);
    prepared->best_error = larger(error, 1e-300);
}

const Point *task_best(const Task *task)
{
    const Prepared *prepared = &task->state->prepared;
    return prepared->best_error < INFINITY ? &prepared->best : NULL;
}

/* For a point of a non-convex problem that meets the measures. */
static bool second_order_holds(Task *task, const Point *point)
{
    TaskState *state = task->state;
    bool holds = false;
    Error error = second_order_test(state->original, point, task->settings->tol, task->resources, &holds,
                                    state->direction);
    if (error && error != ERROR_STOPPED)
        state->failure = error;
    state->has_curvature = !error && !holds && state->prepared.curvature &&
                           vector_norm_inf(state->original->n, state->direction) > 0.0;
    for (Index j = 0; state->has_curvature && j < state->original->n; j++)
        state->prepared.curvature[j] = state->direction[j] / state->prepared.scaling.col[j];
    return !error && holds;
}

static bool trial_passes(Task *task)
{
    const Measures *measures = task_measures(task);
    return task_excess(task) <= 1.0 && measures->objective_error <= OBJECTIVE_GUARD * guard_unit(task) &&
           measures->side_violation <= SIDE_GUARD * guard_unit(task) &&
           (task->convex || second_order_holds(task, &task->state->trial));
}

static void claim_solution(Task *task)
{
    task->state->solution.status = task->convex ? STATUS_OPTIMAL : STATUS_LOCAL_OPTIMAL;
    task->state->finished = true;
}

/* Where the reduced cost of a column outweighs its distance from the bound, it becomes the multiplier. */
static void renew_bound_multipliers(const Problem *problem, Point *point)
{
    for (Index j = 0; j < problem->n; j++) {
        double cost = problem->c[j] + sparse_column_dot(&problem->q, j, point->x) -
                      sparse_column_dot(&problem->a, j, point->y);
        if (fabs(point->x[j] - (cost > 0.0 ? problem->col_lo[j] : problem->col_up[j])) < fabs(cost))
            point->z[j] = cost;
    }
}

bool task_accept_start(Task *task)
{
    TaskState *state = task->state;
    point_copy(&state->trial, state->original_start);
    renew_bound_multipliers(state->original, &state->trial);
    state->trial_measures = optimality_measure(&state->evaluator, &state->trial);
    if (!trial_passes(task))
        return false;
    adopt_trial(state, score(task, &state->trial_measures));
    claim_solution(task);
    return true;
}

bool task_accept(Task *task, const Point *point)
{
    TaskState *state = task->state;
    state->has_curvature = false;
    restore(task, point);
    bool best = task_weigh_trial(task);
    bool accepted = trial_passes(task);
    if ((best || accepted) && point != &state->prepared.best)
        point_copy(&state->prepared.best, point);
    if (best || accepted)
        state->prepared.best_error = 0.0;
    if (!accepted)
        return false;
    if (!best)
        adopt_trial(state, score(task, &state->trial_measures));
    claim_solution(task);
    return true;
}

static bool is_no_worse(const Residuals *now, const Residuals *before, double tolerance)
{
    return now->primal <= larger(before->primal, tolerance) && now->dual <= larger(before->dual, tolerance) &&
           now->gap <= larger(before->gap, tolerance);
}

bool task_accept_if_no_worse(Task *task, const Point *point)
{
    TaskState *state = task->state;
    const Measures *now = &state->trial_measures, *best = &state->solution.measures;
    restore(task, point);
    state->trial_measures = optimality_measure(&state->evaluator, &state->trial);
    return is_no_worse(&now->relative, &best->relative, task->settings->tol) &&
           (task->settings->abs_tol == 0.0 ||
            is_no_worse(&now->absolute, &best->absolute, task->settings->abs_tol)) &&
           task_accept(task, point);
}

bool task_best_passes(Task *task)
{
    TaskState *state = task->state;
    return state->score <= 1.0 && (task->convex || second_order_holds(task, &state->solution.point));
}

const Measures *task_measures(const Task *task)
{
    return &task->state->trial_measures;
}

double task_excess(const Task *task)
{
    return optimality_excess(task_measures(task), task->settings->tol, task->settings->abs_tol);
}

const double *task_negative_curvature(const Task *task)
{
    return task->state->has_curvature ? task->state->prepared.curvature : NULL;
}

/* to = scale * from, normalised by a power of two, without the entries below `noise` times the largest. */
static bool unscale_ray(Index n, const double *from, const double *scale, double noise, double *to)
{
    double size = vector_norm_inf(n, from);
    if (!(size > 0.0 && size < INFINITY))
        return false;
    double factor = ldexp(1.0, -ilogb(size));
    for (Index k = 0; k < n; k++)
        to[k] = fabs(from[k]) > noise * size ? from[k] * factor * scale[k] : 0.0;
    return true;
}

static void record_claim(TaskState *state, Status status)
{
    state->trial_measures = optimality_measure(&state->evaluator, &state->trial);
    adopt_trial(state, 0.0);
    state->solution.status = status;
    state->finished = true;
}

static double farkas_error(const Task *task, const double *y, double noise)
{
    TaskState *state = task->state;
    Prepared *prepared = &state->prepared;
    Point *ray = prepared->presolve ? &prepared->unscaled : &state->trial;
    const Problem *problem = &prepared->problem;
    point_clear(&state->trial);
    if (!unscale_ray(problem->m, y, prepared->scaling.row, noise, ray->y))
        return INFINITY;
    if (prepared->presolve) {
        for (Index i = 0; i < problem->m; i++)
            ray->y[i] = usable_multiplier(ray->y[i], problem->row_lo[i], problem->row_up[i]);
        for (Index j = 0; j < problem->n; j++) {
            double z = 0.0;
            for (Nonzero k = problem->a.start[j]; k < problem->a.start[j + 1]; k++)
                z -= problem->a.value[k] * ray->y[problem->a.index[k]] /
                     prepared->scaling.row[problem->a.index[k]];
            ray->z[j] =
                usable_multiplier(z / prepared->scaling.col[j], problem->col_lo[j], problem->col_up[j]);
        }
        presolve_restore_farkas(prepared->presolve, ray, &state->trial);
    }
    certificate_complete_farkas(&state->evaluator, state->trial.y, state->trial.z);
    return certificate_farkas_error(&state->evaluator, state->trial.y, state->trial.z).error;
}

bool task_claim_infeasible(Task *task, const double *y)
{
    /* The sparsest ray that holds names the fewest rows. */
    for (int k = NOISE_LEVEL_COUNT - 1; k >= 0; k--)
        if (farkas_error(task, y, NOISE_LEVELS[k]) <= CERTIFICATE_TOLERANCE) {
            record_claim(task->state, STATUS_INFEASIBLE);
            return true;
        }
    return false;
}

static double descent_error(const Task *task, const double *d, double noise)
{
    TaskState *state = task->state;
    Prepared *prepared = &state->prepared;
    double *ray = prepared->presolve ? prepared->unscaled.x : state->direction;
    if (!unscale_ray(prepared->problem.n, d, prepared->scaling.col, noise, ray))
        return INFINITY;
    if (prepared->presolve)
        presolve_restore_direction(prepared->presolve, ray, state->direction);
    return certificate_descent_error(&state->evaluator, state->direction).error;
}

bool task_keep_ray(Task *task, const double *d)
{
    TaskState *state = task->state;
    int k = NOISE_LEVEL_COUNT - 1, n = state->original->n;
    while (k >= 0 && !(descent_error(task, d, NOISE_LEVELS[k]) <= CERTIFICATE_TOLERANCE))
        k--;
    if (k < 0)
        return false;
    if (!state->ray)
        state->ray = vector_new(n, 0.0);
    if (!state->ray) {
        state->failure = ERROR_MEMORY;
        return false;
    }
    vector_copy(n, state->ray, state->direction);
    return true;
}

bool task_has_ray(const Task *task)
{
    return task->state->ray != NULL;
}

bool task_claim_unbounded(Task *task, const double *x, const double *d)
{
    TaskState *state = task->state;
    Point *point = &state->prepared.unscaled;
    if (d ? !task_keep_ray(task, d) : !task_has_ray(task))
        return false;
    point_clear(point);
    vector_copy(point->n, point->x, x);
    restore(task, point);
    vector_fill(state->original->m, state->trial.y, 0.0);
    vector_fill(state->original->n, state->trial.z, 0.0);
    Measures measures = optimality_measure(&state->evaluator, &state->trial);
    if (!(measures.relative.primal <= smaller(task->settings->tol, CERTIFICATE_TOLERANCE) &&
          measures.side_violation <= FEASIBLE_SIDE))
        return false;
    state->solution.ray = state->ray;
    state->ray = NULL;
    record_claim(state, STATUS_UNBOUNDED);
    return true;
}

Error task_set_sides(Task *task, const signed char *side)
{
    Solution *solution = &task->state->solution;
    size_t count = (size_t)solution->point.n + solution->point.m;
    free(solution->side);
    solution->side = malloc(count + 1);
    if (!solution->side)
        return ERROR_MEMORY;
    memcpy(solution->side, side, count);
    for (int k = 0, n = solution->point.n; k < (int)count; k++)
        if (problem_lower(task->problem, k) == problem_upper(task->problem, k))
            solution->side[k] =
                (k < n ? solution->point.z[k] : solution->point.y[k - n]) < 0.0 ? SIDE_UPPER : SIDE_LOWER;
    return ERROR_NONE;
}

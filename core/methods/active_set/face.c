#include "core/methods/active_set/face.h"

#include <math.h>

/* The factors are those of a system regularized by this much, which refinement then takes out. */
static const double REGULARIZATION = 1e-10;

/* Each pass reduces a residual that was summed with compensation by this factor, if it can. */
static const double PASS_GAIN = 1e-6;
enum {
    MAX_PASSES = 4,
    KRYLOV_STEPS = 8
};

/* Without an absolute tolerance, residuals need fall only to this share of the relative one. */
static const double ENOUGH = 1e-4;

static const double ROUNDING = 1e-13;

Error face_init(Face *face, Task *task, Kkt *kkt)
{
    const Problem *problem = task->problem;
    size_t size = (size_t)problem->n + problem->m;
    *face = (Face){.task = task, .problem = problem, .kkt = kkt};
    face->side = arena_array(&face->arena, size, 1);
    face->evaluator = evaluator_new(problem, &face->arena);
    double **vectors[] = {&face->diagonal, &face->exact_diagonal, &face->rhs, &face->step};
    for (size_t k = 0; k < sizeof vectors / sizeof *vectors; k++)
        *vectors[k] = arena_doubles(&face->arena, size);
    return face->arena.failed ? ERROR_MEMORY : point_init(&face->point, problem->m, problem->n);
}

void face_free(Face *face)
{
    point_free(&face->point);
    arena_free(&face->arena);
}

/* Of a column, or of the slack of a row. */
static double value_of(const Face *face, int k)
{
    Index i = k - face->problem->n;
    if (i < 0)
        return face->point.x[k];
    return face->evaluator.activity[i] +
           (face->centre ? face->delta * (face->point.y[i] - face->centre->y[i]) : 0.0);
}

static double multiplier_of(const Face *face, int k)
{
    return k < face->problem->n ? face->point.z[k] : face->point.y[k - face->problem->n];
}

void face_regularize(Face *face, double rho, double delta)
{
    face->rho = rho;
    face->delta = delta;
    face->factored = false;
}

void face_guess(Face *face, const Point *point)
{
    const Problem *problem = face->problem;
    point_copy(&face->point, point);
    evaluator_activity(&face->evaluator, point->x);
    face->balance = point_balance(point);
    face->centre = NULL;
    face_regularize(face, REGULARIZATION * face->balance, REGULARIZATION / face->balance);
    for (Index k = 0; k < problem->n + problem->m; k++) {
        double lo = problem_lower(problem, k), up = problem_upper(problem, k);
        double pushed = value_of(face, k) - multiplier_of(face, k) / face->balance;
        face->side[k] = (signed char)(pushed <= lo ? SIDE_LOWER : pushed >= up ? SIDE_UPPER : SIDE_BETWEEN);
    }
}

static double active_side(const Face *face, int k)
{
    return face->side[k] == SIDE_LOWER ? problem_lower(face->problem, k) : problem_upper(face->problem, k);
}

/* Sets z and the right side, and returns the sizes of both its blocks. */
static Residuals measure(Face *face)
{
    const Problem *problem = face->problem;
    Point *point = &face->point;
    Index n = problem->n;
    evaluator_activity(&face->evaluator, point->x);
    for (Index j = 0; j < n; j++) {
        Sum sum = {sparse_column_dot_compensated(&problem->q, j, point->x), 0.0};
        sum_add(&sum, problem->c[j] + (face->centre ? face->rho * (point->x[j] - face->centre->x[j]) : 0.0));
        sum_add(&sum, -sparse_column_dot_compensated(&problem->a, j, point->y));
        point->z[j] = face->side[j] ? sum_value(sum) : 0.0;
        face->rhs[j] = face->side[j] ? 0.0 : -sum_value(sum);
    }
    for (Index i = 0; i < problem->m; i++)
        face->rhs[n + i] = face->side[n + i] ? active_side(face, n + i) - value_of(face, n + i) : 0.0;
    task_spend(face->task, 2.0 * kkt_size(face->kkt)->refine_cost);
    return (Residuals){.primal = vector_norm_inf(problem->m, face->rhs + n),
                       .dual = vector_norm_inf(n, face->rhs)};
}

static void move(Face *face, double length)
{
    Index n = face->problem->n;
    vector_add_scaled(n, face->point.x, length, face->step);
    vector_add_scaled(face->problem->m, face->point.y, -length, face->step + n);
}

/* Also puts the point on the face's columns, and takes the multipliers off the other rows. */
static Error factor(Face *face)
{
    Index n = face->problem->n;
    Error error = face->kkt ? ERROR_NONE : task_kkt(face->task, &face->kkt);
    for (Index k = 0; k < n + face->problem->m; k++) {
        bool dropped = (k < n) == (face->side[k] != SIDE_BETWEEN);
        face->diagonal[k] = dropped ? KKT_DROPPED : k < n ? face->rho : face->delta;
        face->exact_diagonal[k] = dropped || face->centre ? face->diagonal[k] : 0.0;
        if (dropped)
            face->point.x[k] = k < n ? active_side(face, k) : 0.0; /* y follows x */
    }
    LdlInertia inertia;
    if (!error && !face->factored)
        error = face->task->convex
                    ? kkt_factor(face->kkt, face->diagonal, face->diagonal + n)
                    : kkt_factor_indefinite(face->kkt, face->diagonal, face->diagonal + n, &inertia);
    face->factored = !error;
    return error;
}

Error face_solve(Face *face)
{
    Index n = face->problem->n, m = face->problem->m;
    Error error = factor(face);
    if (error)
        return error;
    Residuals residuals = measure(face);
    double enough = face->centre || face->task->settings->abs_tol == 0.0
                        ? ENOUGH * smaller(face->task->settings->tol, 1e-8) *
                              smaller(vector_norm_inf(m + n, face->point.y), 1.0)
                        : 0.0;
    double size = larger(residuals.primal * face->balance, residuals.dual);
    for (int pass = 0; pass < (face->rough ? 1 : MAX_PASSES) && size > enough; pass++) {
        KktTarget target = {face->exact_diagonal, face->exact_diagonal + n, PASS_GAIN * size,
                            PASS_GAIN * size / face->balance, KRYLOV_STEPS};
        kkt_solve_refined(face->kkt, &target, face->rhs, face->step);
        if (!vector_is_finite(n + m, face->step))
            break;
        move(face, 1.0);
        residuals = measure(face);
        double before = size;
        size = larger(residuals.primal * face->balance, residuals.dual);
        if (size > 0.5 * before)
            break;
    }
    return ERROR_NONE;
}

int face_update(Face *face)
{
    const Problem *problem = face->problem;
    double least_multiplier = ROUNDING * vector_norm_inf(problem->m + problem->n, face->point.y);
    double least_value = ROUNDING * vector_norm_inf(problem->n, face->point.x);
    int changes = 0;
    for (Index k = 0; k < problem->n + problem->m; k++) {
        double lo = problem_lower(problem, k), up = problem_upper(problem, k), value = value_of(face, k);
        signed char side = face->side[k];
        if (side == SIDE_BETWEEN)
            side = (signed char)(value < lo - least_value   ? SIDE_LOWER
                                 : value > up + least_value ? SIDE_UPPER
                                                            : SIDE_BETWEEN);
        else if (lo < up && side * multiplier_of(face, k) > least_multiplier)
            side = SIDE_BETWEEN;
        changes += side != face->side[k];
        face->side[k] = side;
    }
    face->factored &= changes == 0;
    return changes;
}

#include "core/active/face.h"

#include <math.h>

/* The factors are those of a system regularized by this much, which refinement then takes out. */
static const double REGULARIZATION = 1e-10;

/* Each pass reduces a residual that was summed with compensation by this factor, if it can. */
static const double PASS_GAIN = 1e-6;
enum {
    MAX_PASSES = 4,
    KRYLOV_STEPS = 8
};

static const double ROUNDING = 1e-13;

Error face_init(Face *face, Task *task)
{
    const Problem *problem = task->problem;
    size_t size = (size_t)problem->n + problem->m;
    *face = (Face){.task = task, .problem = problem};
    face->side = arena_array(&face->arena, size, 1);
    face->gauge = gauge_new(problem, &face->arena);
    double **vectors[] = {&face->diagonal, &face->exact_diagonal, &face->rhs, &face->step};
    for (size_t k = 0; k < sizeof vectors / sizeof *vectors; k++)
        *vectors[k] = arena_doubles(&face->arena, size);
    Error error = face->arena.failed ? ERROR_MEMORY : point_init(&face->point, problem->m, problem->n);
    return error ? error : task_kkt(task, &face->kkt);
}

void face_free(Face *face)
{
    point_free(&face->point);
    arena_free(&face->arena);
}

static double value_of(const Face *face, int k)
{
    return k < face->problem->n ? face->point.x[k] : face->gauge.activity[k - face->problem->n];
}

static double multiplier_of(const Face *face, int k)
{
    return k < face->problem->n ? face->point.z[k] : face->point.y[k - face->problem->n];
}

void face_guess(Face *face, const Point *point)
{
    const Problem *problem = face->problem;
    point_copy(&face->point, point);
    gauge_activity(&face->gauge, point->x);
    face->balance = point_balance(point);
    for (int k = 0; k < problem->n + problem->m; k++) {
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
    int n = problem->n;
    gauge_activity(&face->gauge, point->x);
    for (int j = 0; j < n; j++) {
        Sum sum = {sparse_column_dot_compensated(&problem->q, j, point->x), 0.0};
        sum_add(&sum, problem->c[j]);
        sum_add(&sum, -sparse_column_dot_compensated(&problem->a, j, point->y));
        point->z[j] = face->side[j] ? sum_value(sum) : 0.0;
        face->rhs[j] = face->side[j] ? 0.0 : -sum_value(sum);
    }
    for (int i = 0; i < problem->m; i++)
        face->rhs[n + i] = face->side[n + i] ? active_side(face, n + i) - face->gauge.activity[i] : 0.0;
    task_spend(face->task, 2.0 * kkt_size(face->kkt)->refine_cost);
    return (Residuals){.primal = vector_norm_inf(problem->m, face->rhs + n),
                       .dual = vector_norm_inf(n, face->rhs)};
}

static void move(Face *face, double length)
{
    int n = face->problem->n;
    vector_add_scaled(n, face->point.x, length, face->step);
    vector_add_scaled(face->problem->m, face->point.y, -length, face->step + n);
}

Error face_solve(Face *face)
{
    int n = face->problem->n, m = face->problem->m;
    for (int k = 0; k < n + m; k++) {
        bool dropped = (k < n) == (face->side[k] != SIDE_BETWEEN);
        face->exact_diagonal[k] = dropped ? KKT_DROPPED : 0.0;
        face->diagonal[k] = dropped ? KKT_DROPPED
                            : k < n ? REGULARIZATION * face->balance
                                    : REGULARIZATION / face->balance;
        if (dropped)
            face->point.x[k] = k < n ? active_side(face, k) : 0.0; /* y follows x */
    }
    Error error = kkt_factor(face->kkt, face->diagonal, face->diagonal + n);
    Residuals residuals = measure(face);
    double size = larger(residuals.primal * face->balance, residuals.dual);
    for (int pass = 0; !error && pass < MAX_PASSES && size > 0.0; pass++) {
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
    return error;
}

int face_update(Face *face)
{
    const Problem *problem = face->problem;
    double least_multiplier = ROUNDING * vector_norm_inf(problem->m + problem->n, face->point.y);
    double least_value = ROUNDING * vector_norm_inf(problem->n, face->point.x);
    int changes = 0;
    for (int k = 0; k < problem->n + problem->m; k++) {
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
    return changes;
}

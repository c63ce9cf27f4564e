#include "core/methods/active_set/active_set.h"

#include <math.h>

static const struct {
    /* The factors are those of a system with this regularization, which refinement then takes out. */
    double regularization;
    /* Each pass of refinement takes up to krylov_steps to multiply a compensated residual by pass_gain. */
    double pass_gain;
    int max_passes, krylov_steps;
    /* Without an absolute tolerance, refinement ends at  accuracy * min(tol, the default tol) * min(|y, z|,
     * 1). */
    double accuracy;
    /* A side changes only for a violation above  rounding * |x|,  or a wrong sign above  rounding * |y, z|.
     */
    double rounding;
} ACTIVE_SET = {.regularization = 1e-10,
                .pass_gain = 1e-6,
                .max_passes = 4,
                .krylov_steps = 8,
                .accuracy = 1e-4,
                .rounding = 1e-13};

Error active_set_init(ActiveSet *set)
{
    const Problem *problem = set->problem;
    size_t size = (size_t)problem->n + problem->m;
    set->side = arena_array(&set->arena, size, 1);
    set->activity = arena_doubles(&set->arena, problem->m);
    set->rows = arena_unset(&set->arena, problem->m, sizeof(Dot));
    double **vectors[] = {&set->diagonal, &set->exact_diagonal, &set->rhs, &set->step};
    for (size_t k = 0; k < sizeof vectors / sizeof *vectors; k++)
        *vectors[k] = arena_doubles(&set->arena, size);
    set->point = point_in(&set->arena, problem->m, problem->n);
    return set->arena.failed ? ERROR_MEMORY : ERROR_NONE;
}

void active_set_free(ActiveSet *set)
{
    arena_free(&set->arena);
}

/* The value of a column, or of the slack of a row. */
static double value_of(const ActiveSet *set, Index k)
{
    Index i = k - set->problem->n;
    if (i < 0)
        return set->point.x[k];
    return set->activity[i] + (set->centre ? set->delta * (set->point.y[i] - set->centre->y[i]) : 0.0);
}

static void compute_activity(const ActiveSet *set)
{
    extended_multiply(&set->problem->a, set->point.x, set->rows);
    extended_round(set->problem->m, set->rows, set->activity);
}

void active_set_regularize(ActiveSet *set, double rho, double delta)
{
    set->rho = rho;
    set->delta = delta;
    set->factored = false;
}

void active_set_balance(ActiveSet *set, double balance)
{
    set->balance = balance;
    active_set_regularize(set, ACTIVE_SET.regularization * balance, ACTIVE_SET.regularization / balance);
}

void active_set_guess(ActiveSet *set, const Point *point)
{
    const Problem *problem = set->problem;
    point_copy(&set->point, point);
    compute_activity(set);
    set->centre = NULL;
    active_set_balance(set, point_balance(point));
    for (Index k = 0; k < problem->n + problem->m; k++) {
        double lo = problem_lower(problem, k), up = problem_upper(problem, k);
        double pushed = value_of(set, k) - point_multiplier(&set->point, k) / set->balance;
        set->side[k] = (signed char)(pushed <= lo ? SIDE_LOWER : pushed >= up ? SIDE_UPPER : SIDE_BETWEEN);
    }
}

static double active_side(const ActiveSet *set, Index k)
{
    return set->side[k] == SIDE_LOWER ? problem_lower(set->problem, k) : problem_upper(set->problem, k);
}

/* Qx, A'y and the activity; with compensated sums unless the set is rough. */
static void multiply(const ActiveSet *set, double *qx, double *aty)
{
    const Problem *problem = set->problem;
    const Point *point = &set->point;
    const Products *products = kkt_products(set->kkt);
    if (set->rough) {
        vector_fill(problem->n, qx, 0.0);
        lines_product(&products->q, point->x, qx);
        lines_product(&products->cols, point->y, aty);
        lines_product(&products->rows, point->x, set->activity);
        return;
    }
    compute_activity(set);
    for (Index j = 0; j < problem->n; j++) {
        qx[j] = sparse_column_dot_compensated(&problem->q, j, point->x);
        aty[j] = sparse_column_dot_compensated(&problem->a, j, point->y);
    }
}

/* Sets z and the right side, and returns the sizes of both its blocks. */
static Residuals measure(ActiveSet *set)
{
    const Problem *problem = set->problem;
    Point *point = &set->point;
    Index n = problem->n;
    multiply(set, set->rhs, point->z);
    for (Index j = 0; j < n; j++) {
        Sum sum = {set->rhs[j], 0.0};
        sum_add(&sum, problem->c[j] + (set->centre ? set->rho * (point->x[j] - set->centre->x[j]) : 0.0));
        sum_add(&sum, -point->z[j]);
        point->z[j] = set->side[j] ? sum_value(sum) : 0.0;
        set->rhs[j] = set->side[j] ? 0.0 : -sum_value(sum);
    }
    for (Index i = 0; i < problem->m; i++)
        set->rhs[n + i] = set->side[n + i] ? active_side(set, n + i) - value_of(set, n + i) : 0.0;
    set->work += (set->rough ? 1.0 : 2.0) * kkt_size(set->kkt)->refine_cost;
    return (Residuals){.primal = vector_norm_inf(problem->m, set->rhs + n),
                       .dual = vector_norm_inf(n, set->rhs)};
}

static void move(ActiveSet *set, double length)
{
    Index n = set->problem->n;
    vector_add_scaled(n, set->point.x, length, set->step);
    vector_add_scaled(set->problem->m, set->point.y, -length, set->step + n);
}

/* Factors, puts the point on its active bounds, and takes the multipliers off the other rows. */
static Error factor(ActiveSet *set)
{
    Index n = set->problem->n;
    Error error = set->kkt ? ERROR_NONE : set->lender.lend(set->lender.context, &set->kkt);
    for (Index k = 0; k < n + set->problem->m; k++) {
        bool dropped = (k < n) == (set->side[k] != SIDE_BETWEEN);
        set->diagonal[k] = dropped ? KKT_DROPPED : k < n ? set->rho : set->delta;
        set->exact_diagonal[k] = dropped || set->centre ? set->diagonal[k] : 0.0;
        if (dropped)
            set->point.x[k] = k < n ? active_side(set, k) : 0.0; /* y follows x */
    }
    if (!error && !set->factored)
        error = kkt_factor(set->kkt, set->diagonal, set->diagonal + n,
                           set->convex ? &KKT_QUASI_DEFINITE : &KKT_INDEFINITE);
    set->factored = !error;
    return error;
}

Error active_set_solve(ActiveSet *set)
{
    Index n = set->problem->n, m = set->problem->m;
    Error error = factor(set);
    if (error)
        return error;
    Residuals residuals = measure(set);
    double enough = !set->thorough && (set->centre || set->settings->abs_tol == 0.0)
                        ? ACTIVE_SET.accuracy * smaller(set->settings->tol, settings_default().tol) *
                              smaller(vector_norm_inf(m + n, set->point.y), 1.0)
                        : 0.0;
    double size = larger(residuals.primal * set->balance, residuals.dual);
    for (int pass = 0; pass < (set->rough ? 1 : ACTIVE_SET.max_passes) && size > enough; pass++) {
        KktTarget target = {set->exact_diagonal, set->exact_diagonal + n, ACTIVE_SET.pass_gain * size,
                            ACTIVE_SET.pass_gain * size / set->balance, ACTIVE_SET.krylov_steps};
        kkt_solve_refined(set->kkt, &target, set->rhs, set->step);
        set->passes++;
        if (!vector_is_finite(n + m, set->step))
            break;
        move(set, 1.0);
        residuals = measure(set);
        double before = size;
        size = larger(residuals.primal * set->balance, residuals.dual);
        if (size > 0.5 * before)
            break;
    }
    return ERROR_NONE;
}

double active_set_violation(const ActiveSet *set, Index k)
{
    return larger(problem_lower(set->problem, k) - value_of(set, k),
                  value_of(set, k) - problem_upper(set->problem, k));
}

int active_set_review(const ActiveSet *set, signed char *next)
{
    const Problem *problem = set->problem;
    double least_multiplier = ACTIVE_SET.rounding * vector_norm_inf(problem->m + problem->n, set->point.y);
    double least_value = ACTIVE_SET.rounding * vector_norm_inf(problem->n, set->point.x);
    int changes = 0;
    for (Index k = 0; k < problem->n + problem->m; k++) {
        double lo = problem_lower(problem, k), up = problem_upper(problem, k), value = value_of(set, k);
        signed char side = set->side[k];
        if (side == SIDE_BETWEEN)
            side = (signed char)(value < lo - least_value   ? SIDE_LOWER
                                 : value > up + least_value ? SIDE_UPPER
                                                            : SIDE_BETWEEN);
        else if (lo < up && side * point_multiplier(&set->point, k) > least_multiplier)
            side = SIDE_BETWEEN;
        changes += side != set->side[k];
        next[k] = side;
    }
    return changes;
}

int active_set_update(ActiveSet *set)
{
    int changes = active_set_review(set, set->side);
    set->factored &= changes == 0;
    return changes;
}

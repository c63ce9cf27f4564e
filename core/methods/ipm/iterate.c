#include "core/methods/ipm/iterate.h"

#include <limits.h>
#include <math.h>

/* Below this tolerance, and with any absolute one, residuals are summed with compensation. */
static const double FINE_TOLERANCE = 1e-9;

/* The terms of the gap count for this share of their size: see task_accept. */
static const double TERM_SHARE = 0.1;

/* Counts the pairs of one kind of side, and lists them once there is room. */
static void list_pairs(Ipm *ipm, bool lower)
{
    const Problem *problem = ipm->problem;
    for (Index k = 0; k < ipm->n + ipm->m; k++) {
        double lo = problem_lower(problem, k), up = problem_upper(problem, k);
        if (lo == up || !isfinite(lower ? lo : up))
            continue;
        if (ipm->entry) {
            ipm->entry[ipm->pairs] = k;
            ipm->side[ipm->pairs] = lower ? lo : -up;
        }
        ipm->pairs++;
    }
}

static void list_sides(Ipm *ipm)
{
    const Problem *problem = ipm->problem;
    ipm->pairs = 0;
    list_pairs(ipm, true);
    ipm->lowers = ipm->pairs;
    list_pairs(ipm, false);
    for (Index j = 0; j < ipm->n; j++) {
        ipm->unit[j] = ipm->task->scaling->col[j];
        if (problem->col_lo[j] == problem->col_up[j])
            ipm->fixed[ipm->fixed_count++] = j;
        else if (problem->col_lo[j] == -INFINITY && problem->col_up[j] == INFINITY)
            ipm->free[ipm->free_count++] = j;
    }
    for (Index i = 0; i < ipm->m; i++) {
        ipm->unit[ipm->n + i] = 1.0 / ipm->task->scaling->row[i];
        if (problem->row_lo[i] == problem->row_up[i])
            ipm->equality[ipm->equalities++] = i;
    }
}

Variables ipm_variables(Ipm *ipm)
{
    double *all = arena_doubles(&ipm->arena, ipm_length(ipm));
    if (!all)
        return (Variables){0};
    return (Variables){all, all + ipm->n, all + ipm->n + ipm->m, all + ipm->n + ipm->m + ipm->pairs};
}

Error ipm_init(Ipm *ipm, Task *task)
{
    const Problem *problem = task->problem;
    *ipm = (Ipm){.task = task, .problem = problem, .n = problem->n, .m = problem->m};
    size_t size = (size_t)ipm->n + ipm->m;
    if (size >= INT_MAX / 5)
        return ERROR_TOO_LARGE;
    Error error = task_kkt(task, &ipm->kkt);
    if (error)
        return error;
    list_pairs(ipm, true);
    list_pairs(ipm, false);

    Arena *arena = &ipm->arena;
    ipm->entry = arena_ints(arena, ipm->pairs);
    ipm->equality = arena_unset(arena, ipm->m, sizeof(int));
    ipm->fixed = arena_unset(arena, ipm->n, sizeof(int));
    ipm->free = arena_unset(arena, ipm->n, sizeof(int));
    double **by_pair[] = {&ipm->side, &ipm->slack_residual, &ipm->inverse_t, &ipm->inverse_w};
    double **by_entry[] = {&ipm->unit, &ipm->v, &ipm->residual, &ipm->diagonal, &ipm->rhs, &ipm->solution};
    for (size_t k = 0; k < sizeof by_pair / sizeof *by_pair; k++)
        *by_pair[k] = arena_doubles(arena, ipm->pairs);
    for (size_t k = 0; k < sizeof by_entry / sizeof *by_entry; k++)
        *by_entry[k] = arena_doubles(arena, size);
    ipm->row_inverse = arena_doubles(arena, ipm->m);
    ipm->at = ipm_variables(ipm);
    ipm->step = ipm_variables(ipm);
    if (task->settings->abs_tol > 0.0 || task->settings->tol < FINE_TOLERANCE)
        ipm->sums = arena_array(arena, ipm->m, sizeof(Sum));
    if (arena->failed)
        return ERROR_MEMORY;
    list_sides(ipm);
    error = point_init(&ipm->point, ipm->m, ipm->n);
    ipm->z = ipm->point.z;
    return error;
}

void ipm_free(Ipm *ipm)
{
    point_free(&ipm->point);
    arena_free(&ipm->arena);
}

void ipm_activity(Ipm *ipm)
{
    vector_copy(ipm->n, ipm->v, ipm->at.x);
    if (ipm->sums)
        evaluator_activity(&(Evaluator){ipm->problem, ipm->v + ipm->n, ipm->sums, NULL}, ipm->at.x);
    else
        sparse_multiply(&ipm->problem->a, ipm->at.x, ipm->v + ipm->n);
}

/* What the measurement adds up. */
typedef struct {
    double squares;      /* of all residuals */
    double gap, support; /* support: each multiplier times its side */
    double products, weighted_primal, weighted_dual;
    double ray_residual; /* |A'y + z| */
    double dual_scale;
} Totals;

/* Sums the multipliers of the pairs into z and y, by way of ipm->rhs. */
static void measure_pairs(Ipm *ipm, Totals *totals)
{
    double *multiplier = ipm->rhs, products = 0.0, gap = 0.0, support = 0.0, squares = 0.0;
    double largest = 0.0, violation = 0.0, weighted = 0.0;
    vector_fill(ipm->n + ipm->m, multiplier, 0.0);
    for (int p = 0; p < ipm->pairs; p++) {
        int k = ipm->entry[p];
        double sign = ipm_sign(ipm, p), t = ipm->at.t[p], w = ipm->at.w[p];
        double distance = sign * ipm->v[k] - ipm->side[p], residual = distance - t;
        multiplier[k] += sign * w;
        ipm->slack_residual[p] = residual;
        products += t * w;
        gap += distance * w;
        weighted += fabs(residual) * w;
        support += ipm->side[p] * w;
        squares += residual * residual;
        largest = larger(fabs(residual), largest);
        violation = larger(-distance * ipm->unit[k], violation);
    }
    for (int e = 0; e < ipm->equalities; e++) {
        Index i = ipm->equality[e], k = ipm->n + i;
        double y = multiplier[k] = ipm->at.y[i], residual = ipm->v[k] - ipm->problem->row_lo[i];
        ipm->residual[k] = residual;
        gap += residual * y;
        weighted += fabs(residual * y);
        support += ipm->problem->row_lo[i] * y;
        squares += residual * residual;
        largest = larger(fabs(residual), largest);
        violation = larger(fabs(residual) * ipm->unit[k], violation);
    }
    vector_copy(ipm->n, ipm->z, multiplier);
    vector_copy(ipm->m, ipm->at.y, multiplier + ipm->n);
    *totals = (Totals){.squares = squares,
                       .gap = gap,
                       .support = support,
                       .products = products,
                       .weighted_primal = weighted};
    ipm->progress.primal = largest;
    ipm->progress.absolute.primal = violation;
}

static void measure_columns(Ipm *ipm, Totals *totals)
{
    const Problem *problem = ipm->problem;
    const double *x = ipm->at.x, *y = ipm->at.y;
    bool linear = problem_is_linear(problem);
    double (*dot)(const Sparse *, int, const double *) =
        ipm->sums ? sparse_column_dot_compensated : sparse_column_dot;
    for (int f = 0; f < ipm->fixed_count; f++) {
        Index j = ipm->fixed[f];
        ipm->z[j] = dot(&problem->q, j, x) + problem->c[j] - dot(&problem->a, j, y);
        totals->support += ipm->z[j] * x[j];
    }
    Totals sum = *totals;
    double objective = problem->constant, largest = 0.0, absolute = 0.0;
    for (Index j = 0; j < ipm->n; j++) {
        double aty = ipm->sums ? dot(&problem->a, j, y) : sparse_column_dot(&problem->a, j, y);
        double qx = linear ? 0.0 : ipm->sums ? dot(&problem->q, j, x) : sparse_column_dot(&problem->q, j, x);
        double c = problem->c[j], z = ipm->z[j], residual = qx + c - aty - z, per_unit = 1.0 / ipm->unit[j];
        ipm->residual[j] = residual;
        objective += (c + 0.5 * qx) * x[j];
        sum.gap += residual * x[j];
        sum.weighted_dual += fabs(residual * x[j]);
        sum.squares += residual * residual;
        sum.ray_residual = larger(fabs(aty + z), sum.ray_residual);
        sum.dual_scale =
            larger(larger(larger(fabs(qx), fabs(c)), larger(fabs(aty), fabs(z))) * per_unit, sum.dual_scale);
        largest = larger(fabs(residual), largest);
        absolute = larger(fabs(residual) * per_unit, absolute);
    }
    *totals = sum;
    ipm->progress.dual = largest;
    ipm->progress.absolute.dual = absolute / ipm->task->scaling->cost;
    ipm->progress.objective = objective / ipm->task->scaling->cost;
}

void ipm_measure(Ipm *ipm)
{
    Progress *progress = &ipm->progress;
    Totals totals;
    ipm_activity(ipm);
    measure_pairs(ipm, &totals);
    measure_columns(ipm, &totals);
    double primal_scale = 0.0, cost = ipm->task->scaling->cost, size = 1.0 + fabs(progress->objective);
    for (Index k = 0; k < ipm->n + ipm->m; k++)
        primal_scale = larger(fabs(ipm->v[k]) * ipm->unit[k], primal_scale);

    progress->mu = ipm->pairs > 0 ? totals.products / ipm->pairs : 0.0;
    progress->residual_norm = sqrt(totals.squares);
    progress->absolute.gap = fabs(totals.gap) / cost;
    progress->relative = (Residuals){
        .primal = progress->absolute.primal / (1.0 + primal_scale),
        .dual = progress->absolute.dual / (1.0 + totals.dual_scale / cost),
        .gap = progress->absolute.gap / size,
    };
    progress->primal_weight = totals.weighted_primal / totals.products;

    progress->primal_error =
        larger(progress->relative.primal, TERM_SHARE * totals.weighted_primal / cost / size);
    progress->dual_error = larger(progress->relative.dual, TERM_SHARE * totals.weighted_dual / cost / size);
    progress->error = larger(larger(progress->primal_error, progress->dual_error),
                             larger(progress->relative.gap, TERM_SHARE * totals.products / cost / size));
    if (!isfinite(totals.squares + totals.products + totals.gap + size))
        progress->error = INFINITY;
    progress->farkas_error = totals.support > 0.0 ? totals.ray_residual / totals.support : INFINITY;
}

const Point *ipm_point(Ipm *ipm)
{
    vector_copy(ipm->n + ipm->m, ipm->point.x, ipm->at.x);
    return &ipm->point;
}

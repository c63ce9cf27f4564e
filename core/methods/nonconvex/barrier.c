#include "core/methods/nonconvex/barrier.h"

#include <math.h>

/* Relative to the size of Q: the regularization of the rows, and the least shift. */
static const double DELTA = 1e-9, LEAST_SHIFT = 1e-10;

/* The shift aims at this many times the least that would do, which keeps the region from being a needle. It
 * falls by at most one factor, and climbs by the other until the inertia is right. The first that is needed
 * after none is at least that share of Q. */
static const double MARGIN = 1.5, SHIFT_FALL = 2.0, SHIFT_RISE = 4.0, FIRST_SHIFT = 1e-3;

/* The start lies at least this far inside, relative to 1 + its size. Closer, where there is no interior, its
 * multipliers would be huge, and stay so. */
static const double LEAST_DISTANCE = 1e-5;

/* Of a projection, relative to what it projects. An error in the rows makes the iterate drift off them. */
static const double COLUMN_ACCURACY = 1e-10, ROW_ACCURACY = 1e-13;
enum {
    REFINEMENT_STEPS = 4
};

static Error add_slacks(Problem *wide, const Problem *problem)
{
    int slacks = 0;
    for (Index i = 0; i < problem->m; i++)
        slacks += problem->row_lo[i] < problem->row_up[i];
    Error error = problem_widen(wide, problem, slacks, slacks);
    for (Index i = 0, j = problem->n; !error && i < problem->m; i++)
        if (problem->row_lo[i] < problem->row_up[i]) {
            sparse_append_entry(&wide->a, j, i, -1.0);
            wide->col_lo[j] = problem->row_lo[i];
            wide->col_up[j++] = problem->row_up[i];
            wide->row_lo[i] = wide->row_up[i] = 0.0;
        }
    return error;
}

static void list_pairs(Barrier *barrier)
{
    for (Index j = 0; j < barrier->n; j++) {
        double lo = barrier->problem.col_lo[j], up = barrier->problem.col_up[j];
        double room = smaller(LEAST_DISTANCE * (1.0 + fabs(barrier->x[j])), (up - lo) / 2.0);
        barrier->x[j] = clamp(barrier->x[j], lo + room, up - room);
        for (int upper = 0; upper < 2 && lo < up; upper++)
            if (isfinite(upper ? up : lo)) {
                barrier->entry[barrier->pairs] = j;
                barrier->sign[barrier->pairs] = upper ? -1.0 : 1.0;
                barrier->t[barrier->pairs++] = larger(upper ? up - barrier->x[j] : barrier->x[j] - lo, room);
            }
    }
}

Error barrier_init(Barrier *barrier, Task *task, const double *x)
{
    const Problem *given = task->problem, *problem = &barrier->problem;
    *barrier = (Barrier){.task = task};
    Error error = add_slacks(&barrier->problem, given);
    if (!error)
        error = kkt_new(&problem->a, &problem->q, task->settings->kkt, task->resources, &barrier->kkt);
    if (!error)
        error = point_init(&barrier->point, given->m, given->n);
    if (error)
        return error;
    size_t n = barrier->n = problem->n, m = barrier->m = problem->m;
    double **by_pair[] = {&barrier->sign, &barrier->t, &barrier->w};
    double **by_entry[] = {&barrier->x,        &barrier->gradient, &barrier->plain_gradient, &barrier->theta,
                           &barrier->diagonal, &barrier->rhs,      &barrier->solution};
    for (size_t k = 0; k < sizeof by_pair / sizeof *by_pair; k++)
        *by_pair[k] = arena_doubles(&barrier->arena, 2 * n);
    for (size_t k = 0; k < sizeof by_entry / sizeof *by_entry; k++)
        *by_entry[k] = arena_doubles(&barrier->arena, n + m);
    barrier->entry = arena_ints(&barrier->arena, 2 * n);
    barrier->y_change = arena_doubles(&barrier->arena, m);
    if (barrier->arena.failed)
        return ERROR_MEMORY;
    barrier->y = barrier->x + n;
    vector_copy(given->n, barrier->x, x);
    sparse_multiply(&given->a, x, barrier->rhs);
    for (Index j = given->n; j < problem->n; j++)
        barrier->x[j] = barrier->rhs[problem->a.index[problem->a.start[j]]];
    list_pairs(barrier);
    double size = vector_norm_inf(sparse_count(&problem->q), problem->q.value);
    barrier->curvature = size > 0.0 ? size : 1.0;
    barrier->least_shift = barrier->shift = LEAST_SHIFT * barrier->curvature;
    barrier->delta = DELTA;
    return ERROR_NONE;
}

void barrier_free(Barrier *barrier)
{
    kkt_free(barrier->kkt);
    problem_free(&barrier->problem);
    point_free(&barrier->point);
    arena_free(&barrier->arena);
}

static bool is_fixed(const Barrier *barrier, Index j)
{
    return barrier->problem.col_lo[j] == barrier->problem.col_up[j];
}

void barrier_evaluate(Barrier *barrier)
{
    const Problem *problem = &barrier->problem;
    double *e = barrier->gradient + barrier->n;
    barrier->objective = problem->constant;
    for (Index j = 0; j < barrier->n; j++) {
        double qx = sparse_column_dot(&problem->q, j, barrier->x);
        barrier->objective += (problem->c[j] + 0.5 * qx) * barrier->x[j];
        barrier->plain_gradient[j] = problem->c[j] + qx - sparse_column_dot(&problem->a, j, barrier->y);
        barrier->gradient[j] = is_fixed(barrier, j) ? 0.0 : barrier->plain_gradient[j];
    }
    for (int p = 0; p < barrier->pairs; p++)
        barrier->gradient[barrier->entry[p]] -= barrier->sign[p] * barrier->mu / barrier->t[p];
    sparse_multiply(&problem->a, barrier->x, e);
    for (Index i = 0; i < barrier->m; i++)
        e[i] = (e[i] - problem->row_lo[i]) / sqrt(barrier->delta);
}

static Error factor_shifted(Barrier *barrier)
{
    for (Index j = 0; j < barrier->n; j++)
        barrier->diagonal[j] = is_fixed(barrier, j) ? KKT_DROPPED : barrier->theta[j] + barrier->shift;
    const double *p = barrier->diagonal, *d = p + barrier->n;
    if (barrier->task->convex)
        return kkt_factor(barrier->kkt, p, d);
    LdlInertia inertia;
    Error error = kkt_factor_indefinite(barrier->kkt, p, d, &inertia);
    return !error && inertia.positive != barrier->n ? ERROR_PIVOT : error;
}

Error barrier_factor(Barrier *barrier, double leftmost)
{
    double least = barrier->least_shift, last = barrier->shift;
    barrier->projections = 0;
    vector_fill(barrier->n, barrier->theta, 0.0);
    for (int p = 0; p < barrier->pairs; p++)
        barrier->theta[barrier->entry[p]] += barrier->w[p] / barrier->t[p];
    vector_fill(barrier->m, barrier->diagonal + barrier->n, barrier->delta);
    /* The last Lanczos process tells what shift would have made M singular. */
    double needed = last > least && leftmost < 1.0 ? last * -leftmost / (1.0 - leftmost) : 0.0;
    barrier->shift = needed > 0.0 ? larger(MARGIN * needed, last / SHIFT_FALL) : least;
    for (;;) {
        Error error = factor_shifted(barrier);
        if (error != ERROR_PIVOT || barrier->shift > 1e30)
            return error;
        barrier->shift = barrier->shift > least ? barrier->shift * SHIFT_RISE
                         : last > least         ? last / 2.0
                                                : least * FIRST_SHIFT / LEAST_SHIFT;
        barrier->shift = larger(barrier->shift, SHIFT_RISE * least);
    }
}

static void multiply(void *context, const double *v, double *product)
{
    const Barrier *barrier = context;
    for (Index j = 0; j < barrier->n; j++)
        product[j] = is_fixed(barrier, j) ? 0.0
                                          : sparse_column_dot(&barrier->problem.q, j, v) +
                                                (barrier->theta[j] + barrier->least_shift) * v[j];
    vector_copy(barrier->m, product + barrier->n, v + barrier->n);
}

static void project(void *context, double *r, double *v)
{
    Barrier *barrier = context;
    Index n = barrier->n, m = barrier->m;
    double root = sqrt(barrier->delta), *y = barrier->solution + n;
    vector_copy(n + m, barrier->rhs, r);
    vector_scale(m, barrier->rhs + n, root);
    double size = larger(vector_norm_inf(n, r), vector_norm_inf(m, r + n) * root) + 1e-300;
    KktTarget target = {barrier->diagonal, barrier->diagonal + n, COLUMN_ACCURACY * size, ROW_ACCURACY * size,
                        REFINEMENT_STEPS};
    kkt_solve_refined(barrier->kkt, &target, barrier->rhs, barrier->solution);
    for (Index j = 0; j < n; j++) {
        v[j] = barrier->solution[j];
        r[j] = is_fixed(barrier, j) ? 0.0 : r[j] - sparse_column_dot(&barrier->problem.a, j, y);
    }
    for (Index i = 0; i < m; i++)
        v[n + i] = r[n + i] += root * y[i];
    if (barrier->projections++ == 0)
        vector_copy(m, barrier->y_change, y);
}

Eqp barrier_eqp(Barrier *barrier)
{
    return (Eqp){barrier->n + barrier->m, barrier, multiply, project};
}

const Point *barrier_point(Barrier *barrier)
{
    Point *point = &barrier->point;
    vector_copy(point->n, point->x, barrier->x);
    vector_copy(point->m, point->y, barrier->y);
    for (Index j = 0; j < point->n; j++)
        point->z[j] = is_fixed(barrier, j) ? barrier->plain_gradient[j] : 0.0;
    for (int p = 0; p < barrier->pairs && barrier->entry[p] < point->n; p++)
        point->z[barrier->entry[p]] += barrier->sign[p] * barrier->w[p];
    return point;
}

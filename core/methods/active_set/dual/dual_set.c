/* The point minimises the objective on the active sides  N'x = b,  with multipliers u >= 0. The method takes
 * a violated side, and raises its multiplier until it is met. A side whose multiplier reaches zero on the way
 * is dropped.
 *
 * Newton steps on the active sides remove the rounding. For a singular Q, each is also a step of the proximal
 * point method with the weights E of factors.h. */
#include "core/methods/active_set/dual/dual_set.h"

#include "core/methods/active_set/dual/factors.h"

static const struct {
    /* A side is met within  feasibility * (|side| + |a|_1 reach). */
    double feasibility;
    /* A normal depends on the active ones if  |d2|^2 <= dependence * |d|^2. */
    double dependence;
    /* Newton steps end once the relative residual is below `settled`, or is more than `progress` times the
     * last. It must then be below `accurate`. */
    double settled, progress, accurate;
    /* A sum below this fraction of its terms is zero. */
    double cancelled;
} DUAL_SET = {
    /* clang-format off */
    .feasibility = 1e-13, .dependence = 1e-22, .settled = 4e-16, .progress = 0.1, .accurate = 1e-13,
    .cancelled = 1e-9,
    /* clang-format on */
};

/* A side of column k or row k - n, as  sign * a'x >= sign * side. */
typedef struct {
    Index k;
    double sign;
} Constraint;

struct DualSet {
    const Problem *problem;
    Dense a;
    DualFactors factors;
    Constraint *active; /* [n] */
    double *u;          /* [n] their multipliers */
    bool *is_active;    /* [n + m] */
    double *x;          /* [n + m] x, then Ax */
    double *norm;       /* [n + m] |a|_1 */
    double *weight;     /* [n + m] 1 / (a' diag(H^-1) a); 0 for an empty row */
    double *d, *z, *r;  /* [n] J'a, and the directions of x and -u */
    double *y;          /* [m] scratch */
    double reach;       /* the largest |x|_inf since the last Newton step, which sizes its rounding */
    double q_size;      /* its largest entry */
    long iterations;
    bool is_on_sides; /* false at first, and after a Newton step that was cut short */
    double error;     /* the relative residual before the last Newton step; INFINITY once the sides change */
};

static void weigh_sides(DualSet *set)
{
    const Sparse *a = &set->problem->a;
    Index n = a->cols;
    for (Index k = 0; k < n; k++)
        for (Index j = 0; j <= k; j++)
            set->weight[j] += *dense_at(set->factors.j, j, k) * *dense_at(set->factors.j, j, k);
    for (Index j = 0; j < n; j++) {
        set->norm[j] = 1.0;
        for (Nonzero at = a->start[j]; at < a->start[j + 1]; at++) {
            *dense_at(set->a, a->index[at], j) = a->value[at];
            set->norm[n + a->index[at]] += fabs(a->value[at]);
            set->weight[n + a->index[at]] += a->value[at] * a->value[at] * set->weight[j];
        }
    }
    for (Index k = 0; k < n + a->rows; k++)
        set->weight[k] = set->weight[k] > 0.0 ? 1.0 / set->weight[k] : 0.0;
}

DualSet *dual_set_new(const Problem *problem, Arena *arena)
{
    size_t n = problem->n, total = n + problem->m;
    DualSet *set = arena_unset(arena, 1, sizeof *set);
    if (!set)
        return NULL;
    *set = (DualSet){.problem = problem,
                     .a = small_new(arena, problem->m, problem->n),
                     .factors = dual_factors_new(&problem->q, arena),
                     .active = arena_unset(arena, n, sizeof(Constraint)),
                     .u = arena_doubles(arena, n),
                     .is_active = arena_array(arena, total, sizeof(bool)),
                     .x = arena_doubles(arena, total),
                     .norm = arena_doubles(arena, total),
                     .weight = arena_doubles(arena, total),
                     .d = arena_doubles(arena, n),
                     .z = arena_doubles(arena, n),
                     .r = arena_doubles(arena, n),
                     .y = arena_doubles(arena, problem->m),
                     .q_size = vector_norm_inf(sparse_count(&problem->q), problem->q.value),
                     .error = INFINITY};
    if (arena->failed)
        return NULL;
    weigh_sides(set);
    return set;
}

static double side_of(const DualSet *set, Constraint side)
{
    return side.sign > 0.0 ? problem_lower(set->problem, side.k) : problem_upper(set->problem, side.k);
}

static double violation_of(const DualSet *set, Constraint side)
{
    return side.sign * (side_of(set, side) - set->x[side.k]);
}

/* x += step * z */
static void move(DualSet *set, double step)
{
    Index n = set->problem->n;
    for (Index j = 0; j < n; j++) {
        double change = step * set->z[j], sum = set->x[j] + change;
        set->x[j] = fabs(sum) > DUAL_SET.cancelled * fabs(change) ? sum : 0.0;
    }
    set->reach = larger(vector_norm_inf(n, set->x), set->reach);
    vector_fill(set->a.rows, set->x + n, 0.0);
    small_add_product(set->a, set->x, set->x + n);
}

/* The equation that is violated most, or else such a side; k is -1 if there is none. */
static Constraint most_violated(const DualSet *set)
{
    const Problem *problem = set->problem;
    double most[2] = {0.0, 0.0};
    Constraint worst[2] = {{-1, 0.0}, {-1, 0.0}};
    for (Index k = 0; k < problem->n + problem->m; k++) {
        double lo = problem_lower(problem, k), up = problem_upper(problem, k), value = set->x[k];
        double violation = larger(lo - value, value - up);
        if (violation <= DUAL_SET.feasibility * (fabs(value) + set->norm[k] * set->reach) ||
            set->is_active[k])
            continue;
        double merit = violation * violation * set->weight[k];
        if (merit > most[lo == up]) {
            most[lo == up] = merit;
            worst[lo == up] = (Constraint){k, value < lo ? 1.0 : -1.0};
        }
    }
    return worst[worst[1].k >= 0];
}

/* The place of the first multiplier that reaches zero as  u -= step * r,  with *step cut to that; or -1. */
static int first_to_vanish(const DualSet *set, double *step)
{
    int first = -1;
    for (int at = 0; at < set->factors.active; at++)
        if (set->r[at] > 0.0 && set->u[at] < *step * set->r[at] &&
            !problem_is_fixed(set->problem, set->active[at].k)) {
            *step = larger(set->u[at], 0.0) / set->r[at];
            first = at;
        }
    return first;
}

static void drop(DualSet *set, int place)
{
    set->is_active[set->active[place].k] = false;
    dual_factors_drop(&set->factors, place, set->d);
    for (int at = place; at < set->factors.active; at++) {
        set->active[at] = set->active[at + 1];
        set->u[at] = set->u[at + 1];
    }
    set->error = INFINITY;
}

/* d = J'a */
static void transform_normal(DualSet *set, Constraint side)
{
    Index n = set->problem->n;
    Dense j = set->factors.j;
    for (Index k = 0; k < n; k++)
        if (side.k < n)
            set->d[k] = side.sign * *dense_at(j, side.k, k);
        else
            set->z[k] = side.sign * *dense_at(set->a, side.k - n, k);
    if (side.k >= n)
        small_multiply_transposed(j, set->z, set->d);
}

/* Makes a violated side active. False if the active ones contradict it. */
static bool add(DualSet *set, Constraint side)
{
    DualFactors *factors = &set->factors;
    Index n = set->problem->n;
    transform_normal(set, side);
    double multiplier = 0.0, length = vector_dot(n, set->d, set->d);
    for (;; set->iterations++) {
        int active = factors->active;
        double *d2 = set->d + active, slope = vector_dot(n - active, d2, d2);
        bool moves = slope > DUAL_SET.dependence * length;
        double step = moves ? violation_of(set, side) / slope : INFINITY;
        vector_copy(active, set->r, set->d);
        dual_factors_solve(factors, set->r);
        int leaving = first_to_vanish(set, &step);
        if (!(step < INFINITY))
            return false;
        if (moves) {
            vector_fill(n, set->z, 0.0);
            small_add_product(dual_factors_null_space(factors), d2, set->z);
            move(set, step);
        }
        vector_add_scaled(active, set->u, -step, set->r);
        multiplier += step;
        if (leaving >= 0) {
            drop(set, leaving);
            continue;
        }
        dual_factors_add(factors, set->d, set->z);
        set->active[active] = side;
        set->u[active] = multiplier;
        set->is_active[side.k] = true;
        set->error = INFINITY;
        set->iterations++;
        return true;
    }
}

/* Puts  Qx + c - N u  in z, and  b - N'x  in r. Returns the largest of them over its terms. */
static double find_residuals(DualSet *set)
{
    const Problem *problem = set->problem;
    Index n = problem->n;
    double *residual = set->z, size = vector_norm_inf(n, set->x), error = 0.0;
    sparse_multiply(&problem->q, set->x, residual);
    double terms = set->q_size * size + vector_norm_inf(n, problem->c);
    vector_add_scaled(n, residual, 1.0, problem->c);
    vector_fill(problem->m, set->y, 0.0);
    for (int at = 0; at < set->factors.active; at++) {
        Constraint side = set->active[at];
        *(side.k < n ? &residual[side.k] : &set->y[side.k - n]) -= side.sign * set->u[at];
        set->r[at] = violation_of(set, side);
        error = larger(fabs(set->r[at]) / (set->norm[side.k] * size), error);
        terms = larger(fabs(set->u[at]) * set->norm[side.k], terms);
    }
    small_multiply_transposed(set->a, set->y, set->d);
    vector_add_scaled(n, residual, 1.0, set->d);
    return larger(vector_norm_inf(n, residual) / terms, error);
}

/* For those residuals g and p:  dx = J1 R^-T p - J2 J2'g  and  du = R^-1 (R^-T p + J1'g). It stops at a
 * multiplier that reaches zero, drops its side, and then returns false. */
static bool newton_step(DualSet *set)
{
    const DualFactors *factors = &set->factors;
    Index n = set->problem->n;
    dual_factors_solve_transposed(factors, set->r);
    small_multiply_transposed(factors->j, set->z, set->d);
    for (int at = 0; at < n; at++) {
        double primal = at < factors->active ? set->r[at] : -set->d[at];
        set->r[at] = -primal - set->d[at];
        set->d[at] = primal;
    }
    dual_factors_solve(factors, set->r);
    vector_fill(n, set->z, 0.0);
    small_add_product(factors->j, set->d, set->z);
    double step = 1.0;
    int leaving = first_to_vanish(set, &step);
    set->reach = leaving < 0 ? vector_norm_inf(n, set->z) : set->reach;
    move(set, step);
    vector_add_scaled(factors->active, set->u, -step, set->r);
    if (leaving >= 0)
        drop(set, leaving);
    set->iterations++;
    return leaving < 0;
}

/* A contradiction may be rounding, unless it follows a Newton step. */
static Ending iterate(DualSet *set, long limit)
{
    while (set->iterations < limit) {
        Constraint side = set->is_on_sides ? most_violated(set) : (Constraint){-1, 0.0};
        if (side.k >= 0 && add(set, side))
            continue;
        double error = find_residuals(set);
        if (set->is_on_sides && (error <= DUAL_SET.settled || !(error < DUAL_SET.progress * set->error)))
            return side.k < 0 && error <= DUAL_SET.accurate ? ENDING_CONVERGED : ENDING_STALLED;
        set->error = error;
        set->is_on_sides = newton_step(set);
    }
    return ENDING_LIMIT;
}

MethodResult dual_set_solve(DualSet *set, long iterations)
{
    long began = set->iterations;
    Ending ending = iterate(set, began + iterations);
    return (MethodResult){ending, .iterations = set->iterations - began};
}

DualSetReport dual_set_report(DualSet *set)
{
    const Problem *problem = set->problem;
    DualSetReport report = {.objective = problem->constant, .active = set->factors.active};
    for (Index k = 0; k < problem->n + problem->m; k++)
        report.primal =
            larger(larger(problem_lower(problem, k) - set->x[k], set->x[k] - problem_upper(problem, k)),
                   report.primal);
    for (Index j = 0; j < problem->n; j++)
        report.objective += (problem->c[j] + 0.5 * sparse_column_dot(&problem->q, j, set->x)) * set->x[j];
    find_residuals(set);
    report.dual = vector_norm_inf(problem->n, set->z);
    return report;
}

void dual_set_get_point(const DualSet *set, Point *point)
{
    point_clear(point);
    vector_copy(point->n, point->x, set->x);
    for (int at = 0; at < set->factors.active; at++) {
        Constraint side = set->active[at];
        *point_multiplier_at(point, side.k) = side.sign * set->u[at];
        if (side.k < point->n)
            point->x[side.k] = side_of(set, side);
    }
}
